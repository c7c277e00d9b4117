/** The file system's calls that need more care on Windows. */
import * as fs from 'node:fs';
import { mkdir, rename as renameOnce, rm, stat } from 'node:fs/promises';
import { setTimeout } from 'node:timers/promises';

/**
 * An antivirus or an indexer opens each new file, and Windows will not move or delete it meanwhile.
 * Each pause is this much longer than the last, so 14 of them take 10 s.
 */
const PAUSE_MS = 100;
const RETRIES = 14;
/** Nothing else runs on the thread during these, which take 2 s. */
const SYNC_RETRIES = 6;

/** On other systems, a refusal of permission does not pass with time. */
const HELD = process.platform === 'win32' ? ['EBUSY', 'EPERM', 'EACCES', 'ENOTEMPTY'] : ['EBUSY'];

function isHeld(error: unknown): boolean {
  return HELD.includes((error as NodeJS.ErrnoException).code ?? '');
}

async function patiently(work: () => Promise<void>): Promise<void> {
  for (let retry = 1; ; retry++) {
    try {
      return await work();
    } catch (error) {
      if (retry > RETRIES || !isHeld(error)) throw error;
      await setTimeout(retry * PAUSE_MS);
    }
  }
}

export function rename(from: string, to: string): Promise<void> {
  return patiently(() => renameOnce(from, to));
}

export function renameSync(from: string, to: string): void {
  for (let retry = 1; ; retry++) {
    try {
      return fs.renameSync(from, to);
    } catch (error) {
      if (retry > SYNC_RETRIES || !isHeld(error)) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, retry * PAUSE_MS);
    }
  }
}

/** Deletes a file or a folder that Zipleaf has just written. `rm`'s own retries multiply with depth. */
export function discard(path: string): Promise<void> {
  return patiently(() => rm(path, { recursive: true, force: true }));
}

/** With its parents, unless it is there. Windows refuses to make a drive's root even then. */
export async function makeFolder(path: string): Promise<void> {
  const stats = await stat(path).catch(() => undefined);
  if (!stats?.isDirectory()) await mkdir(path, { recursive: true });
}

export function makeFolderSync(path: string, mode: number): void {
  if (!fs.statSync(path, { throwIfNoEntry: false })?.isDirectory())
    fs.mkdirSync(path, { recursive: true, mode });
}
