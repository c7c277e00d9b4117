/** A fallback folder for Zipleaf's files, used when its home is full or read-only. */
import { createHash } from 'node:crypto';
import { accessSync, constants, lstatSync, statfsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { makeFolderSync } from './disk-writes.ts';

/** A browser will not start on much less. */
const MARGIN_BYTES = 16 * 2 ** 20;

/** The same at every start, so that the next can use or clear what is there. */
export function fallbackFolder(usual: string): string {
  const owner = `${process.getuid?.() ?? ''} ${usual}`;
  return join(tmpdir(), `zipleaf-${createHash('sha256').update(owner).digest('hex').slice(0, 16)}`);
}

/** Anyone can make a folder or a link of that name in the temporary folder. */
export function isPrivate(folder: string): boolean {
  try {
    const stats = lstatSync(folder);
    if (!stats.isDirectory()) return false;
    return !process.getuid || (stats.uid === process.getuid() && (stats.mode & 0o077) === 0);
  } catch {
    return false;
  }
}

/** Makes the folder if it can. */
export function hasRoom(folder: string, bytes = 0): boolean {
  try {
    makeFolderSync(folder, 0o700);
    accessSync(folder, constants.W_OK);
    const { blocks, bavail, bsize } = statfsSync(folder);
    // Some network drives report no size at all.
    return blocks === 0 || bavail * bsize >= bytes + MARGIN_BYTES;
  } catch {
    return false;
  }
}

export function canUseFallback(folder: string, bytes = 0): boolean {
  return hasRoom(folder, bytes) && isPrivate(folder);
}

/** The usual folder, unless it cannot be written and its spare can. */
export function writableFolder(usual: string): string {
  if (hasRoom(usual)) return usual;
  const fallback = fallbackFolder(usual);
  return canUseFallback(fallback) ? fallback : usual;
}
