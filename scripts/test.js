// `npm test`: installs and builds if need be, gets a Chromium, and runs every check.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { findChromium } from '../bin/find-chromium.js';
import { installAndBuild, npm, ROOT, run } from './setup.js';

/** @returns {Promise<string | undefined>} */
async function installedChromium() {
  const { chromium } = await import('@playwright/test');
  return [findChromium(process.env), chromium.executablePath()].find(
    (path) => path && existsSync(path),
  );
}

/** @returns {boolean} */
function installFromDebian() {
  if (process.getuid?.() !== 0 || !existsSync('/usr/bin/apt-get')) return false;
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  const packages = ['chromium', 'fonts-dejavu-core'];
  run('apt-get', ['update', '-qq']);
  return run('apt-get', ['install', '-y', '-qq', '--no-install-recommends', ...packages], { env });
}

/** @returns {Promise<string>} */
async function getChromium() {
  const found = (await installedChromium()) ?? (installFromDebian() && (await installedChromium()));
  if (found) return found;
  run(process.execPath, [
    'node_modules/@playwright/test/cli.js',
    'install',
    '--no-shell',
    'chromium',
  ]);
  const downloaded = await installedChromium();
  if (downloaded) return downloaded;
  console.error('The browser tests need Chromium, and none could be found or installed.');
  console.error('Install Chromium, Chrome or Edge, or set ZIPLEAF_BROWSER to its path.');
  process.exit(1);
}

installAndBuild();
const env = { ...process.env, ZIPLEAF_BROWSER: await getChromium() };
// Linting has one thread, so it runs beside the tests and takes what they leave of the cores.
const lint = spawn('npm run --silent lint', { cwd: ROOT, env, stdio: 'inherit', shell: true });
const linted = once(lint, 'exit');
for (const step of ['types', 'test:unit', 'test:browser']) {
  npm(['run', step], { env, stdio: 'inherit' });
}
const [status] = await linted;
if (status !== 0) console.error('Linting failed; its findings are above.');
process.exitCode = status ?? 1;
