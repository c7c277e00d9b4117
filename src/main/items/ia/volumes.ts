/** Finds the books of an Internet Archive item, by the names of its files. */
import { baseName, folderOf, isJunk } from '../../../shared/files/names.ts';
import { inReadingOrder } from '../../../shared/files/order.ts';
import type { Entry } from '../../containers/container.ts';

const MAY_BE_STACK = /_(?:jp2|tif|jpg)[./]/;
const PACKED_STACK = /^(.+)_(jp2|tif|jpg)\.(zip|tar)$/;
const UNPACKED_LEAF = /^(.+)_(jp2|tif|jpg)\/[^/]*_\d+\.(?:jp2|tiff?|jpe?g)$/;
/** Camera originals and bitonal copies share a book's prefix but are not for reading. */
const NOT_FOR_READING = /_(?:orig|raw|bw)$/;
const FORMATS_BEST_FIRST = ['jp2', 'tif', 'jpg'];
const PACKINGS_BEST_FIRST = ['folder', 'zip', 'tar'];

/** The rules go by names alone, so they also serve for files that are yet to be fetched. */
export type Named = Pick<Entry, 'name'>;

/** One book: a prefix, and its image stack as an archive or as loose leaves. */
export interface Volume<File extends Named = Entry> {
  prefix: string;
  archive: File | null;
  leaves: File[];
}

export function leafNumber(name: string): number | null {
  const digits = /_(\d+)\.\w+$/.exec(name)?.[1];
  return digits === undefined ? null : Number(digits);
}

export function stackPrefix(archiveName: string): string | undefined {
  return PACKED_STACK.exec(archiveName)?.[1];
}

/**
 * Whether pictures are the leaves of a stack. A ZIP of camera files such as IMG_0001.jpg may well
 * be called holiday_jpg.zip, so JPEGs and TIFFs must also be named after the stack.
 */
export function areLeavesOf(prefix: string, pictures: readonly Named[]): boolean {
  const isLeaf = ({ name }: Named): boolean => {
    const stack = UNPACKED_LEAF.exec(name)?.[1] ?? prefix;
    const isNamedAfterStack = baseName(name).startsWith(`${baseName(stack)}_`);
    return leafNumber(name) !== null && (isNamedAfterStack || name.endsWith('.jp2'));
  };
  return pictures.length > 0 && pictures.every(isLeaf);
}

/** Each prefix's best stack, in reading order. */
export function findVolumes<File extends Named>(entries: readonly File[]): Volume<File>[] {
  const best = new Map<string, Volume<File> & { rank: number }>();
  for (const entry of entries.filter(({ name }) => MAY_BE_STACK.test(name))) {
    const [, prefix, format = '', packing = 'folder'] =
      PACKED_STACK.exec(entry.name) ?? UNPACKED_LEAF.exec(entry.name) ?? [];
    if (!prefix || NOT_FOR_READING.test(prefix) || isJunk(entry.name)) continue;
    const isLeaf = packing === 'folder';
    if (isLeaf && !areLeavesOf(prefix, [entry])) continue;

    const rank = FORMATS_BEST_FIRST.indexOf(format) * 10 + PACKINGS_BEST_FIRST.indexOf(packing);
    if (rank < (best.get(prefix)?.rank ?? Infinity)) {
      best.set(prefix, { prefix, rank, archive: isLeaf ? null : entry, leaves: [] });
    }
    const volume = best.get(prefix);
    if (isLeaf && volume?.rank === rank) volume.leaves.push(entry);
  }
  // The suffix keeps a dot in a prefix ("vol.2") from reading as an extension.
  return inReadingOrder([...best.values()], ({ prefix }) => `${prefix}.stack`);
}

/**
 * The meta.xml that describes a volume. It is named by the item, which the prefix need not be, so
 * the only one around will do, unless a stack of its own name shows it to be another book's.
 */
export function findMeta(
  entries: readonly Entry[],
  prefix: string,
  volumes: readonly Volume[],
  folderName: string,
): Entry | undefined {
  const identifierOf = ({ name }: Entry): string => name.slice(0, -'_meta.xml'.length);
  const above = entries.filter(
    ({ name }) => name.endsWith('_meta.xml') && !isJunk(name) && prefix.startsWith(folderOf(name)),
  );
  const own = above.find((meta) => identifierOf(meta) === prefix);
  const [only, another] = above;
  if (own || !only || another) return own;

  const identifier = identifierOf(only);
  const isInItsOwnFolder = baseName(identifier) === (baseName(folderOf(only.name)) || folderName);
  const hasItsOwnStack = volumes.some((volume) => volume.prefix === identifier);
  return isInItsOwnFolder || !hasItsOwnStack ? only : undefined;
}
