/** What the tests need of the system: other people's programs, and links. */
import { lstatSync, symlinkSync } from 'node:fs';
import { execFileSync } from 'node:child_process';

const PACKAGES = { qpdf: 'qpdf', openssl: 'OpenSSL', pdf: 'Poppler', '': 'DjVuLibre' };

let skipTest;

/** Each test runner has its own way to skip the test that is running. */
export function skipWith(skip) {
  skipTest = skip;
}

/** Windows lets few accounts make a symbolic link, and Wine only pretends to. Returns if it is there. */
export function tryLink(target, path) {
  try {
    symlinkSync(target, path);
    return lstatSync(path).isSymbolicLink();
  } catch (error) {
    if (process.platform !== 'win32') throw error;
    return false;
  }
}

export function makeLink(target, path) {
  if (!tryLink(target, path)) skipTest('This account cannot make symbolic links');
}

/** `npm test` installs them on Linux, so there a missing one fails the test. Elsewhere it skips it. */
export function runTool(program, args, options?) {
  try {
    return execFileSync(program, args, { maxBuffer: Infinity, ...options });
  } catch (error) {
    if (error.code === 'ENOENT' && process.platform !== 'linux') {
      const [, name] = Object.entries(PACKAGES).find(([start]) => program.startsWith(start));
      skipTest(`${name} is not installed: there is no ${program} on the PATH`);
    }
    throw error;
  }
}
