import type { IndexedShape } from '../../../shared/contract/pages.ts';
import { isCancellation, toFailure, ZipleafError } from '../../../shared/errors.ts';
import { isFilmName } from '../../../shared/model/films.ts';
import type { PageMetadata, PageShape, Problem } from '../../../shared/model/item.ts';
import type { Entry } from '../../containers/container.ts';
import { ifUnchanged } from '../../containers/file-entry.ts';
import { isSeekable, whenUnpacked } from '../../containers/read.ts';
import type { DecoderPool } from '../../imaging/decoder-pool.ts';
import type { JobOutput } from '../../imaging/jobs.ts';
import type { Page } from '../../items/item.ts';
import { isFaultOfFile } from '../../processes/process-pool.ts';
import type { ListPages } from './list-pages.ts';
import { MissingPages } from './missing-pages.ts';
import type { PageRecord, PageStore } from './page-store.ts';
import { type PagePriorities, SharedJobs, type Urgency } from './priorities.ts';

const FLUSH_MS = 200;
const MAX_QUICK_FILM_BYTES = 8 * 2 ** 20;
export const NO_METADATA: PageMetadata = { taken: null, exif: {}, iptc: {} };
const PROBLEMS: readonly string[] = ['damaged', 'too-large', 'unsupported'] satisfies Problem[];

export interface PageIndexParts {
  pages: Page[] | ListPages;
  /** Absent for an item that is not kept in the library. */
  store: PageStore | undefined;
  pool: DecoderPool;
  priorities: PagePriorities;
  onShapes: (shapes: IndexedShape[]) => void;
  onWarning: (error: unknown) => void;
}

/** A compressed film may have to be unpacked to its end, where its index is. */
export function isSlowToMeasure(entry: Entry): boolean {
  return isFilmName(entry.name) && entry.size > MAX_QUICK_FILM_BYTES && !isSeekable(entry);
}

function problemOf(error: unknown): Pick<PageShape, 'problem' | 'reason'> {
  const { code, cause } = toFailure(error);
  return { problem: PROBLEMS.includes(code) ? (code as Problem) : 'damaged', reason: cause };
}

/** The sizes and metadata of one item's pages: from the index if it has them, else measured. */
export class PageIndex {
  readonly #parts: PageIndexParts;
  readonly #hasFilms: boolean;
  readonly #shapes: (PageShape | undefined)[];
  /** The pages that were measured once, and whose files have changed since. */
  readonly changed: number[] = [];
  readonly #jobs: SharedJobs<PageShape>;
  readonly #unsaved = new Map<Entry, PageRecord>();
  readonly missing = new MissingPages((index) => this.#measureAgain(index));
  #unannounced: IndexedShape[] = [];
  #flushTimer: NodeJS.Timeout | undefined;

  constructor(parts: PageIndexParts) {
    this.#parts = parts;
    const { pages, store } = parts;
    const entries = Array.isArray(pages) ? pages.map(({ entry }) => entry) : [];
    this.#hasFilms = Array.isArray(pages)
      ? isFilmName(entries.at(-1)?.name)
      : !!pages.list.filmsAfter;
    this.#shapes = (store?.reconcile(entries, this.#hasFilms) ?? []).map((shape, index) => {
      if (shape !== 'changed') return shape;
      this.changed.push(index);
      return undefined;
    });
    this.#jobs = new SharedJobs(parts.priorities);
  }

  entry(index: number): Entry {
    const { pages } = this.#parts;
    const entry = index >= 0 && pages.at(index)?.entry;
    if (entry) return entry;
    const count = pages.length;
    throw new ZipleafError('not-found', { key: 'noSuchPage', number: index + 1, last: count });
  }

  known(index: number): PageShape | undefined {
    const { pages } = this.#parts;
    const listed = Array.isArray(pages) ? undefined : pages.shape(index);
    return listed?.problem ? listed : (this.#shapes[index] ?? listed);
  }

  /** In a list, a page's entry can be read only after this. Undefined if there is nothing to wait for. */
  reach(index: number): Promise<void> | undefined {
    const { pages } = this.#parts;
    return Array.isArray(pages) ? undefined : pages.reach(index);
  }

  /** The entry to read a page's bytes from. It fails for a picture of a list that is out of reach. */
  async source(index: number): Promise<Entry> {
    await this.reach(index);
    const [{ pages }, entry] = [this.#parts, this.entry(index)];
    const reason = Array.isArray(pages) ? null : pages.shape(index)?.reason;
    if (reason) throw new ZipleafError('unreadable', reason, entry.name);
    return entry;
  }

  /** Whether a list has such a picture, and it can be read without listing its item. */
  isAtHand(index: number): boolean {
    const { pages } = this.#parts;
    return !Array.isArray(pages) && !!pages.fileAt(index)?.stored?.location;
  }

  async shape(index: number, urgency: Urgency = 'asked'): Promise<PageShape> {
    const reaching = this.reach(index);
    if (reaching) await reaching;
    return this.known(index) ?? this.#measure(index, urgency);
  }

  #measure(index: number, urgency: Urgency): Promise<PageShape> {
    const entry = this.entry(index);
    const measure = async (rank: () => number | null): Promise<PageShape> => {
      const unpacking = whenUnpacked(entry);
      try {
        if (unpacking) await unpacking;
        const measuring = this.#parts.pool.run('measure', { source: entry }, rank);
        return this.record(index, await ifUnchanged(entry, measuring), entry);
      } catch (error) {
        if (isCancellation(error)) throw error;
        this.missing.add(index, entry, error);
        const shape = { width: null, height: null, ...problemOf(error) };
        // Unpacking may have stopped short for a passing reason, such as a full disk.
        if (isFaultOfFile(error) && !unpacking)
          this.#unsaved.set(entry, { ...shape, ...NO_METADATA });
        return this.#updateShape(index, shape);
      }
    };
    const request = { work: 'measure', index, urgency, isSlow: isSlowToMeasure(entry) } as const;
    return this.#jobs.run(index, request, measure);
  }

  record(
    index: number,
    { width, height, motion, ...metadata }: JobOutput<'measure'>,
    entry = this.entry(index),
  ): PageShape {
    const shape = { width, height, problem: null, reason: null, ...(motion && { motion }) };
    this.#unsaved.set(entry, { ...shape, ...metadata });
    const time = { taken: metadata.taken, utcOffset: metadata.utcOffset };
    return this.#updateShape(index, this.#hasFilms ? { ...shape, time } : shape);
  }

  async metadata(index: number): Promise<PageMetadata> {
    const { problem } = await this.shape(index);
    const entry = this.entry(index);
    const find = (): PageMetadata | undefined =>
      this.#unsaved.get(entry) ?? this.#parts.store?.metadata(entry);
    let found = find();
    if (!found && !problem) {
      // A list stores none, or its row has gone: dropped by another process, or lost with a damaged index.
      await this.#measure(index, 'asked');
      found = find();
    }
    const { taken, utcOffset, exif, iptc } = found ?? NO_METADATA;
    return { taken, utcOffset, exif, iptc };
  }

  /** Records, until the item is opened again, that a page's pixels could not be decoded. */
  markFailed(index: number, error: unknown): void {
    this.missing.add(index, this.entry(index), error);
    this.#updateShape(index, {
      width: null,
      height: null,
      ...this.known(index),
      ...problemOf(error),
    });
  }

  /** Reports the new sizes to the interface, and stores them in one short transaction. */
  flush(): void {
    clearTimeout(this.#flushTimer);
    this.#flushTimer = undefined;
    const { store, onShapes, onWarning } = this.#parts;
    if (this.#unannounced.length > 0) onShapes(this.#unannounced);
    this.#unannounced = [];
    if (!store || this.#unsaved.size === 0) return;
    try {
      if (store.save(this.#unsaved)) this.#unsaved.clear();
    } catch (error) {
      onWarning(error);
    }
  }

  #measureAgain(index: number): void {
    this.#shapes[index] = undefined;
    // If the queue has no room for it now, it is measured when it is next in view.
    this.shape(index).catch(() => undefined);
  }

  #updateShape(index: number, shape: PageShape): PageShape {
    this.#shapes[index] = shape;
    this.#unannounced.push({ index, ...shape });
    this.#flushTimer ??= setTimeout(() => this.flush(), FLUSH_MS);
    return shape;
  }
}
