/** What the tests need of the system: other people's programs, and links. */
import { execFileSync, spawnSync } from 'node:child_process';
import { lstatSync, symlinkSync } from 'node:fs';

/** Each is recognised by a program of its own: Git for Windows has another `pdftotext`. */
const PACKAGES = [
  { name: 'Poppler', programs: /^pdf/, sign: 'pdftocairo' },
  { name: 'DjVuLibre', programs: /^(?:c44|cjb2|djv)/, sign: 'ddjvu' },
  { name: 'ExifTool', programs: /^exiftool$/, sign: 'exiftool' },
  { name: 'qpdf', programs: /^qpdf$/, sign: 'qpdf' },
];

export const isWine = process.platform === 'win32' && 'WINEPREFIX' in process.env;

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
  const needed = PACKAGES.find(({ programs }) => programs.test(program));
  if (needed && process.platform !== 'linux' && spawnSync(needed.sign, ['--help']).error)
    skipTest(`${needed.name} is not installed`);
  return execFileSync(program, args, { maxBuffer: Infinity, ...options });
}
