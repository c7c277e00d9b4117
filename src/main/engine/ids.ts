import { createHash } from 'node:crypto';
import type { Entry } from '../containers/container.ts';
import { readHead } from '../containers/read.ts';
import { pagesAndFilms } from '../items/films.ts';
import type { Item } from '../items/item.ts';
import { sidecarFiles } from '../items/sidecars/find.ts';

const SAMPLED_BYTES = 64 * 1024;
const SAMPLED_PAGES = 8;

export function digest(...parts: (string | Buffer)[]): string {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(part).update('\0');
  return hash.digest('hex').slice(0, 32);
}

/** Names a page within an item, wherever the item is. */
export function pageKey({ size, name }: Entry): string {
  return `${size} ${name}`;
}

/** The pages by which an item is recognised after a change. */
export function sampleIndexes({ pages }: Item): number[] {
  const last = pages.length - 1;
  const at = (step: number): number => Math.round((step * last) / (SAMPLED_PAGES - 1));
  return last < 0 ? [] : [...new Set(Array.from({ length: SAMPLED_PAGES }, (_, step) => at(step)))];
}

/** The same for the same file in any archive that lists a CRC. Null outside of one. */
export function checksumOf({ size, checksum, location, part }: Entry): string | null {
  const crc = location.format === 'zip' ? location.crc32 : parseInt(checksum ?? '', 16);
  // AES leaves the CRC at zero, and a document's is not that of one page.
  return crc && !part ? digest(`${size} ${crc}`) : null;
}

/** The same for an unchanged item wherever it is, and most often different for any other. */
export async function fingerprintOf({ pages }: Item): Promise<string> {
  const middle = pages[pages.length >> 1]?.entry;
  const bytes =
    middle && (middle.checksum ?? (await readHead(middle, SAMPLED_BYTES).catch(() => undefined)));
  return digest(pages.map(({ entry }) => pageKey(entry)).join('\n'), bytes ?? '');
}

/** Stands for an item's path and volume without revealing them, as an encrypted item's are secret. */
export function placeOf({ path, volume }: Pick<Item, 'path' | 'volume'>): string {
  // Libraries store these, with the empty last part.
  return digest('path', path, volume ?? '', '');
}

/** Changes whenever a page or the text does, so that a URL made from it can be cached for good. */
export function versionOf({ path, pages, films = [], ocrFiles }: Item): string {
  const entries = [...pages, ...films, ...ocrFiles].map(({ entry }) => entry);
  // The entries of one archive change together, so only the first one's stamp is needed.
  const stamps = entries
    .filter(({ file }, at) => file !== entries[at - 1]?.file)
    .map(({ stamp }) => stamp);
  return digest(path, stamps.join('\n'), entries.map(({ name }) => name).join('\n'));
}

export function versionWithSidecars(item: Item): string {
  const sidecars = sidecarFiles(pagesAndFilms(item)).concat(item.otherParts ?? []);
  return digest(versionOf(item), sidecars.map(({ stamp }) => stamp).join());
}

/** Names one version of one picture, whichever item it is seen through. */
export function pictureId({ file, stamp }: Pick<Entry, 'file' | 'stamp'>): string {
  return digest(file, stamp);
}
