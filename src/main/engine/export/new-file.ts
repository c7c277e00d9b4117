import { link, lstat, utimes, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { withFileName } from '../../../shared/errors.ts';
import { alternatives, sidecarName } from '../../../shared/files/safe-names.ts';
import { diskError } from '../../containers/disk-error.ts';
import { discard, rename } from '../../containers/disk-writes.ts';
import { draftName } from '../../containers/drafts.ts';
import type { Copy } from './copy.ts';

function isTaken(error: unknown): boolean {
  return (error as NodeJS.ErrnoException).code === 'EEXIST';
}

/** Unlike a plain rename, fails if anything has the name, even a link that leads nowhere. */
async function linkAs(draft: string, path: string): Promise<void> {
  try {
    await link(draft, path);
  } catch (error) {
    if (isTaken(error)) throw error;
    // FAT and some network drives have no hard links.
    await writeFile(path, '', { flag: 'wx' });
    await rename(draft, path).catch(async (error: unknown) => {
      await discard(path);
      throw error;
    });
  }
}

/** Returns false if the name is taken. */
function tryLinkAs(draft: string, path: string): Promise<boolean> {
  return linkAs(draft, path).then(
    () => true,
    (error: unknown) => {
      if (isTaken(error)) return false;
      throw error;
    },
  );
}

/**
 * Writes a file whole or not at all, under the first name like `wanted` that is free for it and for
 * its sidecar, and returns that.
 */
export async function writeNewFile(
  folder: string,
  wanted: string,
  content: Buffer | Iterable<Buffer> | AsyncIterable<Buffer>,
  { modified, sidecar }: Pick<Copy, 'modified' | 'sidecar'> = {},
): Promise<string> {
  const drafts: string[] = [];
  const writeDraft = async (bytes: typeof content): Promise<string> => {
    const draft = join(folder, draftName());
    drafts.push(draft);
    await writeFile(draft, bytes, { flag: 'wx' });
    // Some network drives and phones let no time be set.
    if (modified) await utimes(draft, modified, modified).catch(() => undefined);
    return draft;
  };
  try {
    const draft = await writeDraft(content);
    const sidecarDraft = sidecar && (await writeDraft(sidecar));
    const names = alternatives(wanted);
    for (;;) {
      const name = names.next().value;
      const path = join(folder, name);
      if (sidecar && (await lstat(sidecarName(path)).catch(() => undefined))) continue;
      if (!(await tryLinkAs(draft, path))) continue;
      if (sidecarDraft)
        await linkAs(sidecarDraft, sidecarName(path)).catch(async (error: unknown) => {
          await discard(path);
          throw error;
        });
      return name;
    }
  } catch (error) {
    throw withFileName(join(folder, wanted), diskError(error));
  } finally {
    for (const draft of drafts) await discard(draft).catch(() => undefined);
  }
}
