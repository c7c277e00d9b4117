import { toFailure, withFileName, ZipleafError } from '../../../shared/errors.ts';
import { reasonOf, type Size, sizeOf } from '../../../shared/model/item.ts';
import {
  areaOf,
  isHuge,
  type Rect,
  rectOf,
  type ScaledRegion,
  scaleRect,
  type Tile,
} from '../../../shared/model/regions.ts';
import { ifUnchanged } from '../../containers/file-entry.ts';
import { whenUnpacked } from '../../containers/read.ts';
import type { DecoderPool } from '../../imaging/decoder-pool.ts';
import type { Finish, Picture } from '../../imaging/jobs.ts';
import type { PageIndex } from './page-index.ts';
import { type PagePriorities, SharedJobs } from './priorities.ts';
import type { Pyramids } from './pyramids.ts';

export const MAX_REGION_PIXELS = 4096 ** 2;
/** Of the page at the scale that is asked for. PDFium's coordinates are exact up to here. */
const MAX_SCALED_SIDE = 2 ** 24;

export interface PageRegionsParts {
  index: PageIndex;
  pool: DecoderPool;
  pyramids: Pyramids;
  priorities: PagePriorities;
  isEncrypted: boolean;
}

function scaledRegion(page: Size, rect: Rect, { width, height }: Size): ScaledRegion {
  const whole = {
    width: Math.round((page.width * width) / rect.width),
    height: Math.round((page.height * height) / rect.height),
  };
  const scaled = scaleRect(rect, page, whole);
  const [left, top] = [Math.round(scaled.left), Math.round(scaled.top)];
  // Rounding may push it out by a pixel.
  const isInside =
    Math.min(left, top, whole.width + 1 - left - width, whole.height + 1 - top - height) >= 0;
  if (!isInside || !(Math.min(width, height) >= 1) || whole.width < width || whole.height < height)
    throw new ZipleafError('bad-request', { key: 'regionOutside' });
  if (
    areaOf({ width, height }) > MAX_REGION_PIXELS ||
    Math.max(whole.width, whole.height) > MAX_SCALED_SIDE
  )
    throw new ZipleafError('too-large', { key: 'regionTooLarge' });
  return {
    ...{ whole, width, height },
    left: Math.min(left, whole.width - width),
    top: Math.min(top, whole.height - height),
  };
}

/** Parts of one item's pages, at any scale. A failure here never marks a page as bad. */
export class PageRegions {
  readonly #parts: PageRegionsParts;
  readonly #jobs: SharedJobs<Picture>;

  constructor(parts: PageRegionsParts) {
    this.#parts = parts;
    this.#jobs = new SharedJobs(parts.priorities);
  }

  /**
   * A rectangle of the upright page, in the page's own pixels or fractions of them, scaled to `size`.
   * It waits if the picture must first be prepared.
   */
  async render(index: number, rect: Rect, size: Size, finish?: Finish): Promise<Picture> {
    const page = await this.#sizeOf(index);
    try {
      const region = scaledRegion(page, rect, size);
      const request = { work: 'page', index, urgency: 'asked' } as const;
      return await this.#jobs.run(JSON.stringify([index, region, finish]), request, (rank) =>
        this.#render(index, page, { region, finish }, rank),
      );
    } catch (error) {
      throw withFileName(this.#parts.index.entry(index).name, error);
    }
  }

  async tile(index: number, tile: Tile): Promise<Picture> {
    const rect = rectOf(tile);
    return this.render(index, scaleRect(rect, tile.whole, await this.#sizeOf(index)), rect);
  }

  preparation(index: number): number | null {
    return this.#parts.pyramids.progress(this.#parts.index.entry(index));
  }

  async #sizeOf(index: number): Promise<Size> {
    const shape = await this.#parts.index.shape(index);
    const size = sizeOf(shape);
    if (size && !shape.problem) return size;
    const { name } = this.#parts.index.entry(index);
    throw new ZipleafError(shape.problem ?? 'damaged', reasonOf(shape), name);
  }

  async #render(
    index: number,
    size: Size,
    wanted: { region: ScaledRegion; finish?: Finish },
    rank: () => number | null,
  ): Promise<Picture> {
    const { pool, pyramids, isEncrypted } = this.#parts;
    const source = this.#parts.index.entry(index);
    // Regions come by the dozen.
    pool.warmUp();
    await whenUnpacked(source);
    const isWanted = (): boolean => rank() !== null;
    let pyramid = pyramids.find(source);
    for (;;) {
      const input = { source, ...wanted, pyramid, mayDecodeWhole: !isHuge(size) };
      const result = await ifUnchanged(source, pool.run('region', input, rank)).catch(
        (error: unknown) => {
          // The cache folder may be emptied at any time. The next request prepares the picture again.
          if (pyramid && toFailure(error).code === 'not-found') pyramids.forget(source);
          throw error;
        },
      );
      if ('bytes' in result) return result;
      pyramid = await pyramids.make({ source, size: result.size ?? size, isEncrypted, isWanted });
    }
  }
}
