import { runSevenZip } from './run.ts';

/** Unpacks an archive of one file in memory, as far as it goes and no further than `size`. */
export async function unpackOne(
  type: 'zip' | 'xz',
  archive: Buffer,
  size: number,
): Promise<{ bytes: Buffer; errors: string }> {
  const output = Buffer.allocUnsafe(size);
  let filled = 0;
  const read = (at: number, length: number): Buffer => archive.subarray(at, at + length);
  const { errors } = await runSevenZip(['e', `-t${type}`], {
    files: [{ name: `x.${type}`, size: archive.length, read }],
    onBytes(bytes) {
      const kept = bytes.subarray(0, size - filled);
      output.set(kept, filled);
      filled += kept.length;
      return kept.length === bytes.length;
    },
  });
  return { bytes: output.subarray(0, filled), errors };
}
