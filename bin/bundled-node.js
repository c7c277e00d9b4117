import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/**
 * The folder of an installed package, found without loading it.
 * @param {string} appFolder
 * @param {string} name
 * @returns {string | undefined}
 */
export function packageFolder(appFolder, name) {
  try {
    return dirname(createRequire(join(appFolder, 'package.json')).resolve(`${name}/package.json`));
  } catch {
    return undefined;
  }
}

/**
 * The Node binary of the optional `node` dependency.
 * @param {string} appFolder
 * @returns {string | undefined}
 */
export function bundledNode(appFolder) {
  const folder = packageFolder(appFolder, 'node');
  const binary = folder && join(folder, 'bin', process.platform === 'win32' ? 'node.exe' : 'node');
  return binary && existsSync(binary) ? binary : undefined;
}
