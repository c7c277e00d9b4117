// What the scripts share. It runs before anything is installed, on Node 20.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { bundledNode, packageFolder } from '../bin/bundled-node.js';
import { electronBinary } from '../bin/electron-binary.js';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

const DOWNLOAD_TIMEOUT_MS = 10 * 60_000;

/** Inside out/main, which every build empties. */
const BUILD_STAMP = 'out/main/.built';
const BUILD_INPUTS = [
  'src',
  'bin',
  'resources',
  'electron.vite.config.ts',
  'package.json',
  'package-lock.json',
];

/**
 * Runs a command in the project, with its output on standard error. Returns whether it succeeded.
 * @param {string} command
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 * @returns {boolean}
 */
export function run(command, args, options) {
  return spawnSync(command, args, { cwd: ROOT, stdio: ['ignore', 2, 2], ...options }).status === 0;
}

/**
 * Runs the npm that is running us, and ends this process if that fails.
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 */
export function npm(args, options) {
  const { npm_execpath: script, npm_node_execpath: node = process.execPath } = process.env;
  const succeeded = script
    ? run(node, [script, ...args], options)
    : run('npm', args, { shell: process.platform === 'win32', ...options });
  if (!succeeded) process.exit(1);
}

/**
 * @param {string[]} paths Files and folders, relative to the project.
 * @returns {string}
 */
function digest(paths) {
  const hash = createHash('sha256');
  /** @param {string} path */
  const add = (path) => {
    const full = join(ROOT, path);
    if (!statSync(full).isDirectory()) hash.update(path).update(readFileSync(full));
    else for (const name of readdirSync(full).sort()) add(join(path, name));
  };
  paths.forEach(add);
  return hash.digest('hex');
}

/**
 * Does `work` unless it was last done for the same content of `inputs`.
 * @param {string} stamp The file that records it, relative to the project.
 * @param {string[]} inputs
 * @param {() => void} work
 */
export function whenChanged(stamp, inputs, work) {
  const [path, current] = [join(ROOT, stamp), digest(inputs)];
  if (existsSync(path) && readFileSync(path, 'utf8') === current) return;
  work();
  writeFileSync(path, current);
}

export function install() {
  whenChanged('node_modules/.zipleaf-installed', ['package-lock.json'], () => {
    console.error('Installing…');
    // `npm ci` would first delete node_modules, and with it the Node that may be running this.
    const command = existsSync(join(ROOT, 'node_modules')) ? ['install', '--no-save'] : ['ci'];
    // Engine warnings are about the system's Node; scripts run on the one being installed.
    npm([...command, '--include=dev', '--include=optional', '--loglevel=error']);
  });
}

/**
 * npm silently leaves out an optional package that wants a newer Node than npm runs on, such as the
 * bundler's binary under Node 22.11. Then npm runs once more, on the Node that it has just installed.
 */
export async function completeInstall() {
  const [node, script] = [bundledNode(ROOT), process.env.npm_execpath];
  if (!node || !script || !packageFolder(ROOT, 'vite')) return;
  const args = ['install', '--no-save', '--ignore-scripts', '--include=dev', '--include=optional'];
  await import('vite').catch(() => run(node, [script, ...args, '--loglevel=error']));
}

export function installAndBuild() {
  install();
  build();
}

export function build() {
  whenChanged(BUILD_STAMP, BUILD_INPUTS, () => {
    console.error('Building…');
    npm(['run', '--silent', 'build']);
  });
}

export function recordBuild() {
  writeFileSync(join(ROOT, BUILD_STAMP), digest(BUILD_INPUTS));
}

export function forgetBuild() {
  rmSync(join(ROOT, BUILD_STAMP), { force: true });
}

/** Tries once for each version of Electron, unless there is one or another has been named. */
export function downloadElectron() {
  if (process.env.ELECTRON_OVERRIDE_DIST_PATH || electronBinary(ROOT)) return;
  whenChanged(
    'node_modules/.zipleaf-electron-tried',
    ['node_modules/electron/package.json'],
    () => {
      console.error('Getting Electron…');
      run(bundledNode(ROOT) ?? process.execPath, [join(ROOT, 'node_modules/electron/install.js')], {
        stdio: 'ignore',
        timeout: DOWNLOAD_TIMEOUT_MS,
      });
    },
  );
}
