import { LRUCache } from 'lru-cache';
import type { ExifGroups } from '../../../shared/model/item.ts';
import type { Entry } from '../../containers/container.ts';
import { hasChanged, ifUnchanged } from '../../containers/file-entry.ts';
import type { DecoderPool } from '../../imaging/decoder-pool.ts';
import { type Blank, blanked } from '../../imaging/positions/blanks.ts';
import { PositionStuck } from '../../imaging/positions/stuck.ts';
import { RANK } from '../../processes/priority-queue.ts';
import { pictureId } from '../ids.ts';

/** A few megabytes. A photo has about a dozen. */
const MAX_KEPT_BLANKS = 100_000;
/** GeoTIFF's, and those that hold XMP or a maker's own tags. */
const POSITION_TAG = /^(?:GPS|Model(?:TiePoint|Transform)|ApplicationNotes|MakerNote|\d+$)/i;

/**
 * Keeps exact positions out of all that one open item gives: its details, its pictures, and its
 * files. While they are not hidden, it changes nothing and costs nothing.
 */
export class PagePositions {
  areHidden = false;
  readonly #pool: DecoderPool;
  /** A player asks for a film in many ranges. */
  readonly #found = new LRUCache<string, { blanks: Blank[] | null }, Entry>({
    maxSize: MAX_KEPT_BLANKS,
    sizeCalculation: ({ blanks }) => Math.min(MAX_KEPT_BLANKS, 1 + (blanks?.length ?? 0)),
    ignoreFetchAbort: true,
    fetchMethod: (_key, _stale, { context: source }) =>
      ifUnchanged(
        source,
        this.#pool.run('positions', { source }, () => RANK.unreported),
      ),
  });
  readonly #cleanArchives = new Set<string>();

  constructor(pool: DecoderPool) {
    this.#pool = pool;
  }

  /** One that hides them for a single job, while the window goes on showing them. */
  hiding(): PagePositions {
    return Object.assign(new PagePositions(this.#pool), { areHidden: true });
  }

  /** What to overwrite in a file as it is sent. */
  async blanksOf(entry: Entry): Promise<Blank[]> {
    if (!this.areHidden || this.#cleanArchives.has(pictureId(entry))) return [];
    const blanks = await this.#search(entry);
    if (!blanks) throw new PositionStuck(entry.name);
    return blanks;
  }

  /** Whether it may be sent whole. `blanksOf` lets an archive through only after this has. */
  async clearsArchive(archive: Entry, files: readonly Entry[] = []): Promise<boolean> {
    const id = pictureId(archive);
    if (!this.areHidden || this.#cleanArchives.has(id)) return true;
    if (!files[0] || (await hasChanged(files[0]))) return false;
    const rest = files.values();
    let isClean = true;
    const searchRest = async (): Promise<void> => {
      for (const file of rest) {
        // One that cannot be read may hold anything.
        const blanks = await this.#search(file).catch(() => null);
        if (blanks?.length !== 0) isClean = false;
        if (!isClean) return;
      }
    };
    await Promise.all(Array.from({ length: this.#pool.size }, searchRest));
    if (isClean) this.#cleanArchives.add(id);
    return isClean;
  }

  async cleaned(bytes: Buffer): Promise<Buffer> {
    if (!this.areHidden) return bytes;
    const blanks = await (await import('../../imaging/positions/find.ts')).blanksIn(bytes);
    if (!blanks) throw new PositionStuck();
    return blanked(bytes, blanks);
  }

  exif(groups: ExifGroups): ExifGroups {
    if (!this.areHidden) return groups;
    const kept = (tags: ExifGroups['exif']): ExifGroups['exif'] =>
      tags && Object.fromEntries(Object.entries(tags).filter(([name]) => !POSITION_TAG.test(name)));
    return { ifd0: kept(groups.ifd0), exif: kept(groups.exif) };
  }

  async #search(entry: Entry): Promise<Blank[] | null> {
    return (await this.#found.forceFetch(pictureId(entry), { context: entry })).blanks;
  }
}
