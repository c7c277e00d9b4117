/** Which one file stands for an item: its own if it has one, else a book that is made of its pages. */
import { extensionOf } from '../../../../shared/files/names.ts';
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

/** Comic apps open an archive of pictures only under a comic's name, and go by that name. */
const OF_ALBUMS = { zip: 'cbz', rar: 'cbr', '7z': 'cb7', tar: 'cbt' } as const;

/** A ZIP under another name, such as a .docx, holds more than its pictures. */
const KNOWN_NAME = /^(?:zip|rar|7z|tar|cb[zr7t]|epub|pdf|djvu?)$/;

export interface Download {
  extension: Extension;
  type: string;
  isOwnFile: boolean;
}

function ownExtension({ path, format, kind, pages, isEncrypted }: Item): Extension | undefined {
  if (!format || isEncrypted || !KNOWN_NAME.test(extensionOf(path))) return undefined;
  if (pages.some(({ entry }) => entry.file !== path)) return undefined;
  if (format === 'pdf' || format === 'djvu') return format;
  if (kind === 'book') return undefined;
  return format === 'zip' && extensionOf(path) === 'epub' ? 'epub' : OF_ALBUMS[format];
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
