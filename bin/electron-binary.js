import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageFolder } from './bundled-node.js';

/**
 * Electron's executable, if it has been downloaded. Importing `electron` would start the download.
 * @param {string} appFolder
 * @returns {string | undefined}
 */
export function electronBinary(appFolder) {
  const folder = packageFolder(appFolder, 'electron');
  if (!folder) return undefined;
  /** @param {string} name */
  const read = (name) => readFileSync(join(folder, name), 'utf8').trim();
  try {
    const binary = join(folder, 'dist', read('path.txt'));
    const isCurrent =
      read('dist/version').replace(/^v/, '') === JSON.parse(read('package.json')).version;
    return isCurrent && existsSync(binary) ? binary : undefined;
  } catch {
    return undefined;
  }
}
