import { stat } from 'node:fs/promises';
import { messageOf, toFailure } from '../../../shared/errors.ts';
import type { Item } from '../../items/item.ts';
import type { Library, OpenOptions } from '../../library/library.ts';
import { Edition } from './edition.ts';
import { type Plan, planItems } from './plans.ts';
import { type Publication, publish } from './publication.ts';
import { confinedTo, findSources, type Source } from './sources.ts';
import type { Uploads } from './uploads.ts';

/** Looking again takes no more than a small share of the time, however large the collection. */
const MIN_LOOK_INTERVAL_MS = 5000;
const REST_PER_LOOK = 20;

/** What a server serves. */
export interface Catalogue {
  /** Waits for the first listing only. */
  current: () => Promise<Edition>;
  /** The same, with any upload that another process has taken. */
  withUploads: () => Promise<Edition>;
}

export interface SourceCatalogueParts {
  library: Library;
  given: readonly string[];
  salt: string;
  how: Pick<OpenOptions, 'password' | 'encoding'>;
  uploads: Uploads | undefined;
  onWarning: (message: string) => void;
}

async function withOwnPages(
  item: Item,
  isServed: (file: string) => Promise<boolean>,
): Promise<Item> {
  const files = new Set(item.pages.map(({ entry }) => entry.file));
  for (const file of files) if (!(await isServed(file))) files.delete(file);
  const pages = item.pages.filter(({ entry }) => files.has(entry.file));
  // Contents and text count pages, and would point at the wrong ones.
  const renumbered = pages.length < item.pages.length && { start: 0, contents: [], ocrFiles: [] };
  return { ...item, pages, openedAtPicture: false, ...renumbered };
}

/** The sources and the uploads. While it is being asked, it looks for changes now and then. */
export class SourceCatalogue implements Catalogue {
  readonly #parts: SourceCatalogueParts;
  readonly #said = new Set<string>();
  #listed = new Map<string, { stamp: string | null; publications: Publication[] }>();
  #uploaded: Publication[] = [];
  #edition: Edition;
  readonly #firstLook: Promise<void>;
  #nextLookAt = Infinity;
  sources: readonly Source[] = [];

  constructor(parts: SourceCatalogueParts) {
    this.#parts = parts;
    this.#edition = new Edition(parts.salt, []);
    this.#firstLook = this.#look();
  }

  async current(): Promise<Edition> {
    await this.#firstLook;
    if (Date.now() >= this.#nextLookAt) void this.#look();
    return this.#edition;
  }

  async withUploads(): Promise<Edition> {
    await this.current();
    await this.#takeUploads();
    return this.#compose();
  }

  #warn(message: string): void {
    if (!this.#said.has(message)) this.#parts.onWarning(message);
    this.#said.add(message);
  }

  async #takeUploads(): Promise<void> {
    this.#uploaded = (await this.#parts.uploads?.list((message) => this.#warn(message))) ?? [];
  }

  #compose(): Edition {
    const all = [
      ...[...this.#listed.values()].flatMap(({ publications }) => publications),
      ...this.#uploaded,
    ];
    const before = this.#edition.publications;
    if (all.length !== before.length || all.some(({ id }, at) => id !== before[at]?.id))
      this.#edition = new Edition(this.#parts.salt, all);
    return this.#edition;
  }

  async #look(): Promise<void> {
    const startedAt = Date.now();
    // Listing a new or changed item is not done again, so it earns no rest.
    let spentOnceMs = 0;
    this.#nextLookAt = Infinity;
    try {
      const { given, uploads } = this.#parts;
      this.sources = await findSources(given, (error) => this.#warn(messageOf(error)));
      const isInSources = confinedTo(this.sources);
      const listed = new Map<string, { stamp: string | null; publications: Publication[] }>();
      for (const plan of await planItems(this.sources, (message) => this.#warn(message))) {
        if (uploads?.holds(plan.path)) continue;
        const before = this.#listed.get(plan.path);
        const isSame = before && plan.stamp !== null && before.stamp === plan.stamp;
        const listingFrom = Date.now();
        const publications = isSame ? before.publications : await this.#publish(plan, isInSources);
        listed.set(plan.path, { stamp: plan.stamp, publications });
        if (plan.stamp !== null) spentOnceMs += Date.now() - listingFrom;
      }
      this.#listed = listed;
      await this.#takeUploads();
      this.#compose();
    } catch (error) {
      this.#warn(messageOf(error));
    }
    const lookMs = Date.now() - startedAt - spentOnceMs;
    this.#nextLookAt = Date.now() + Math.max(MIN_LOOK_INTERVAL_MS, lookMs * REST_PER_LOOK);
  }

  /** One for each volume. One that will not open costs a warning. */
  async #publish(
    plan: Plan,
    isInSources: (file: string) => Promise<boolean>,
    volume?: string,
  ): Promise<Publication[]> {
    const { library, salt, how } = this.#parts;
    const { path, asStored, owns } = plan;
    const options = { ...how, asStored, volume };
    const trim = (item: Item): Promise<Item> =>
      withOwnPages(item, async (file) => owns(file) && (await isInSources(file)));
    try {
      const item = await trim(await library.loader.skim(path, options));
      const open = async (): Promise<Item> => trim(await library.loader.list([path], options));
      const addedAt = Math.round((await stat(path)).mtimeMs);
      const publications = item.pages.length > 0 ? [publish(item, { salt, open, addedAt })] : [];
      for (const other of volume === undefined ? item.volumes : [])
        if (other !== item.volume)
          publications.push(...(await this.#publish(plan, isInSources, other)));
      return publications;
    } catch (error) {
      if (!asStored || toFailure(error).code !== 'no-pages') this.#warn(messageOf(error));
      return [];
    }
  }
}
