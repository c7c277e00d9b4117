import { randomUUID } from 'node:crypto';
import { stat } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import { withFileName, ZipleafError } from '../../../shared/errors.ts';
import { extensionOf } from '../../../shared/files/names.ts';
import {
  isMediaOrDocument,
  type OtherFile,
  otherKindOf,
} from '../../../shared/files/other-files.ts';
import { checkUnpackedSize, type Entry } from '../../containers/container.ts';
import { diskError } from '../../containers/disk-error.ts';
import { fileEntry } from '../../containers/file-entry.ts';
import { readHead, streamEntry } from '../../containers/read.ts';
import type { Scratch } from '../../containers/scratch.ts';
import type { Item } from '../../items/item.ts';

/** Some desktops go by content, so a program or a launcher is refused under any name. */
const PROGRAM = /^(?:#!|MZ|\x7fELF|[\xce\xcf]\xfa\xed\xfe|\xca\xfe\xba\xbe)|\[Desktop Entry\]/;
/** An EPUB starts with a stored file that gives its type. */
const EPUB = /^PK.{28}mimetype.*application\/epub\+zip/s;

export function listOthers({ others, isEncrypted }: Item): OtherFile[] {
  // Another program needs a file on disk, and decrypted files are never written unless the user
  // saves them.
  return others.map(({ name, size }) => ({
    name,
    bytes: size,
    kind: otherKindOf(name),
    canOpen: !isEncrypted && isMediaOrDocument(name),
  }));
}

export function otherFile({ others }: Item, index: number): Entry {
  const entry = others[index];
  if (!entry) throw new ZipleafError('not-found', { key: 'noSuchEntry' });
  return entry;
}

/** The extension to hand a file over under. Null for one that must not be handed over. */
async function safeExtension(entry: Entry): Promise<string | null> {
  const head = (await readHead(entry, 512)).toString('latin1');
  if (PROGRAM.test(head)) return null;
  if (EPUB.test(head)) return 'epub';
  return isMediaOrDocument(entry.name) ? extensionOf(entry.name) : null;
}

/** A copy for another program to open, so that it cannot alter the source. The name is ours. */
export async function copyOf(entry: Entry, scratch: Scratch, isAllowed = true): Promise<string> {
  try {
    const extension = isAllowed && (await safeExtension(entry));
    if (!extension) {
      throw new ZipleafError('unsupported', { key: 'notOpenable' });
    }
    checkUnpackedSize(entry.size);
    return await scratch.folder.write([randomUUID(), `file.${extension}`], streamEntry(entry));
  } catch (error) {
    throw withFileName(entry.name, error);
  }
}

export async function copyForOpening(item: Item, index: number, scratch: Scratch): Promise<string> {
  return copyOf(otherFile(item, index), scratch, listOthers(item)[index]?.canOpen);
}

async function entryAt(path: string): Promise<Entry> {
  const name = basename(path);
  const stats = await stat(path).catch((error: unknown) => {
    throw withFileName(name, diskError(error));
  });
  if (!stats.isFile()) throw new ZipleafError('unsupported', { key: 'notFile' }, name);
  return fileEntry(name, resolve(path), stats);
}

export async function canOpenPath(path: string): Promise<boolean> {
  const extension = await entryAt(path)
    .then((entry) => (entry.size > 0 ? safeExtension(entry) : null))
    .catch(() => null);
  return extension !== null;
}

export async function copyPathForOpening(path: string, scratch: Scratch): Promise<string> {
  return copyOf(await entryAt(path), scratch);
}
