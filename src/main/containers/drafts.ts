/** Temporary files that are written into a user's folder. A killed process leaves one behind. */
import { randomUUID } from 'node:crypto';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';

/** In a process's scratch folder: where it has written drafts, with a NUL after each. */
export const DRAFT_FOLDERS = 'draft-folders';

export function draftName(): string {
  return `.zipleaf-${process.pid}-${randomUUID()}.part`;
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
