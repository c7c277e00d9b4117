import { extensionOf, withoutExtension } from './names.ts';

// A fixed locale, so that page numbers mean the same on every machine.
const { compare } = new Intl.Collator('en', { numeric: true, sensitivity: 'accent' });

interface SortKey {
  folders: string[];
  stem: string;
  extension: string;
}

function sortKey(path: string): SortKey {
  const folders = path.split('/');
  const name = folders.pop() ?? '';
  return { folders, stem: withoutExtension(name), extension: extensionOf(name) };
}

function compareFolders(a: string[], b: string[]): number {
  for (const [depth, ours] of a.entries()) {
    const theirs = b[depth];
    if (theirs === undefined) break;
    // Folders that collate alike ("A" and "a", "1" and "01") must not interleave.
    if (ours !== theirs) return compare(ours, theirs) || (ours < theirs ? -1 : 1);
  }
  return a.length - b.length;
}

/**
 * Reading order: part by part, numbers by value, without case, a name before its extension,
 * a folder's files before its subfolders. Equal names keep their order.
 */
export function inReadingOrder<T>(things: readonly T[], pathOf: (thing: T) => string): T[] {
  return things
    .map((thing) => ({ thing, key: sortKey(pathOf(thing)) }))
    .sort(
      ({ key: a }, { key: b }) =>
        compareFolders(a.folders, b.folders) ||
        compare(a.stem, b.stem) ||
        compare(a.extension, b.extension),
    )
    .map(({ thing }) => thing);
}
