/** Reads an album once, for its pages' sizes, for the shelf's search and for Photos. */
import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import { cancelled } from '../../../shared/errors.ts';
import { MIB } from '../../../shared/limits.ts';
import { descriptionOf } from '../../../shared/text/descriptions.ts';
import type { Entry } from '../../containers/container.ts';
import type { DecoderPool } from '../../imaging/decoder-pool.ts';
import { exportParts, partEntries, type PartSidecars } from '../../items/export-parts.ts';
import { pagesAndFilms } from '../../items/films.ts';
import { isFromService } from '../../items/sidecars/find.ts';
import type { AlbumFinder } from '../../items/sidecars/sidecar.ts';
import type { Towns } from '../../places/towns.ts';
import { RANK } from '../../processes/priority-queue.ts';
import type { Connection } from '../db/connection.ts';
import { DescriptionStore } from '../db/description-store.ts';
import { PhotoStore } from '../db/photo-store.ts';
import { digest, pageKey } from '../ids.ts';
import type { BackgroundItem } from '../item/background-listing.ts';
import type { LoadedItem } from '../item/loaded-item.ts';
import { type Pending, PhotoReader } from './photo-reader.ts';

/** A batch is one job and one transaction, and a page that is wanted may have to wait for either. */
const BATCH = { files: 200, bytes: 24 * MIB };
/** About a screen. The first batch is no larger, so that there is soon something to show. */
const FIRST_FILES = 40;
const FIRST_BYTES = 6 * MIB;
/** With more parts than this, looking through them all for a sidecar takes too long to wait for. */
const MAX_PARTS_WAITED_FOR = 4;
/** Listing the other parts would hold up the thumbnails of those first photos. */
const FIRST_SCREEN_MS = 500;

export interface PhotoIndexerParts {
  db: Connection;
  pool: DecoderPool;
  towns: Towns;
  partSidecars: () => PartSidecars;
  whenAtRest: () => Promise<void>;
  onChange: () => void;
}

export interface PhotoIndexing {
  /** As `photoStamp` gives it, from before the item was listed. */
  stamp: string;
  /** A window is waiting for its first photos, and this is called when there are some. */
  onFirstPhotos?: () => void;
}

/** Changes with the size or the time of an album's file or folder, or of any part of its export. */
export async function photoStamp(path: string): Promise<string> {
  const parts = await exportParts(path);
  return digest(
    ...(await partEntries(parts.length > 0 ? parts : [path])).map(({ stamp }) => stamp),
  );
}

function* batchesOf(
  pending: readonly Pending[],
  startsSmall: boolean,
): Generator<Pending[], undefined> {
  let [batch, bytes] = [[] as Pending[], 0];
  let most = startsSmall ? { files: FIRST_FILES, bytes: FIRST_BYTES } : BATCH;
  for (const each of pending) {
    bytes += each.page.entry.size;
    if (batch.push(each) < most.files && bytes < most.bytes) continue;
    yield batch;
    [batch, bytes, most] = [[], 0, BATCH];
  }
  if (batch.length > 0) yield batch;
}

function keyOf({ name, stamp }: Pick<Entry, 'name' | 'stamp'>): string {
  return `${stamp} ${name}`;
}

export class PhotoIndexer {
  readonly #parts: PhotoIndexerParts;
  readonly #store: PhotoStore;
  readonly #reader: PhotoReader;
  #hasNewPhotos = false;

  constructor(parts: PhotoIndexerParts) {
    this.#parts = parts;
    this.#store = new PhotoStore(parts.db);
    this.#reader = new PhotoReader(parts.pool, parts.towns);
  }

  /** It reads only what it does not have, so after a quit it goes on where it was. */
  async index(
    { loaded, row }: BackgroundItem,
    { stamp, onFirstPhotos }: PhotoIndexing,
  ): Promise<void> {
    const { item } = loaded;
    const pages = pagesAndFilms(item);
    const stored = new Map(this.#store.filesOf(row).map((file) => [keyOf(file), file]));
    const { otherParts = [] } = item;
    const aboutAlbums = [...otherParts, ...item.others.filter(isFromService)];
    const shared = digest(...aboutAlbums.map(({ stamp }) => stamp));
    const [pending, moved] = [[] as Pending[], new Map<number, number>()];
    const tables = new Map<readonly Entry[], string>();
    for (const [index, page] of pages.entries()) {
      const stamps = (page.sidecars ?? []).map(({ files }) => {
        const own = tables.get(files) ?? digest(...files.map(({ stamp }) => stamp));
        if (files.length > 1) tables.set(files, own);
        return own;
      });
      const [version, before] = [
        digest(shared, ...stamps).slice(0, 12),
        stored.get(keyOf(page.entry)),
      ];
      stored.delete(keyOf(page.entry));
      // A part that is away may hold its date, or the word that it is in the trash.
      const knewMore = !!before?.version && (before.record.otherParts ?? 0) > otherParts.length;
      if (!before || (before.version !== version && !knewMore) || !loaded.index.known(index))
        pending.push({ index, page, version, before });
      else if (before.pageIndex !== index) moved.set(before.id, index);
    }

    const isWhole = await this.#read(loaded, row, pending, onFirstPhotos);
    loaded.index.flush();
    const gone = [...stored.values()].map(({ id }) => id);
    this.#store.finish(row, isWhole ? stamp : '', gone, moved);
    await this.settle();
  }

  /** Brings the photos up to date with their files. */
  async settle(): Promise<void> {
    while (this.#store.settle()) {
      this.#hasNewPhotos = true;
      this.#parts.onChange();
      await setImmediate();
    }
  }

  /** For when nothing more is to be indexed for now. */
  async finish(): Promise<void> {
    await this.settle();
    if (!this.#hasNewPhotos) return;
    this.#hasNewPhotos = false;
    for (const steps = this.#store.lendZonesAgain(); !steps.next().done;) await setImmediate();
    this.#parts.onChange();
  }

  /** Returns whether every file could be read. */
  async #read(
    loaded: LoadedItem,
    row: number,
    pending: Pending[],
    onFirstPhotos?: () => void,
  ): Promise<boolean> {
    const { whenAtRest, onChange } = this.#parts;
    const partSidecars = this.#parts.partSidecars();
    const { item } = loaded;
    if (pending.length === 0) return true;
    let isWhole = true;
    const save = async (batch: Pending[], albumsOf: AlbumFinder, rank: number): Promise<void> => {
      const files = await this.#reader.describe(loaded, batch, albumsOf, rank);
      isWhole &&= files.length === batch.length;
      if (!this.#store.save(row, files)) throw cancelled();
      this.#hasNewPhotos = true;
      onChange();
      onFirstPhotos?.();
    };

    if (onFirstPhotos && (item.otherParts?.length ?? 0) >= MAX_PARTS_WAITED_FOR) {
      const pages = pending.map(({ page }) => page);
      const described = await partSidecars.describedNearby(item, pages, FIRST_FILES);
      // Their albums may be in any part, so with no version they are read again.
      const early = pending
        .filter(({ page }) => described.has(page))
        .slice(-FIRST_FILES)
        .map((each) => ({ ...each, version: '' }));
      const [first] = batchesOf(early, true);
      if (first) await save(first, () => [], RANK.unreported).then(() => sleep(FIRST_SCREEN_MS));
    }
    const albumsOf = await partSidecars.albumsIn(item);
    const batches = batchesOf(pending, Boolean(onFirstPhotos));
    const first = onFirstPhotos && batches.next().value;
    if (first) await save(first, albumsOf, RANK.unreported);
    // Two at once, so that a decoder reads the pictures of one while the other is stored.
    const loop = async (): Promise<void> => {
      for (const batch of batches) {
        await whenAtRest();
        await save(batch, albumsOf, RANK.background);
      }
    };
    for (const result of await Promise.allSettled([loop(), loop()]))
      if (result.status === 'rejected') throw result.reason;
    return isWhole;
  }

  /** From the records, so that no sidecar is read a second time. */
  async saveDescriptions({ loaded: { item, identity }, row }: BackgroundItem): Promise<void> {
    const store = new DescriptionStore(this.#parts.db, identity);
    const records = new Map(
      this.#store.filesOf(row).map(({ pageIndex, record }) => [pageIndex, record]),
    );
    const all = pagesAndFilms(item).map(({ entry, label }, index) => {
      const { iptc = {}, town } = records.get(index) ?? {};
      return { page: pageKey(entry), index, label, text: descriptionOf(entry.name, iptc, town) };
    });
    for (let from = 0; from < all.length; from += 2 * BATCH.files) {
      store.save(all.slice(from, from + 2 * BATCH.files));
      await setImmediate();
    }
    store.truncate(all.length);
  }
}
