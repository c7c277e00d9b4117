import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { packageFolder } from './bundled-node.js';

/** @type {Partial<Record<NodeJS.Platform, string>>} */
const EXECUTABLES = { darwin: 'Electron.app/Contents/MacOS/Electron', win32: 'electron.exe' };

/**
 * @param {string} dist
 * @returns {string}
 */
export function electronVersion(dist) {
  return readFileSync(join(dist, 'version'), 'utf8').trim().replace(/^v/, '');
}

/**
 * The folder that the `electron` package downloads to, if it holds the package's own version.
 * @param {string} appFolder
 * @returns {string | undefined}
 */
function downloadedDist(appFolder) {
  const folder = packageFolder(appFolder, 'electron');
  if (!folder) return undefined;
  const dist = join(folder, 'dist');
  try {
    const { version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    // The download writes path.txt last.
    return existsSync(join(folder, 'path.txt')) && electronVersion(dist) === version
      ? dist
      : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Electron's executable: the one in ELECTRON_OVERRIDE_DIST_PATH, else the downloaded one.
 * Importing `electron` to ask would start the download.
 * @param {string} appFolder
 * @param {NodeJS.ProcessEnv} env
 * @returns {string | undefined}
 */
export function electronBinary(appFolder, env = process.env) {
  const dist = env.ELECTRON_OVERRIDE_DIST_PATH || downloadedDist(appFolder);
  const binary = dist && resolve(dist, EXECUTABLES[process.platform] ?? 'electron');
  return binary && existsSync(binary) ? binary : undefined;
}
