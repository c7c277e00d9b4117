import { isCancellation } from '../../../shared/errors.ts';
import { baseName } from '../../../shared/files/names.ts';
import type { Entry } from '../../containers/container.ts';
import { ifUnchanged } from '../../containers/file-entry.ts';
import { isUnpacked, whenUnpacked } from '../../containers/read.ts';
import type { DecoderPool } from '../../imaging/decoder-pool.ts';
import { pagesAndFilms } from '../../items/films.ts';
import type { Item } from '../../items/item.ts';
import type { Cache } from '../db/cache.ts';
import type { PageRef } from '../db/marks.ts';
import { checksumOf, pictureId } from '../ids.ts';

/** Of the pages that share a stored page's name, or its size, the nearest so many are tried. */
const MAX_ALIKE = 6;
/** A page that has lost both its name and its size is looked for this far from its old index. */
const NEARBY = { files: 2, document: 16 };
/** How many pages one opening may read on that chance. */
const MAX_GUESSES = 40;

export interface PageRefsParts {
  item: Item;
  pool: DecoderPool;
  cache: Cache;
  /** For the pages that an opening waits for. */
  rank: number;
  /** Of its 7z or RAR, only the cover is to be read. */
  isPartial?: boolean;
}

/** Makes the references under which an item's pages are stored, and finds their pages again. */
export class PageRefs {
  readonly #parts: PageRefsParts;
  readonly #entries: readonly Entry[];
  readonly #hashes = new Map<number, string>();
  #alike: Map<string | number, number[]> | undefined;
  #guesses = 0;
  /** How far a page has moved if all that were added or removed lay before it. */
  readonly #shifts = new Set<number>();

  constructor(parts: PageRefsParts) {
    this.#parts = parts;
    this.#entries = pagesAndFilms(parts.item).map(({ entry }) => entry);
  }

  /** It has a hash only if `hash` has been called for the page, in this run or an earlier one. */
  refTo(pageIndex: number): PageRef {
    const entry = this.#entries[pageIndex];
    const pageName = (!this.#parts.item.isEncrypted && entry?.name) || '';
    const checksum = entry && checksumOf(entry);
    return { pageName, pageIndex, size: entry?.size, checksum, hash: this.#known(pageIndex) };
  }

  /** Undefined if the page cannot be read, or would have to be unpacked and that is not waited for. */
  async hash(index: number, rank = this.#parts.rank, waits = false): Promise<string | undefined> {
    const { pool, cache, isPartial } = this.#parts;
    const [source, known] = [this.#entries[index], this.#known(index)];
    if (known || !source) return known;
    const isPacked = source.checksum !== undefined && (isPartial || !isUnpacked(source));
    if (isPacked && !waits) return undefined;
    try {
      await whenUnpacked(source);
      const { hash } = await ifUnchanged(
        source,
        pool.run('hash', { source }, () => rank),
      );
      this.#hashes.set(index, hash);
      cache.putFact(keyOf(source), hash);
      return hash;
    } catch (error) {
      if (isCancellation(error)) throw error;
      return undefined;
    }
  }

  /** The page's index, from the hashes that are known. `locate` makes those that it needs known. */
  find(ref: PageRef): number | undefined {
    for (const index of this.#candidates(ref)) if (this.#matches(ref, index)) return index;
    return undefined;
  }

  /** Reads as few pages as it takes. With `waits`, that may mean waiting for an archive to unpack. */
  async locate(ref: PageRef, waits = false): Promise<number | undefined> {
    if (!ref.hash) return this.find(ref);
    const alike = this.#alikePages(ref);
    const unchanged = ref.checksum && alike.find((index) => this.#hasChecksum(index, ref));
    if (typeof unchanged === 'number') return unchanged;
    for (const index of this.#candidates(ref)) {
      const isGuess = !alike.includes(index) && !this.#known(index);
      if (isGuess && this.#guesses++ >= MAX_GUESSES) break;
      const unpacks = (waits && !isGuess) || this.#looksPacked(ref, index);
      await this.hash(index, this.#parts.rank, unpacks);
      if (this.#matches(ref, index)) return index;
    }
    return undefined;
  }

  /** Says how many pages the item had when its pages were stored. */
  allowForPageCount(stored: number): void {
    const shift = this.#parts.item.pages.length - stored;
    if (stored > 0 && shift !== 0) this.#shifts.add(shift);
  }

  /** Whether it can be told by more than its name and size. */
  canProve({ hash, checksum }: PageRef): boolean {
    return Boolean(hash ?? (checksum && this.#entries[0] && checksumOf(this.#entries[0])));
  }

  /** Whether some page has the file name of a stored one, whatever it shows. */
  hasNameOf({ pageName }: PageRef): boolean {
    return this.#indexesBy(baseName(pageName)).length > 0;
  }

  #matches(ref: PageRef, index: number): boolean {
    const entry = this.#entries[index];
    if (!entry) return false;
    if (this.#hasChecksum(index, ref)) return true;
    if (ref.hash) return this.#known(index) === ref.hash;
    if (ref.checksum && checksumOf(entry)) return false;
    if (typeof ref.size !== 'number' && ref.pageName) return entry.name === ref.pageName;
    // A selection, or an archive that is packed again, has the same files in other folders.
    const isThere = ref.pageName
      ? baseName(entry.name) === baseName(ref.pageName)
      : index === ref.pageIndex;
    return isThere && (ref.size ?? entry.size) === entry.size;
  }

  /** A page that was stored from a folder has no checksum to find it by in an archive. */
  #looksPacked({ checksum, size, pageName }: PageRef, index: number): boolean {
    const entry = this.#entries[index];
    return (
      !checksum && !!entry && entry.size === size && baseName(entry.name) === baseName(pageName)
    );
  }

  #hasChecksum(index: number, { checksum }: PageRef): boolean {
    const entry = this.#entries[index];
    return !!checksum && !!entry && checksumOf(entry) === checksum;
  }

  /** The likeliest first. */
  *#candidates(ref: PageRef): Generator<number> {
    // The usual case, which spares a large item the table of names.
    const there = this.#entries[ref.pageIndex];
    if (there && (there.name === ref.pageName || ref.pageName === '')) yield ref.pageIndex;
    yield* this.#alikePages(ref);
    for (const shift of this.#shifts)
      if (this.#entries[ref.pageIndex + shift]) yield ref.pageIndex + shift;
    const reach = this.#entries[0]?.part ? NEARBY.document : NEARBY.files;
    const centre = Math.min(ref.pageIndex, this.#entries.length - 1);
    for (let distance = 0; distance <= reach; distance++)
      yield* [centre - distance, centre + distance].filter((index) => this.#entries[index]);
  }

  #alikePages({ pageName, pageIndex, size, checksum }: PageRef): number[] {
    const distance = (index: number): number =>
      this.#entries[index]?.name === pageName ? -1 : Math.abs(index - pageIndex);
    const nearest = (indexes: number[]): number[] =>
      indexes.toSorted((a, b) => distance(a) - distance(b)).slice(0, MAX_ALIKE);
    // Among thousands of photos many share a size by chance. With another name and other bytes, it is just that.
    const mayBeSame = (index: number): boolean => {
      const entry = this.#entries[index];
      return !checksum || !entry || (checksumOf(entry) ?? checksum) === checksum;
    };
    return [
      ...nearest(this.#indexesBy(baseName(pageName))),
      ...nearest(this.#indexesBy(size ?? -1)).filter(mayBeSame),
    ];
  }

  #indexesBy(nameOrSize: string | number): number[] {
    if (!this.#alike) {
      const indexes = [...this.#entries.keys()];
      this.#alike = new Map<string | number, number[]>([
        ...Map.groupBy(indexes, (index) => baseName(this.#entries[index]?.name ?? '')),
        ...Map.groupBy(indexes, (index) => this.#entries[index]?.size ?? 0),
      ]);
    }
    return this.#alike.get(nameOrSize) ?? [];
  }

  #known(index: number): string | undefined {
    const entry = this.#entries[index];
    const hash = this.#hashes.get(index) ?? (entry && this.#parts.cache.fact(keyOf(entry)));
    if (hash) this.#hashes.set(index, hash);
    return hash;
  }
}

function keyOf(entry: Entry): string {
  return `${pictureId(entry)}/hash`;
}
