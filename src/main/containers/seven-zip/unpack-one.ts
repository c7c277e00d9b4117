/** Unpacks one file in memory, in the process that reads it. */
import { ZipleafError } from '../../../shared/errors.ts';
import type { SevenZipLocation } from '../container.ts';
import { inputFiles, type Run, runSevenZip } from './run.ts';

interface Unpacked {
  bytes: Buffer;
  errors: string;
}

/** As far as it goes, and no further than `size`. */
async function unpackUpTo(size: number, switches: string[], run: Run): Promise<Unpacked> {
  const output = Buffer.allocUnsafe(size);
  let filled = 0;
  const { errors } = await runSevenZip(['e', ...switches], {
    ...run,
    onBytes(bytes) {
      const kept = bytes.subarray(0, size - filled);
      output.set(kept, filled);
      filled += kept.length;
      return kept.length === bytes.length;
    },
  });
  return { bytes: output.subarray(0, filled), errors };
}

/** For an archive of one file that is already in memory. */
export function unpackOne(type: 'zip' | 'xz', archive: Buffer, size: number): Promise<Unpacked> {
  const read = (at: number, length: number): Buffer => archive.subarray(at, at + length);
  const files = [{ name: `x.${type}`, size: archive.length, read }];
  return unpackUpTo(size, [`-t${type}`], { files });
}

/** The first `length` bytes of a file of a RAR or 7z. */
export async function unpackMember(
  { parts, name }: SevenZipLocation,
  length: number,
): Promise<Buffer> {
  const { bytes, errors } = await unpackUpTo(length, [], {
    files: inputFiles(parts),
    names: [name],
  });
  if (bytes.length > 0 || length === 0) return bytes;
  if (errors.includes('Unsupported Method'))
    throw new ZipleafError('unsupported', { key: 'unknownMethod' });
  throw new ZipleafError('damaged', { key: 'dataMissing' });
}
