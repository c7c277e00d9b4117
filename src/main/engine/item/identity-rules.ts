/** When an item counts as a stored one. docs/stored-data.md describes the rules. */
import { folderOf } from '../../../shared/files/names.ts';
import type { Item } from '../../items/item.ts';
import type { Samples } from '../db/saved-item-store.ts';
import type { PageRef } from '../db/saved-item.ts';
import { pageKey } from '../ids.ts';
import type { ItemRow } from './item-store.ts';

export interface Candidate extends Samples {
  identity: string;
  /** How many of its samples the item has, and how many have another picture under their name. */
  found: number;
  replaced: number;
  /** The folders of the item in which its samples were found. */
  folders: Set<string>;
}

/** Blank pages are all alike, and must count once. */
export function distinct(samples: readonly PageRef[]): PageRef[] {
  return [
    ...new Map(samples.map((ref) => [ref.hash ?? ref.checksum ?? ref.pageIndex, ref])).values(),
  ];
}

/** The pages that both have, as a share of all the pages of either. */
export function similarity({ found, samples, pageCount }: Candidate, { pages }: Item): number {
  const common = Math.min((found / samples.length) * pageCount, pages.length);
  return common / (pageCount + pages.length - common);
}

/** At its own path, an item may have lost most of its pages, or gained any number. */
export function continuesInPlace({ found, replaced, samples }: Candidate, item: Item): boolean {
  if (found < replaced) return false;
  // A few chosen pictures may include no sample. All that is stored for a page is checked by itself.
  if (item.isSelection) return true;
  return found > 0 && (found * 4 >= samples.length || found * 2 >= item.pages.length);
}

/** A folder of albums is not one of them that has grown, and neither is an omnibus its first issue. */
export function isOneOfItsFolders({ folders, pageCount }: Candidate, { pages }: Item): boolean {
  if (pages.length < 1.5 * pageCount) return false;
  const inside = pages.filter(({ entry }) => folders.has(folderOf(entry.name)));
  return pages.length >= 1.5 * inside.length;
}

export function continuesElsewhere(
  { found, replaced, samples, pageCount }: Candidate,
  item: Item,
): boolean {
  // Two short chapters can have half of their pages in common: the translators' credits.
  const hasEnough =
    found * 2 > samples.length || (found * 2 === samples.length && item.pages.length < pageCount);
  return found > replaced && hasEnough && pageCount * 4 >= item.pages.length;
}

/**
 * For an item whose samples were never hashed. If even its names and sizes are as they were, only
 * its fingerprint can tell it from another run of scans.
 */
export function continuesByNames(
  { sample, pageCount }: ItemRow,
  { pages, isSelection }: Item,
): boolean {
  const keys = new Set(pages.map(({ entry }) => pageKey(entry)));
  if (isSelection) {
    const names = new Set(pages.map(({ entry }) => entry.name));
    return sample.every((key) => keys.has(key) || !names.has(key.replace(/^\d+ /, '')));
  }
  const kept = sample.filter((key) => keys.has(key)).length;
  return (
    kept > 0 && kept * 2 >= sample.length && (kept < sample.length || pageCount !== pages.length)
  );
}
