/** Compares a listed item with stored ones by their samples, reading as few of its pages as it can. */
import { baseName } from '../../../shared/files/names.ts';
import type { Item } from '../../items/item.ts';
import type { Connection } from '../db/connection.ts';
import { Marks } from '../db/marks.ts';
import type { Sightings } from '../db/sightings.ts';
import type { PageRefs } from '../pages/page-refs.ts';
import type { NoteLock } from './note-lock.ts';

/** Nearly the same items differ by about a quarter at most, in their lengths and in their pages. */
const NEARLY = 0.75;
/** How many pages are read on the chance that a stored item has them. */
const MAX_PROBES = 3;
/** An item from elsewhere is looked for by the sizes of so many pages. */
const MAX_SIZES = 2000;

export interface Looking {
  db: Connection;
  sightings: Sightings;
  /** As `asRecognised` has it. */
  item: Item;
  refs: PageRefs;
  /** Of the password that was given. A scan has none. */
  lock?: NoteLock;
}

export interface Likeness {
  identity: string;
  /** From 0 to 1, for the same length with every sample. */
  score: number;
  hasAll: boolean;
  sharesPages: boolean;
  isNear: boolean;
  /** Other pictures have taken the names of its samples. */
  isRefuted: boolean;
  /** No file is known to have it. */
  isWaiting: boolean;
  /** Whether both need a password, or neither. */
  isAsSecret: boolean;
  /** It has the same names and sizes too. */
  isTwin?: boolean;
}

export function sizesOf({ pages }: Item): number[] {
  return pages.slice(0, MAX_SIZES).map(({ entry }) => entry.size);
}

/** An album that is cut down to its best pictures may have lost every sample. */
export async function hasMarkedPage({ db, refs }: Looking, identity: string): Promise<boolean> {
  const marked = new Marks(db, identity).read().flatMap(({ page }) => page ?? []);
  const likely = marked.filter((ref) => refs.canProve(ref) && refs.hasNameOf(ref));
  for (const ref of likely.slice(0, MAX_PROBES))
    if ((await refs.locate(ref, true)) !== undefined) return true;
  return false;
}

/** One that `wasHere` is likely enough to wait for an archive to unpack. */
export async function likeness(
  looking: Looking,
  identity: string,
  wasHere: boolean,
): Promise<Likeness> {
  const { sightings, item, refs } = looking;
  const { pageCount, samples: all } = sightings.samplesOf(identity);
  // Blank pages are all alike, and must count once.
  const samples = [...new Map(all.map((ref) => [ref.hash ?? ref.checksum ?? ref, ref])).values()];
  refs.allowForPageCount(pageCount);
  let [found, missed, replaced] = [0, 0, 0];
  for (const ref of samples) {
    const isFound = (await refs.locate(ref, wasHere)) !== undefined;
    if (isFound) found++;
    else missed++;
    if (!isFound && ref.hash && refs.hasNameOf(ref)) replaced++;
    if ((wasHere ? replaced : missed) * 2 > samples.length) break;
  }
  const { length } = item.pages;
  const lengths = Math.min(length, pageCount) / Math.max(length, pageCount);
  const due = samples.length * Math.min(1, length / pageCount);
  // Names and sizes alone would take one run of uncompressed scans for another.
  const proofs = samples.filter((ref) => refs.canProve(ref));
  const isProven = proofs.some((ref) => refs.find(ref) !== undefined);
  const isLikely = isProven || (wasHere && proofs.length === 0);
  const isRefuted = replaced > found;
  return {
    ...{
      identity,
      isRefuted,
      hasAll: missed === 0,
      isWaiting: sightings.placesOf(identity).length === 0,
    },
    isAsSecret: (all[0]?.pageName === '') === Boolean(item.isEncrypted),
    score: samples.length > 0 ? lengths * (found / samples.length) : 1,
    // One page in common may be no more than a translator's credits.
    sharesPages:
      isLikely && !isRefuted && found > 0 && (found > 1 || Math.min(samples.length, length) <= 2),
    isNear: isLikely && lengths >= NEARLY && found >= due * NEARLY,
  };
}

/** The stored items with nearly the same pages, wherever they were. */
export async function nearlyTheSame(looking: Looking, fingerprint: string): Promise<Likeness[]> {
  const { sightings, item, refs } = looking;
  const { length } = item.pages;
  const lengths: [number, number] = [length * NEARLY, length / NEARLY];
  const hashes = [];
  // Tagging changes every size. If the names have changed too, only the length is left to go by.
  const isLikely = (index: number): boolean =>
    (index === 0 && sightings.hasLength(length)) ||
    sightings.hasEnd(baseName(refs.refTo(index).pageName), lengths);
  for (const index of new Set([...item.pages.keys().take(MAX_PROBES), length - 1]))
    if (isLikely(index)) hashes.push(await refs.hash(index));
  const twins = sightings.where('fingerprint', fingerprint).map(({ identity }) => identity);
  const near = [];
  for (const identity of new Set([
    ...twins,
    ...sightings.withSamples('hash', hashes, lengths, 1),
    // One size in common is chance, unless there are few to go by.
    ...sightings.withSamples(
      'size',
      sizesOf(item),
      lengths,
      length > 1 && length <= MAX_SIZES ? 2 : 1,
    ),
  ])) {
    const alike = await likeness(looking, identity, false);
    const isTwin = twins.includes(identity) && alike.score === 1;
    if (isTwin || alike.isNear) near.push({ ...alike, isTwin });
  }
  return near;
}
