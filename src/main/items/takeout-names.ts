/** Google Takeout names the parts of an export takeout-STAMP-001.zip, or takeout-STAMP-N-001.zip. */

/** A browser adds "(1)" to a second download, and an unpacked part has no extension. */
const PART_NAME =
  /^(takeout-\d{8}T\d{6}Z)((?:-\d+)?-\d{3,})(?: ?\(\d+\))?(\.zip|\.tgz|\.tar\.gz|\.tar)?$/i;

export interface PartName {
  /** The same for all the parts of one export. */
  export: string;
  number: string;
  isArchive: boolean;
}

export function parsePartName(name: string): PartName | undefined {
  const [, stamp, number, extension] = PART_NAME.exec(name) ?? [];
  if (!stamp || !number) return undefined;
  return { export: stamp.toLowerCase(), number, isArchive: extension !== undefined };
}

/** The name of the export that all of these are parts of, if there is one. */
export function commonExport(names: readonly string[]): string | undefined {
  const [only, ...others] = new Set(names.map((name) => parsePartName(name)?.export));
  return others.length === 0 ? names[0]?.slice(0, only?.length ?? 0) || undefined : undefined;
}

/** Makes a folder's path the same in every part of an export, for items that hold several parts. */
export function withoutPartNumbers(folder: string): string {
  return folder.replace(/(?<=^|\/)takeout-[^/]+/gi, (name) => parsePartName(name)?.export ?? name);
}
