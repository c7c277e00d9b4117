/** Puts an export on the shelf when one of its parts is opened, and reads its photos while they are looked at. */
import { cancelled, isCancellation, toFailure } from '../../../shared/errors.ts';
import { exportKey } from '../../../shared/files/part-names.ts';
import type { ScanProgress } from '../../../shared/model/shelf.ts';
import { exportParts, partEntries } from '../../items/export-parts.ts';
import type { Connection } from '../db/connection.ts';
import type { ItemStore } from '../item/item-store.ts';
import { photoStamp } from './photo-indexer.ts';
import type { PartIndexing, ShelfIndexer } from './shelf-indexer.ts';

export interface ExportIndexerParts {
  db: Connection;
  items: ItemStore;
  indexer: ShelfIndexer;
  /** Of the items on the shelf that no added folder accounts for. */
  loosePaths: () => string[];
  isOffline: (path: string) => boolean;
  onChange: () => void;
  onProgress: (progress: ScanProgress | null) => void;
  /** One part cannot be read. */
  onFailure: (error: unknown) => void;
  onWarning: (error: unknown) => void;
}

interface Reading {
  hasPhotos: Promise<void>;
  done: Promise<void>;
  stopper: AbortController;
}

export class ExportIndexer {
  readonly #parts: ExportIndexerParts;
  /** By `exportKey`. */
  readonly #readings = new Map<string | undefined, Reading>();
  /** The stamps of those that were read to their end in this run. A part with no pictures leaves no other trace. */
  readonly #finished = new Set<string>();
  #isClosed = false;

  constructor(parts: ExportIndexerParts) {
    this.#parts = parts;
  }

  /** Resolves once it has photos to show. With `isWhole`, or if it has none, it resolves when all has been read. */
  async add(opened: string, isWhole = false): Promise<void> {
    const { items, indexer } = this.#parts;
    const [paths, stamp] = await Promise.all([exportParts(opened), photoStamp(opened)]);
    if ((await partEntries([opened])).length === 0) return;
    const read = indexer.stale.readAlbums().filter((row) => paths.includes(row.path));
    if (read[0]) items.shelve(read[0].id, read[0].identity, true);
    // Or the shelf would take some of its parts from a copy in another folder.
    for (const { id } of read) items.keep(id, Date.now());

    const current = new Set(read.filter((row) => row.stamp === stamp).map(({ path }) => path));
    const unread = [...new Set([opened, ...paths])].filter((path) => !current.has(path));
    const isWaitedFor = !this.#hasAny(paths);
    const reading = this.#start(opened, unread, { stamp, isOpened: true }, isWaitedFor);
    if (isWhole) await reading.done;
    else if (isWaitedFor) await reading.hasPhotos;
  }

  /** Reads the parts that the shelf's exports lack: those that a quit left out, and those that have come since. */
  async resume(): Promise<void> {
    const { isOffline, loosePaths } = this.#parts;
    const shelved = (): string[] => (this.#isClosed ? [] : loosePaths());
    for (const [key, [path]] of Map.groupBy(shelved(), (each) => exportKey(each))) {
      if (!key || !path || isOffline(path)) continue;
      const [paths, stamp] = await Promise.all([exportParts(path), photoStamp(path)]);
      const now = new Set(shelved());
      const unread = paths.filter((each) => !now.has(each));
      if (unread.length > 0 && now.has(path) && !this.#finished.has(stamp))
        await this.#start(path, unread, { stamp }).done;
    }
  }

  /** Reads no further part of the exports that these paths are in. Resolves once the current ones are stored. */
  async stop(paths: readonly string[]): Promise<void> {
    const readings = paths.flatMap((path) => this.#readings.get(exportKey(path)) ?? []);
    for (const { stopper } of readings) stopper.abort(cancelled());
    await Promise.all(readings.map(({ done }) => done));
  }

  close(): void {
    this.#isClosed = true;
  }

  #hasAny(paths: readonly string[]): boolean {
    return !!this.#parts.db
      .prepare(
        `SELECT 1 FROM shelved WHERE path IN (SELECT value FROM json_each(?))
        AND EXISTS (SELECT 1 FROM photo_files WHERE item_id = shelved.id)`,
      )
      .get(JSON.stringify(paths));
  }

  /** Gives the reading of that export which is under way, if there is one. */
  #start(
    part: string,
    unread: readonly string[],
    how: Pick<PartIndexing, 'stamp' | 'isOpened'>,
    isWaitedFor = false,
  ): Reading {
    const key = exportKey(part);
    const before = this.#readings.get(key);
    if (before && !before.stopper.signal.aborted) return before;
    const { promise: hasPhotos, resolve } = Promise.withResolvers<void>();
    const stopper = new AbortController();
    const onFirstPhotos = isWaitedFor ? resolve : undefined;
    const done = this.#read(unread, { ...how, onFirstPhotos, signal: stopper.signal })
      .catch(this.#parts.onWarning)
      .finally(() => {
        if (this.#readings.get(key) === reading) this.#readings.delete(key);
        resolve();
      });
    const reading: Reading = { hasPhotos, done, stopper };
    this.#readings.set(key, reading);
    return reading;
  }

  async #read(paths: readonly string[], how: PartIndexing): Promise<void> {
    const { indexer, onChange, onProgress } = this.#parts;
    let [isFirst, isWaitedFor] = [true, Boolean(how.onFirstPhotos)];
    const onPhotos = (): void => {
      isWaitedFor = false;
      how.onFirstPhotos?.();
    };
    try {
      for (const [done, path] of paths.entries()) {
        if (this.#isClosed || how.signal.aborted) return;
        onProgress({ stage: 'indexing', done, total: paths.length });
        try {
          await indexer.addPart(path, {
            ...{ ...how, isOpened: how.isOpened && isFirst },
            onFirstPhotos: isWaitedFor ? onPhotos : undefined,
          });
          isFirst = false;
          onChange();
        } catch (error) {
          // It has been removed or erased meanwhile.
          if (isCancellation(error)) return;
          // It is usual for a part to hold only sidecars.
          if (toFailure(error).code !== 'no-pages') this.#parts.onFailure(error);
        }
      }
      this.#finished.add(how.stamp);
      await indexer.finish();
    } finally {
      onProgress(null);
    }
  }
}
