import { realpath, stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { diskPath } from './disk-names.ts';

/** What a drive without file ids gives for every file: no bit set, or all 64. */
const NO_ID = [0n, -1n];

/**
 * The same for every path that leads to one file or folder, through links or in another case.
 * Undefined if nothing is there.
 */
export async function fileId(path: string): Promise<string | undefined> {
  // NTFS's ids do not fit a double, in which neighbours would be equal.
  const stats = await stat(diskPath(path), { bigint: true }).catch(() => undefined);
  if (!stats) return undefined;
  if (!NO_ID.includes(BigInt.asIntN(64, stats.ino))) return `${stats.dev}:${stats.ino}`;
  return realpath(diskPath(path)).catch(() => resolve(path));
}
