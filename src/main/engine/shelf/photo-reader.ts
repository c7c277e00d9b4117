/** Makes the index's records from a batch of pictures and their sidecars. */
import pLimit from 'p-limit';
import { isCancellation, ZipleafError } from '../../../shared/errors.ts';
import { exportKey } from '../../../shared/files/part-names.ts';
import type { PageMetadata, Supplement } from '../../../shared/model/item.ts';
import { localTimes } from '../../../shared/model/local-times.ts';
import { positionOf } from '../../../shared/model/place.ts';
import type { Entry } from '../../containers/container.ts';
import { hasChanged } from '../../containers/file-entry.ts';
import { isInPlace } from '../../containers/read.ts';
import type { DecoderPool } from '../../imaging/decoder-pool.ts';
import { type Page, READS_AT_ONCE } from '../../items/item.ts';
import { type AlbumFinder, readAll, statusOf } from '../../items/sidecars/sidecar.ts';
import { familyOf } from '../../items/versions.ts';
import type { Towns } from '../../places/towns.ts';
import type { PhotoRecord } from '../db/photo-record.ts';
import { PhotoStore, type StoredPhotoFile } from '../db/photo-store.ts';
import { digest, pictureId } from '../ids.ts';
import type { LoadedItem } from '../item/loaded-item.ts';
import { withSupplements } from '../pages/sidecar-metadata.ts';
import { zoneOf } from '../pages/time-zone.ts';

export interface Pending {
  index: number;
  page: Page;
  version: string;
  before?: StoredPhotoFile;
}

/** What a picture's own file says. */
interface Own extends Pick<PhotoRecord, 'width' | 'height' | 'motion'> {
  hash: string;
  metadata: PageMetadata;
  people?: string[];
}

function unlessCancelled(error: unknown): undefined {
  if (isCancellation(error)) throw error;
}

export class PhotoReader {
  readonly #pool: DecoderPool;
  readonly #towns: Towns;

  constructor(pool: DecoderPool, towns: Towns) {
    this.#pool = pool;
    this.#towns = towns;
  }

  /** Leaves out the files that cannot be read now, and may be later. */
  async describe(
    loaded: LoadedItem,
    batch: Pending[],
    albumsOf: AlbumFinder,
    rank: number,
  ): Promise<Parameters<PhotoStore['save']>[1]> {
    const inTurn = pLimit(READS_AT_ONCE);
    const [owns, supplements] = await Promise.all([
      this.#readOwn(loaded, batch, rank),
      inTurn.map(batch, ({ page }) => readAll(page.sidecars ?? [], () => undefined)),
    ]);
    const { path } = loaded.item;
    const exported = exportKey(path);
    const scope = digest(exported ?? path).slice(0, 8);
    const files = [];
    for (const [at, { index: pageIndex, page, version }] of batch.entries()) {
      const [own, sidecars = [], { name, stamp }] = [owns[at], supplements[at], page.entry];
      if (!own) continue;
      const record = await this.#recordOf(
        page.entry,
        own,
        sidecars,
        await albumsOf(name, sidecars),
      );
      record.otherParts = loaded.item.otherParts?.length;
      const family = `${scope} ${familyOf(name, exported !== undefined)}`;
      files.push({ name, stamp, pageIndex, version, family, hash: own.hash, record });
    }
    // Together, as each zone takes a while to look up.
    const placed = files.filter(({ record }) => record.time.timeZone).map(({ record }) => record);
    const times = localTimes(placed.map(({ time }) => time));
    placed.forEach((record, at) => (record.time = times[at] ?? record.time));
    return files;
  }

  async #recordOf(
    entry: Entry,
    { metadata: own, people, width, height, motion }: Own,
    sidecars: Supplement[],
    albums: string[],
  ): Promise<PhotoRecord> {
    const merged = await withSupplements(own, sidecars, entry.name, this.#towns);
    const { taken, utcOffset, exif, iptc, town } = merged;
    return {
      ...{ file: entry.file, size: entry.size, width, height, motion, iptc, town, albums },
      location: isInPlace(entry) ? entry.location : undefined,
      own: { time: { taken: own.taken, utcOffset: own.utcOffset }, people },
      time: { taken, utcOffset, ...(await zoneOf(merged)) },
      position: positionOf(exif.gps?.latitude, exif.gps?.longitude),
      people: [...new Set([...(people ?? []), ...sidecars.flatMap((each) => each.people ?? [])])],
      isFavourite: sidecars.some(({ isFavourite }) => isFavourite) || undefined,
      status: statusOf(sidecars),
    };
  }

  async #readOwn(
    { index: pages, userData }: LoadedItem,
    batch: readonly Pending[],
    rank: number,
  ): Promise<(Own | undefined)[]> {
    const owns = new Map<number, Own>();
    const read = async (files: readonly Pending[]): Promise<void> => {
      const [source, ...others] = files.map(({ page }) => page.entry);
      if (!source) return;
      const { found } = await this.#pool.run('catalogue', { source, others }, () => rank);
      for (const [file, [first]] of Map.groupBy([source, ...others], ({ file }) => file))
        if (first && (await hasChanged(first)))
          throw new ZipleafError('unreadable', { key: 'changedSinceOpened' }, file);
      for (const [at, { index }] of files.entries()) {
        if (found[at]) owns.set(index, { ...found[at], metadata: found[at] });
        if (found[at]) pages.record(index, found[at]);
      }
    };
    const unread = batch.filter(({ before, index }) => !(before && pages.known(index)));
    await read(unread.filter(({ page }) => isInPlace(page.entry))).catch(unlessCancelled);
    // Alone go those that must be unpacked, and all of a batch in which one has crashed the decoder.
    for (const each of unread) if (!owns.has(each.index)) await read([each]).catch(unlessCancelled);

    for (const { index, page, before } of batch.filter(({ index }) => !owns.has(index))) {
      const { width, height, motion } = await pages.shape(index, 'background');
      if (pages.missing.has(index)) continue;
      // One that cannot be read at all has no hash, and is shown for what it is.
      const hash =
        before?.hash ?? (await userData.hashOf(index, rank, true)) ?? pictureId(page.entry);
      const people = before?.record.own.people;
      owns.set(index, {
        width,
        height,
        motion,
        hash,
        people,
        metadata: await pages.metadata(index),
      });
    }
    return batch.map(({ index }) => owns.get(index));
  }
}
