/** Temporary files that are written into a user's folder. A killed process leaves one behind. */
import { randomUUID } from 'node:crypto';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { access, chmod, constants, lstat, realpath, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { discard, rename } from './disk-writes.ts';

/** In a process's scratch folder: where it has written drafts, with a NUL after each. */
export const DRAFT_FOLDERS = 'draft-folders';

export function draftName(): string {
  return `.zipleaf-${process.pid}-${randomUUID()}.part`;
}

function isWritable(path: string): Promise<boolean> {
  return access(path, constants.W_OK).then(
    () => true,
    () => false,
  );
}

/** Like `writeFile`, but a failure leaves the file as it was. Without a `mode`, it keeps its own. */
export async function replaceFile(
  given: string,
  content: Buffer | string,
  mode?: number,
): Promise<void> {
  const path = await realpath(given).catch(() => given);
  const old = await lstat(path).catch(() => undefined);
  // A rename would swap out a device or a read-only file, and cannot be done in a read-only folder.
  if (old && !(old.isFile() && (await isWritable(path)) && (await isWritable(dirname(path))))) {
    if (mode && old.isFile()) await chmod(path, mode).catch(() => undefined);
    return writeFile(path, content);
  }
  const draft = join(dirname(path), draftName());
  try {
    await writeFile(draft, content, { flag: 'wx', mode: mode ?? old?.mode });
    // The umask may have narrowed it. FAT has no permissions to set.
    if (old && !mode) await chmod(draft, old.mode).catch(() => undefined);
    await rename(draft, path);
  } finally {
    await discard(draft).catch(() => undefined);
  }
}

function orNone(list: () => string[]): string[] {
  try {
    return list();
  } catch {
    return [];
  }
}

export function removeDrafts(scratchFolder: string, pid: string): void {
  const isDraft = new RegExp(`^\\.zipleaf-${pid}-[\\da-f-]{36}\\.part$`);
  const list = join(scratchFolder, DRAFT_FOLDERS);
  for (const folder of new Set(orNone(() => readFileSync(list, 'utf8').split('\0').slice(0, -1))))
    for (const name of orNone(() => readdirSync(folder)))
      if (isDraft.test(name)) rmSync(join(folder, name), { force: true });
}
