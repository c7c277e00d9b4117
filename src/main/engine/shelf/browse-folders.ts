import { stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { withFileName } from '../../../shared/errors.ts';
import { isJunk } from '../../../shared/files/names.ts';
import { inReadingOrder } from '../../../shared/files/order.ts';
import type { FolderListing } from '../../../shared/model/shelf.ts';
import { diskError } from '../../containers/disk-error.ts';
import { childrenOf, diskPath } from '../../containers/disk-names.ts';
import { readablePath } from '../../containers/name-encoding.ts';

/** A path as someone would type it: `~` is their home, and so is where a relative one starts. */
export function typedPath(text: string): string {
  return resolve(homedir(), text.replace(/^~(?=$|[/\\])/, '.'));
}

/** For a browser window, whose own dialog never gives a folder's path. */
export async function browseFolders(path: string): Promise<FolderListing> {
  const entries = await childrenOf(path).catch((error: unknown) => {
    throw withFileName(path, diskError(error));
  });
  const folders: FolderListing['folders'] = [];
  for (const { name, type } of entries.filter(({ name }) => !isJunk(name))) {
    const child = join(path, name);
    const target = type.isSymbolicLink() ? await stat(diskPath(child)).catch(() => null) : type;
    if (target?.isDirectory()) folders.push({ name: readablePath(name), path: child });
  }
  return {
    path,
    parent: dirname(path) === path ? null : dirname(path),
    folders: inReadingOrder(folders, ({ name }) => `${name}/`),
  };
}
