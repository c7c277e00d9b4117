import { createHash } from 'node:crypto';
import type { Entry } from '../containers/container.ts';
import { readHead } from '../containers/read.ts';
import type { Item } from '../items/item.ts';

const SAMPLED_PAGES = 8;
const SAMPLED_BYTES = 64 * 1024;

/** Recognises an item by its content, wherever it is and whatever it is called. */
export interface Fingerprint {
  whole: string;
  /** A few of its pages, to tell an item that has grown from another that took its path. */
  sample: string[];
  pages: string[];
}

export function digest(...parts: (string | Buffer)[]): string {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(part).update('\0');
  return hash.digest('hex').slice(0, 32);
}

/** Names a page within an item, wherever the item is. */
export function pageKey({ size, name }: Entry): string {
  return `${size} ${name}`;
}

export async function fingerprintOf(item: Item): Promise<Fingerprint> {
  const pages = item.pages.map(({ entry }) => pageKey(entry));
  // Uncompressed scans can agree in every name and size, so some bytes count too.
  const middle = item.pages[item.pages.length >> 1]?.entry;
  const bytes =
    middle && (middle.checksum ?? (await readHead(middle, SAMPLED_BYTES).catch(() => undefined)));
  const step = Math.ceil(pages.length / SAMPLED_PAGES);
  return {
    whole: digest(pages.join('\n'), bytes ?? ''),
    sample: pages.filter((_, index) => index % step === 0),
    pages,
  };
}

/** Whether most of an earlier sample's pages are still there. */
export function continues(fingerprint: Fingerprint, earlierSample: readonly string[]): boolean {
  const kept = earlierSample.filter((page) => fingerprint.pages.includes(page));
  return kept.length * 2 >= earlierSample.length;
}

/** Changes whenever a page or the text does, so that a URL made from it can be cached for good. */
export function versionOf({ path, pages, ocrFiles }: Item): string {
  const entries = [...pages, ...ocrFiles].map(({ entry }) => entry);
  // The entries of one archive change together, so only the first one's stamp is needed.
  const stamps = entries
    .filter(({ file }, at) => file !== entries[at - 1]?.file)
    .map(({ stamp }) => stamp);
  return digest(path, stamps.join('\n'), entries.map(({ name }) => name).join('\n'));
}

/** Names one version of one picture, whichever item it is seen through. */
export function pictureId({ file, stamp }: Entry): string {
  return digest(file, stamp);
}
