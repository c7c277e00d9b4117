/** Which one file stands for an item: its own if it has one, else a book that is made of its pages. */
import { existsSync } from 'node:fs';
import { extensionOf, withoutExtension } from '../../../../shared/files/names.ts';
import { diskPath } from '../../../containers/disk.ts';
import type { Item } from '../../../items/item.ts';

const TYPES = {
  cbz: 'application/vnd.comicbook+zip',
  cbr: 'application/vnd.comicbook-rar',
  cb7: 'application/x-cb7',
  cbt: 'application/x-cbt',
  epub: 'application/epub+zip',
  pdf: 'application/pdf',
  djvu: 'image/vnd.djvu',
};
type Extension = keyof typeof TYPES;

/** Comic apps open an archive of pictures only under a comic's name. */
const ARCHIVES: Partial<Record<string, Extension>> = {
  ...{ zip: 'cbz', cbz: 'cbz', rar: 'cbr', cbr: 'cbr', '7z': 'cb7', cb7: 'cb7' },
  ...{ tar: 'cbt', cbt: 'cbt', epub: 'epub' },
};
const DOCUMENTS: Partial<Record<string, Extension>> = { pdf: 'pdf', djvu: 'djvu', djv: 'djvu' };

const SECOND_PARTS: Partial<Record<string, string>> = { zip: 'z01', rar: 'r00' };

export interface Download {
  extension: Extension;
  type: string;
  isOwnFile: boolean;
}

function hasOtherParts(path: string): boolean {
  const second = SECOND_PARTS[extensionOf(path)];
  return (
    /\.part\d+\.rar$/i.test(path) ||
    Boolean(second && existsSync(diskPath(`${withoutExtension(path)}.${second}`)))
  );
}

export function downloadOf({ path, kind, pages, isEncrypted }: Item): Download {
  const own = (kind === 'book' ? DOCUMENTS : ARCHIVES)[extensionOf(path)];
  const isWhole =
    own && !isEncrypted && pages.every(({ entry }) => entry.file === path) && !hasOtherParts(path);
  const extension = isWhole ? own : kind === 'book' ? 'pdf' : 'cbz';
  return { extension, type: TYPES[extension], isOwnFile: Boolean(isWhole) };
}
