/** How photo services name the parts of an export. */

/** The first group is the same in all the parts, and the second tells them apart. */
const PARTS: [stem: RegExp, service: string][] = [
  [/^(takeout-\d{8}T\d{6}Z)((?:-\d+)?-\d{3,})$/i, 'Google Photos'],
  [/^(iCloud Photos) (Part \d+ of \d+)$/i, 'iCloud Photos'],
  [/^(facebook-[\w.]+-\d{4}-\d\d-\d\d)-(\w+)$/i, 'Facebook'],
  [/^(instagram-[\w.]+-\d{4}-\d\d-\d\d)-(\w+)$/i, 'Instagram'],
  // The pictures, and the account's data that describes them.
  [/^()(data-download-\d+|\d+_[\da-f]+_part\d+)$/i, 'Flickr'],
];
/** A browser adds "(1)" to a second download, and an unpacked part has no extension. */
const ENDING = /(?: ?\(\d{1,4}\))?(\.zip|\.tgz|\.tar\.gz|\.tar)?$/i;
const MONTH = /-(\d{4})-?(\d\d)-?\d\d(?:T\d{6}Z)?$/i;

export interface PartName {
  service: string;
  /** The same for all the parts of one export. */
  export: string;
  number: string;
  isArchive: boolean;
}

/** Takes a name or a path. */
export function parsePartName(path: string): PartName | undefined {
  const name = path.slice(folderIn(path).length);
  const [ending = '', extension] = ENDING.exec(name) ?? [];
  for (const [stem, service] of PARTS) {
    const [, shared, number] = stem.exec(name.slice(0, name.length - ending.length)) ?? [];
    if (number) return { service, export: shared || service, number, isArchive: !!extension };
  }
  return undefined;
}

function folderIn(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}

/** The same for the parts of one export in one folder. Archives go with archives, and folders with folders. */
export function exportKey(path: string): string | undefined {
  const part = parsePartName(path);
  return part && `${folderIn(path)}${part.export.toLowerCase()}${part.isArchive ? '.*' : '*'}`;
}

/** Such as "Google Photos, January 2025". */
export function exportTitle(path: string, locale?: string): string | undefined {
  const part = parsePartName(path);
  const [, year, month] = MONTH.exec(part?.export ?? '') ?? [];
  const time = Date.parse(`${year}-${month}-01`);
  if (!part || !year || Number.isNaN(time)) return part?.service;
  const format = { month: 'long', year: 'numeric', timeZone: 'UTC' } as const;
  return `${part.service}, ${new Date(time).toLocaleDateString(locale, format)}`;
}

/** Makes a path the same in every part of an export, for items that hold several parts. */
export function withoutPartNumbers(path: string): string {
  return path.replace(
    /(?<=^|\/)(?:takeout-|icloud )[^/]+/gi,
    (name) => parsePartName(name)?.export ?? name,
  );
}
