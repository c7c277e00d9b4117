import { stat } from 'node:fs/promises';
import { about, type Cause, inEnglish } from '../../../shared/causes.ts';
import { causeOf, toFailure } from '../../../shared/errors.ts';
import { diskPath } from '../../containers/disk-names.ts';
import type { MayRead } from '../../containers/folder.ts';
import type { Engine, OpenOptions } from '../../engine/engine.ts';
import { exportStamp } from '../../items/export-parts.ts';
import { pagesAndFilms } from '../../items/films.ts';
import type { FoundItem } from '../../items/find-items.ts';
import { forEachVolume, type Item } from '../../items/item.ts';
import { mayKeepApart, withoutNames } from '../../items/kept-apart.ts';
import { Catalog } from './catalog.ts';
import { type ServedItem, toServedItem } from './served-item.ts';
import {
  type Candidate,
  confinedTo,
  findCandidates,
  findSources,
  readableFor,
  type Source,
} from './sources.ts';
import type { Uploads } from './uploads.ts';

/** Scans are spaced so that they take a small share of the time, however large the collection. */
const MIN_SCAN_INTERVAL_MS = 5000;
const REST_PER_SCAN = 20;
const NO_NAMES: ReadonlySet<string> = new Set();

/** What a server serves. */
export interface CatalogProvider {
  /** Waits for the first listing only. */
  current: () => Promise<Catalog>;
  /** The same, with any upload that another process has taken. */
  withUploads: () => Promise<Catalog>;
}

export interface CatalogBuilderParts {
  engine: Engine;
  given: readonly string[];
  salt: string;
  how: Pick<OpenOptions, 'password' | 'encoding'>;
  uploads: Uploads | undefined;
  onWarning: (warning: Cause) => void;
}

/** With no stamp, it is listed again at the next scan. */
interface Listed {
  stamp: string | null;
  items: ServedItem[];
}

function isDjvu({ pages }: Item): boolean {
  return pages[0]?.entry.part?.format === 'djvu';
}

async function withOwnPages(
  item: Item,
  isServed: (file: string) => Promise<boolean>,
): Promise<Item> {
  const files = new Set(pagesAndFilms(item).map(({ entry }) => entry.file));
  for (const file of files) if (!(await isServed(file))) files.delete(file);
  const pages = item.pages.filter(({ entry }) => files.has(entry.file));
  const films = item.films?.filter(({ entry }) => files.has(entry.file));
  // Contents and text count pages, and would point at the wrong ones.
  const renumbered = pages.length < item.pages.length && { start: 0, contents: [], ocrFiles: [] };
  return { ...item, pages, films, openedAtPicture: false, ...renumbered };
}

/** A part of an export that arrives later may hide pictures of this one. */
async function withOtherParts(candidate: Candidate): Promise<Candidate> {
  if (candidate.stamp === null) return candidate;
  return { ...candidate, stamp: candidate.stamp + (await exportStamp(candidate.path)) };
}

/** The sources and the uploads. While it is being asked, it scans them for changes now and then. */
export class CatalogBuilder implements CatalogProvider {
  readonly #parts: CatalogBuilderParts;
  readonly #said = new Set<string>();
  #listed = new Map<string, Listed>();
  #uploaded: ServedItem[] = [];
  #catalog: Catalog;
  readonly #firstScan: Promise<void>;
  #nextScanAt = Infinity;
  sources: readonly Source[] = [];
  #mayRead = readableFor([]);

  constructor(parts: CatalogBuilderParts) {
    this.#parts = parts;
    this.#catalog = new Catalog(parts.salt, []);
    this.#firstScan = this.#scan();
  }

  async current(): Promise<Catalog> {
    await this.#firstScan;
    if (Date.now() >= this.#nextScanAt) void this.#scan();
    return this.#catalog;
  }

  async withUploads(): Promise<Catalog> {
    await this.current();
    await this.#takeUploads();
    return this.#compose();
  }

  /** Every listing for a visitor is made with this. */
  readonly mayRead: MayRead = (path) => this.#mayRead(path);

  #warn(warning: Cause): void {
    if (!this.#said.has(inEnglish(warning))) this.#parts.onWarning(warning);
    this.#said.add(inEnglish(warning));
  }

  async #takeUploads(): Promise<void> {
    this.#uploaded = (await this.#parts.uploads?.list((warning) => this.#warn(warning))) ?? [];
  }

  #compose(): Catalog {
    const all = [...[...this.#listed.values()].flatMap(({ items }) => items), ...this.#uploaded];
    const before = this.#catalog.items;
    if (all.length !== before.length || all.some(({ id }, at) => id !== before[at]?.id))
      this.#catalog = new Catalog(this.#parts.salt, all);
    return this.#catalog;
  }

  async #scan(): Promise<void> {
    const startedAt = Date.now();
    // Listing a new or changed item happens once, so that time does not delay the next scan.
    let spentOnceMs = 0;
    this.#nextScanAt = Infinity;
    try {
      const { engine, given, uploads } = this.#parts;
      this.sources = await findSources(given, (error) => this.#warn(causeOf(error)));
      this.#mayRead = readableFor(this.sources);
      const isInSources = confinedTo(this.sources);
      const listed = new Map<string, Listed>();
      const scanFolder = async (folder: string): Promise<FoundItem[]> => {
        const { items, unreadable } = await engine.findItems(folder);
        for (const { path, cause } of unreadable) this.#warn(about(path, cause));
        return items;
      };
      for (const found of await findCandidates(this.sources, scanFolder)) {
        if (uploads?.holds(found.path) || !(await isInSources(found.path))) continue;
        const candidate = await withOtherParts(found);
        const before = this.#listed.get(candidate.path);
        const isSame = before && candidate.stamp !== null && before.stamp === candidate.stamp;
        const listingFrom = Date.now();
        listed.set(candidate.path, isSame ? before : await this.#list(candidate, isInSources));
        if (candidate.stamp !== null) spentOnceMs += Date.now() - listingFrom;
      }
      this.#listed = listed;
      await this.#takeUploads();
      this.#compose();
    } catch (error) {
      this.#warn(causeOf(error));
    }
    const scanMs = Date.now() - startedAt - spentOnceMs;
    this.#nextScanAt = Date.now() + Math.max(MIN_SCAN_INTERVAL_MS, scanMs * REST_PER_SCAN);
  }

  /** The sidecars of a background listing cannot be read afterwards, so it is listed in full. */
  async #keptApart(path: string, options: OpenOptions): Promise<Set<string>> {
    const { engine } = this.#parts;
    const item = await engine.list(path, options);
    return engine.keptApart(item).finally(() => item.scratch?.release());
  }

  /** One for each volume. A volume that does not open is reported as a warning. */
  async #list(
    candidate: Candidate,
    isInSources: (file: string) => Promise<boolean>,
  ): Promise<Listed> {
    const { engine, salt, how } = this.#parts;
    const { path, asStored, owns } = candidate;
    const isOwn = async (file: string): Promise<boolean> => owns(file) && isInSources(file);
    // The files that a DjVu's index names belong to it, as an archive's other parts do.
    const confine = (item: Item): Promise<Item> =>
      withOwnPages(item, item.path === path && isDjvu(item) ? this.mayRead : isOwn);
    const items: ServedItem[] = [];
    let { stamp } = candidate;
    await forEachVolume(async (volume) => {
      const options = { ...how, asStored, volume, mayRead: this.mayRead };
      try {
        const whole = await confine(await engine.listInBackground(path, options));
        const withheld = mayKeepApart(whole) ? await this.#keptApart(path, options) : NO_NAMES;
        const item = withoutNames(whole, withheld);
        const open = async (): Promise<Item> =>
          withoutNames(await confine(await engine.list(path, options)), withheld);
        const addedAt = Math.round((await stat(diskPath(path))).mtimeMs);
        if (pagesAndFilms(item).length > 0)
          items.push(await toServedItem(item, { salt, open, addedAt }));
        return item;
      } catch (error) {
        const { code } = toFailure(error);
        // These can pass without a change to the file.
        if (code === 'unreadable' || code === 'not-found') stamp = null;
        if (!asStored || code !== 'no-pages') this.#warn(causeOf(error));
      }
    });
    return { stamp, items };
  }
}
