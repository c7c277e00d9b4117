import { extensionOf, withoutExtension } from './names.ts';

// A fixed locale, so that page numbers mean the same on every machine.
const { compare } = new Intl.Collator('en', { numeric: true, sensitivity: 'accent' });

function inNameOrder<T>(things: readonly T[], nameOf: (thing: T) => string): T[] {
  const extension = (thing: T): string => extensionOf(nameOf(thing));
  return things
    .map((thing) => ({ thing, stem: withoutExtension(nameOf(thing)) }))
    .sort((a, b) => compare(a.stem, b.stem) || compare(extension(a.thing), extension(b.thing)))
    .map(({ thing }) => thing);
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
  const byFolder = Map.groupBy(things, (thing) => {
    const path = pathOf(thing);
    return path.slice(0, path.lastIndexOf('/') + 1);
  });
  return [...byFolder]
    .map(([prefix, files]) => ({ prefix, files, folders: prefix.split('/').slice(0, -1) }))
    .sort((a, b) => compareFolders(a.folders, b.folders))
    .flatMap(({ prefix, files }) =>
      inNameOrder(files, (file) => pathOf(file).slice(prefix.length)),
    );
}
