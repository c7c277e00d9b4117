import { link, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { withFileName } from '../../../shared/errors.ts';
import { alternatives } from '../../../shared/files/safe-names.ts';
import { diskError } from '../../containers/disk-error.ts';
import { discard, rename } from '../../containers/disk-writes.ts';
import { draftName } from '../../containers/drafts.ts';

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

/** Writes a file whole or not at all, under the first free name like `wanted`, and returns that. */
export async function writeNewFile(
  folder: string,
  wanted: string,
  content: Buffer | Iterable<Buffer> | AsyncIterable<Buffer>,
): Promise<string> {
  const draft = join(folder, draftName());
  try {
    await writeFile(draft, content, { flag: 'wx' });
    const names = alternatives(wanted);
    for (;;) {
      const name = names.next().value;
      try {
        await linkAs(draft, join(folder, name));
        return name;
      } catch (error) {
        if (!isTaken(error)) throw error;
      }
    }
  } catch (error) {
    throw withFileName(join(folder, wanted), diskError(error));
  } finally {
    await discard(draft).catch(() => undefined);
  }
}
