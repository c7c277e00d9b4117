/** Whether a traineddata file is fit for use. */
import { readFile, stat } from 'node:fs/promises';
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import { ZipleafError } from '../../../shared/errors.ts';
import { ProcessPool, type WorkerCommand } from '../../processes/process-pool.ts';
import type { TextJob } from '../../text/jobs.ts';

/** The largest of Tesseract's own models has about 100 MB. */
const MAX_BYTES = 500e6;
const LOAD_TIMEOUT_MS = 60_000;
/** Tesseract 5 has 24 kinds of part. */
const MAX_PARTS = 100;

const cutShort = (): Error => new ZipleafError('damaged', { key: 'cutShort' });
const tooLarge = (): Error =>
  new ZipleafError('too-large', { key: 'languageFileTooLarge', number: MAX_BYTES / 1e6 });

async function unpacked(bytes: Buffer): Promise<Buffer> {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  return promisify(gunzip)(bytes, { maxOutputLength: MAX_BYTES }).catch(
    ({ code }: NodeJS.ErrnoException) => {
      if (code === 'Z_BUF_ERROR') throw cutShort();
      if (code === 'ERR_BUFFER_TOO_LARGE') throw tooLarge();
      throw new ZipleafError('damaged', { key: 'compressedDataDamaged' });
    },
  );
}

/** The file begins with the number of its parts, and a 64-bit offset for each. */
function checkParts(model: Buffer): void {
  if (model.length < 4) throw cutShort();
  const count = model.readUInt32LE();
  if (count === 0 || count > MAX_PARTS)
    throw new ZipleafError('unsupported', { key: 'notLanguageFile' });
  for (let at = 4; at < 4 + 8 * count; at += 8)
    if (at + 8 > model.length || model.readBigInt64LE(at) >= model.length) throw cutShort();
}

/** The file's table names the usual fault, a broken download. Only Tesseract can judge the rest. */
export async function checkLanguageFile(path: string, command: WorkerCommand): Promise<void> {
  checkParts(await unpacked(await readLanguageFile(path)));
  const pool = new ProcessPool<TextJob>({ ...command, timeoutMs: LOAD_TIMEOUT_MS });
  await pool.run({ name: 'load', languageFile: path }).finally(() => pool.close());
}

export async function readLanguageFile(path: string): Promise<Buffer> {
  if ((await stat(path)).size > MAX_BYTES) throw tooLarge();
  return readFile(path);
}
