/** What the name of a file or an entry says about it. Entry names use `/` on every system. */
import { exportKey } from './part-names.ts';

const RAW_EXTENSIONS: readonly string[] = [
  ...['cr2', 'cr3', 'crw', 'nef', 'nrw', 'arw', 'sr2', 'dng', 'orf', 'rw2', 'rwl', 'raf'],
  ...['pef', 'srw', 'x3f'],
];

export const PICTURE_EXTENSIONS: readonly string[] = [
  ...['jpg', 'jpeg', 'jpe', 'jfif', 'mpo', 'png', 'apng', 'gif', 'webp', 'avif', 'avifs'],
  ...['tif', 'tiff'],
  ...['jp2', 'jpx', 'jpf', 'j2k', 'j2c', 'heic', 'heif', 'hif', 'jxl', 'bmp', 'dib'],
  ...RAW_EXTENSIONS,
];

export const ARCHIVE_EXTENSIONS: readonly string[] = [
  'zip',
  'cbz',
  'rar',
  'cbr',
  '7z',
  'cb7',
  'tar',
  'cbt',
  'tgz',
  'tbz2',
  'txz',
];

export const DOCUMENT_EXTENSIONS: readonly string[] = ['pdf', 'djvu', 'djv', 'epub'];

const PICTURE_NAME = new RegExp(`\\.(?:${PICTURE_EXTENSIONS.join('|')})$`, 'i');
const RAW_NAME = new RegExp(`\\.(?:${RAW_EXTENSIONS.join('|')})$`, 'i');
const ARCHIVE_NAME = new RegExp(
  `\\.(?:${ARCHIVE_EXTENSIONS.join('|')}|tar\\.(?:gz|bz2|xz|zst)|\\w{2,3}\\.001)$`,
  'i',
);

/** Dot files, and the folders that systems and network drives leave behind. */
const LITTER =
  /(?:^|\/)(?:\.(?!\.?\/)|(?:__MACOSX|@eaDir|@Recycle|@Recently-Snapshot|@__thumb|#recycle|#snapshot|\$RECYCLE\.BIN|RECYCLER|System Volume Information|lost\+found|Thumbs\.db|ehthumbs\.db|desktop\.ini)(?:\/|$))/i;

/**
 * Programs, and their libraries, which are full of thumbnails and icons. The Finder shows them as
 * files. Electron's fs shows an .asar file as a folder.
 */
const PACKAGE =
  /(?:\.(?:photoslibrary|photolibrary|migratedphotolibrary|aplibrary|migratedaplibrary|apvault|lrlibrary|lrdata|cocatalog|imovielibrary|fcpbundle|tvlibrary|musiclibrary|asar)|[/\\]iPhoto Library|\.app[/\\]Contents)$/i;

export function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}

/** What to call a path on disk. The root of a drive has no base name, and is called `D:`. */
export function pathName(path: string): string {
  return baseName(path) || path.replace(/\\$/, '');
}

export function folderOf(name: string): string {
  return name.slice(0, Math.max(0, name.lastIndexOf('/')));
}

/** In lower case, without the dot. */
export function extensionOf(name: string): string {
  const dot = name.lastIndexOf('.');
  const isInLastPart = dot !== -1 && !name.includes('/', dot) && !name.includes('\\', dot);
  return isInLastPart ? name.slice(dot + 1).toLowerCase() : '';
}

export function withoutExtension(name: string): string {
  return name.replace(/(?<=[^/\\])\.[^./\\]+$/, '');
}

export function isJunk(name: string): boolean {
  return LITTER.test(name);
}

/** A search of a folder passes these by. A library that is opened itself is an ordinary folder. */
export function isPackage(path: string): boolean {
  return PACKAGE.test(path);
}

export function isPictureName(name: string): boolean {
  return PICTURE_NAME.test(name);
}

export function isRawName(name: string | undefined): boolean {
  return RAW_NAME.test(name ?? '');
}

/** Whether it is of a kind that cameras write beside a RAW file. */
export function isDevelopedName(name: string): boolean {
  return /\.(?:jpe?g|hei[cf]|hif)$/i.test(name);
}

export function isComicInfoName(name: string): boolean {
  return baseName(name).toLowerCase() === 'comicinfo.xml';
}

export function isArchiveName(name: string): boolean {
  return ARCHIVE_NAME.test(name);
}

/** Whether a file of this name opens as an item of its own. */
export function isItemFileName(name: string): boolean {
  return isArchiveName(name) || DOCUMENT_EXTENSIONS.includes(extensionOf(name));
}

/** Splits paths opened together into items: loose pictures make one, as do the parts of an archive or an export. */
export function groupIntoItems(paths: readonly string[]): string[][] {
  const groups = Map.groupBy(new Set(paths), (path) =>
    isPictureName(path) ? null : (exportKey(path) ?? leadingPart(path)),
  );
  return [...groups].map(([archive, group]) => (archive === null ? group : group.slice(0, 1)));
}

/** The address that some text is, if it is one on the web. No other scheme is ever followed. */
export function webLink(text: string): string | undefined {
  return /^https?:\/\/\S+$/i.test(text) ? URL.parse(text)?.href : undefined;
}

/** The part to open: the first, or of a split ZIP the last. A whole archive's is its own name. */
export function leadingPart(name: string): string {
  return name
    .replace(/(?<=\.part)\d+(?=\.rar$)/i, (digits) => '1'.padStart(digits.length, '0'))
    .replace(/\.r\d\d$/, '.rar')
    .replace(/\.z\d{2,}$/, '.zip')
    .replace(/(?<=\.\w{2,3})\.\d{3}$/, '.001');
}

/** NAME.7z.001, .002 and so on are one file, simply cut up. */
export function isCutUp(name: string): boolean {
  return /\.\w{2,3}\.001$/.test(name);
}

export function cutPartName(first: string, number: number): string {
  return first.slice(0, -3) + String(number).padStart(3, '0');
}

/** A name without its extension, or its part's number. */
export function archiveTitle(name: string): string {
  return name.replace(/(?<=.)(?:\.part\d+\.rar|\.tar\.\w{2,3}|\.\w{2,3}\.001|\.[^.]+)$/i, '');
}
