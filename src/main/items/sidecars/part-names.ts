/** How photo services name the parts of an export. */

/** The first group is the same in all the parts, and the second tells them apart. */
const PARTS: [stem: RegExp, title?: string][] = [
  [/^(takeout-\d{8}T\d{6}Z)((?:-\d+)?-\d{3,})$/i],
  [/^(iCloud Photos) (Part \d+ of \d+)$/i],
  [/^((?:facebook|instagram)-[\w.]+-\d{4}-\d\d-\d\d)-(\w+)$/i],
  // The pictures, and the account's data that describes them.
  [/^()(data-download-\d+|\d+_[\da-f]+_part\d+)$/i, 'Flickr'],
];
/** A browser adds "(1)" to a second download, and an unpacked part has no extension. */
const ENDING = /(?: ?\(\d{1,4}\))?(\.zip|\.tgz|\.tar\.gz|\.tar)?$/i;

export interface PartName {
  /** The same for all the parts of one export. */
  export: string;
  number: string;
  isArchive: boolean;
}

export function parsePartName(name: string): PartName | undefined {
  const [ending = '', extension] = ENDING.exec(name) ?? [];
  for (const [stem, title] of PARTS) {
    const [, shared = '', number] = stem.exec(name.slice(0, name.length - ending.length)) ?? [];
    if (number) return { export: title ?? shared, number, isArchive: extension !== undefined };
  }
  return undefined;
}

/** The name of the export that all of these are parts of, if there is one. */
export function commonExport(names: readonly string[]): string | undefined {
  const [first, ...others] = names.map((name) => parsePartName(name)?.export);
  return others.every((other) => other?.toLowerCase() === first?.toLowerCase()) ? first : undefined;
}

/** Makes a path the same in every part of an export, for items that hold several parts. */
export function withoutPartNumbers(path: string): string {
  return path.replace(
    /(?<=^|\/)(?:takeout-|icloud )[^/]+/gi,
    (name) => parsePartName(name)?.export ?? name,
  );
}
