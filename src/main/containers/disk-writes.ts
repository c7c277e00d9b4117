/** The file system's calls that need more care on Windows. */
import { mkdirSync, statSync } from 'node:fs';
import { mkdir, rm, stat } from 'node:fs/promises';
import stubborn from 'stubborn-fs';

/** An antivirus or an indexer opens each new file, and Windows will not move or delete it meanwhile. */
const HELD_MS = 10_000;
/** Nothing else runs on the thread during this wait. */
const HELD_SYNC_MS = 2000;

export function rename(from: string, to: string): Promise<void> {
  return stubborn.retry.rename({ timeout: HELD_MS })(from, to);
}

export function renameSync(from: string, to: string): void {
  stubborn.retry.renameSync({ timeout: HELD_SYNC_MS })(from, to);
}

/** Deletes a file or a folder that Zipleaf has just written. The waits add up to about `HELD_MS`. */
export function discard(path: string): Promise<void> {
  return rm(path, { recursive: true, force: true, maxRetries: 14, retryDelay: 100 });
}

/** With its parents, unless it is there. Windows refuses to make a drive's root even then. */
export async function makeFolder(path: string): Promise<void> {
  const stats = await stat(path).catch(() => undefined);
  if (!stats?.isDirectory()) await mkdir(path, { recursive: true });
}

export function makeFolderSync(path: string, mode: number): void {
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory())
    mkdirSync(path, { recursive: true, mode });
}
