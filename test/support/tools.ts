/** Other people's programs, which make fixtures and check what Zipleaf writes. */
import { execFileSync } from 'node:child_process';

const PACKAGES = { qpdf: 'qpdf', openssl: 'OpenSSL', pdf: 'Poppler', '': 'DjVuLibre' };

let skipTest;

/** Each test runner has its own way to skip the test that is running. */
export function skipWith(skip) {
  skipTest = skip;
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
