// `npm test`: installs and builds if need be, gets a Chromium and Electron, and runs every check.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { electronBinary } from '../bin/electron-binary.js';
import { findChromium } from '../bin/find-chromium.js';
import { downloadElectron, installAndBuild, npm, ROOT, run } from './setup.js';
import { TOOLS } from './test-tools.js';

/** @returns {Promise<string | undefined>} */
async function installedChromium() {
  const { chromium } = await import('@playwright/test');
  return [findChromium(process.env), chromium.executablePath()].find(
    (path) => path && existsSync(path),
  );
}

/**
 * @param {string[]} packages
 * @returns {boolean}
 */
function installFromDebian(packages) {
  if (process.getuid?.() !== 0 || !existsSync('/usr/bin/apt-get')) return false;
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  run('apt-get', ['update', '-qq']);
  return run('apt-get', ['install', '-y', '-qq', '--no-install-recommends', ...packages], { env });
}

/**
 * @param {string[]} lines
 * @returns {never}
 */
function fail(...lines) {
  console.error(lines.join('\n'));
  process.exit(1);
}

/** @returns {Promise<string>} */
async function getChromium() {
  const found =
    (await installedChromium()) ??
    (installFromDebian(['chromium', 'fonts-dejavu-core']) && (await installedChromium()));
  if (found) return found;
  run(process.execPath, [
    'node_modules/@playwright/test/cli.js',
    'install',
    '--no-shell',
    'chromium',
  ]);
  const downloaded = await installedChromium();
  if (downloaded) return downloaded;
  fail(
    'The browser tests need Chromium, and none could be found or installed.',
    'Install Chromium, Chrome or Edge, or set ZIPLEAF_BROWSER to its path.',
  );
}

function getElectron() {
  downloadElectron();
  if (!electronBinary(ROOT)) {
    fail(
      'The desktop tests need Electron. Run npx install-electron, or put a folder that holds it',
      'in ELECTRON_OVERRIDE_DIST_PATH. On Linux, .ci/conda-electron makes one.',
    );
  }
}

function getTools() {
  if (process.platform !== 'linux') return;
  const missing = Object.entries(TOOLS)
    .filter(([tool]) => !run('sh', ['-c', `command -v ${tool}`], { stdio: 'ignore' }))
    .map(([, name]) => name);
  // Chromium brings the libraries that Electron links.
  if (missing.length > 0 && !installFromDebian(['chromium', ...missing]))
    fail(`The tests need these packages: ${missing.join(' ')}`);
}

installAndBuild();
const env = { ...process.env, ZIPLEAF_BROWSER: await getChromium() };
getElectron();
getTools();
// Linting has one thread, so it runs beside the tests and takes what they leave of the cores.
const lint = spawn('npm run --silent lint', { cwd: ROOT, env, stdio: 'inherit', shell: true });
const linted = once(lint, 'exit');
for (const step of ['types', 'test:unit', 'test:browser', 'test:desktop']) {
  npm(['run', step], { env, stdio: 'inherit' });
}
const [status] = await linted;
if (status !== 0) console.error('Linting failed; its findings are above.');
process.exitCode = status ?? 1;
