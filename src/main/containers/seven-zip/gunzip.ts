import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { diskError } from '../disk-error.ts';
import type { InputFile } from './run.ts';

const SIGNATURE = Buffer.of(0x1f, 0x8b);
const CHUNK_BYTES = 2 ** 20;

/**
 * Unpacks with Node's zlib, which is quicker than 7-Zip in WebAssembly, until `onBytes` says stop.
 * False if it is no gzip, or one that is damaged or cut short: zlib drops what it holds then, and 7-Zip does not.
 */
export async function gunzip(
  { size, read }: InputFile,
  onBytes: (bytes: Buffer) => boolean,
): Promise<boolean> {
  if (!read(0, SIGNATURE.length).equals(SIGNATURE)) return false;
  function* chunks(): Generator<Buffer> {
    for (let at = 0; at < size; at += CHUNK_BYTES) yield read(at, CHUNK_BYTES);
  }
  let isStopped = false;
  try {
    const inflater = createGunzip({ chunkSize: CHUNK_BYTES });
    await pipeline(chunks, inflater, async (output) => {
      for await (const bytes of output) if ((isStopped = !onBytes(bytes as Buffer))) return;
    });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).syscall) throw diskError(error);
    return isStopped;
  }
}
