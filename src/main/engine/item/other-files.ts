import { randomUUID } from 'node:crypto';
import { withFileName, ZipleafError } from '../../../shared/errors.ts';
import { extensionOf } from '../../../shared/files/names.ts';
import {
  isMediaOrDocument,
  type OtherFile,
  otherKindOf,
} from '../../../shared/files/other-files.ts';
import { checkUnpackedSize, type Entry } from '../../containers/container.ts';
import { readHead, streamEntry } from '../../containers/read.ts';
import type { Scratch } from '../../containers/scratch.ts';
import type { Item } from '../../items/item.ts';

/** Some desktops go by content, so a program or a launcher is refused under any name. */
const PROGRAM = /^(?:#!|MZ|\x7fELF|[\xce\xcf]\xfa\xed\xfe|\xca\xfe\xba\xbe)|\[Desktop Entry\]/;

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
  if (!entry) throw new ZipleafError('not-found', 'There is no such file in this item');
  return entry;
}

/** A copy for another program to open, so that it cannot alter the source. The name is ours. */
export async function copyForOpening(item: Item, index: number, scratch: Scratch): Promise<string> {
  const entry = otherFile(item, index);
  try {
    const head = (await readHead(entry, 512)).toString('latin1');
    if (!listOthers(item)[index]?.canOpen || PROGRAM.test(head)) {
      throw new ZipleafError('unsupported', 'only media and documents are opened; save it instead');
    }
    checkUnpackedSize(entry.size);
    return await scratch.write(
      [randomUUID(), `file.${extensionOf(entry.name)}`],
      streamEntry(entry),
    );
  } catch (error) {
    throw withFileName(entry.name, error);
  }
}
