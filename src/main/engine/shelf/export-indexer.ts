/** Puts an export on the shelf when one of its parts is opened, and reads its photos while they are looked at. */
import { isCancellation, toFailure } from '../../../shared/errors.ts';
import { exportKey } from '../../../shared/files/part-names.ts';
import type { ScanProgress } from '../../../shared/model/shelf.ts';
import { exportParts, partEntries } from '../../items/export-parts.ts';
import type { Connection } from '../db/connection.ts';
import type { ItemStore } from '../item/item-store.ts';
import { photoStamp } from './photo-indexer.ts';
import type { ShelfIndexer } from './shelf-indexer.ts';

export interface ExportIndexerParts {
  db: Connection;
  items: ItemStore;
  indexer: ShelfIndexer;
  onChange: () => void;
  onProgress: (progress: ScanProgress | null) => void;
  /** One part cannot be read. */
  onFailure: (error: unknown) => void;
  onWarning: (error: unknown) => void;
}

export class ExportIndexer {
  readonly #parts: ExportIndexerParts;
  /** By `exportKey`, for each export that is being read: whether it has photos to show. */
  readonly #hasPhotos = new Map<string | undefined, Promise<void>>();
  #isClosed = false;

  constructor(parts: ExportIndexerParts) {
    this.#parts = parts;
  }

  /** Resolves once it has photos to show, or else when all of it has been read. */
  async add(opened: string): Promise<void> {
    const { items, indexer, onWarning } = this.#parts;
    const key = exportKey(opened);
    const [paths, stamp] = await Promise.all([exportParts(opened), photoStamp(opened)]);
    if ((await partEntries([opened])).length === 0) return;
    const read = indexer.stale.readAlbums().filter((row) => paths.includes(row.path));
    if (read[0]) items.shelve(read[0].id, read[0].identity, true);

    if (!this.#hasPhotos.has(key)) {
      const current = new Set(read.filter((row) => row.stamp === stamp).map(({ path }) => path));
      const unread = [...new Set([opened, ...paths])].filter((path) => !current.has(path));
      const { promise, resolve } = Promise.withResolvers<void>();
      this.#hasPhotos.set(key, promise);
      void this.#read(unread, stamp, this.#hasAny(paths) ? undefined : resolve)
        .catch(onWarning)
        .finally(() => {
          this.#hasPhotos.delete(key);
          resolve();
        });
    }
    if (!this.#hasAny(paths)) await this.#hasPhotos.get(key);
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

  async #read(paths: readonly string[], stamp: string, onFirstPhotos?: () => void): Promise<void> {
    const { indexer, onChange, onProgress } = this.#parts;
    let [isOpened, isWaitedFor] = [false, Boolean(onFirstPhotos)];
    const onPhotos = (): void => {
      isWaitedFor = false;
      onFirstPhotos?.();
    };
    try {
      for (const [done, path] of paths.entries()) {
        if (this.#isClosed) return;
        onProgress({ stage: 'indexing', done, total: paths.length });
        try {
          await indexer.addPart(path, {
            stamp,
            isOpened: !isOpened,
            onFirstPhotos: isWaitedFor ? onPhotos : undefined,
          });
          isOpened = true;
          onChange();
        } catch (error) {
          // It has been removed or erased meanwhile.
          if (isCancellation(error)) return;
          // It is usual for a part to hold only sidecars.
          if (toFailure(error).code !== 'no-pages') this.#parts.onFailure(error);
        }
      }
      await indexer.finish();
    } finally {
      onProgress(null);
    }
  }
}
