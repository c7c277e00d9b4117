/** The real decoder, except that it dies, spins, hangs or dawdles on a file whose name says to. */
import fs from 'node:fs/promises';
import { syncBuiltinESMExports } from 'node:module';
import { getPriority } from 'node:os';

const { open } = fs;
fs.open = (path, ...rest) => {
  if (String(path).endsWith('crash.jpg')) process.kill(process.pid, 'SIGKILL');
  while (String(path).endsWith('spin.jpg'));
  if (String(path).endsWith('starved.jpg') && getPriority() > Number(process.env.TEST_PRIORITY))
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
  if (String(path).endsWith('hang.jpg'))
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
  if (String(path).endsWith('slow.jpg'))
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 250);
  return open(path, ...rest);
};
syncBuiltinESMExports();

await import('../../src/main/imaging/worker.ts');
