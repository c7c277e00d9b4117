/** Which one file stands for an item: its own if it has one, else a book that is made of its pages. */
import { closeSync, existsSync, openSync, readSync } from 'node:fs';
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

/** Other names, such as that of a numbered part, are no whole file for an app. */
const WHOLE_FILE = /^(?:zip|rar|7z|tar|cb[zr7t]|epub|pdf|djvu?)$/;

/** Many a .cbr is really a ZIP, and an app that goes by the name or the type then fails. */
const SIGNATURES: Record<'archive' | 'document', [Extension, RegExp][]> = {
  archive: [
    ['cbz', /^PK/],
    ['cbr', /^Rar!/],
    ['cb7', /^7z\xbc\xaf/],
    ['cbt', /^.{257}ustar/s],
  ],
  document: [
    ['pdf', /^\s*%PDF-/],
    ['djvu', /^AT&TFORM/],
  ],
};
const SIGNATURE_BYTES = 512;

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

/** Empty for a folder, or for a file that has gone. */
function headOf(path: string): string {
  const head = Buffer.alloc(SIGNATURE_BYTES);
  try {
    const file = openSync(diskPath(path), 'r');
    try {
      return head.toString('latin1', 0, readSync(file, head));
    } finally {
      closeSync(file);
    }
  } catch {
    return '';
  }
}

/** Comic apps open an archive of pictures only under a comic's name. */
function ownExtension({ path, kind, pages, isEncrypted }: Item): Extension | undefined {
  const isWhole =
    WHOLE_FILE.test(extensionOf(path)) &&
    !isEncrypted &&
    pages.every(({ entry }) => entry.file === path) &&
    !hasOtherParts(path);
  if (!isWhole) return undefined;
  const head = headOf(path);
  const signatures = SIGNATURES[kind === 'book' ? 'document' : 'archive'];
  const [found] = signatures.find(([, signature]) => signature.test(head)) ?? [];
  return found === 'cbz' && extensionOf(path) === 'epub' ? 'epub' : found;
}

/** The book that is made of an item's pages. */
export function boundDownload({ kind }: Item): Download {
  const extension = kind === 'book' ? 'pdf' : 'cbz';
  return { extension, type: TYPES[extension], isOwnFile: false };
}

export function downloadOf(item: Item): Download {
  const extension = ownExtension(item);
  return extension ? { extension, type: TYPES[extension], isOwnFile: true } : boundDownload(item);
}
