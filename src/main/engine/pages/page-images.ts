import type { Cause } from '../../../shared/causes.ts';
import {
  INDEXED_THUMBNAIL_SIZE,
  THUMBNAIL_SIZES,
  type ThumbnailSize,
} from '../../../shared/contract/urls.ts';
import { isCancellation, withFileName, ZipleafError } from '../../../shared/errors.ts';
import { sniffPicture } from '../../../shared/files/picture-format.ts';
import { isFilmName } from '../../../shared/model/films.ts';
import { type Crop, reasonOf, type Size } from '../../../shared/model/item.ts';
import type { Entry } from '../../containers/container.ts';
import { ifUnchanged } from '../../containers/file-entry.ts';
import { isQuickToRead, readHead, whenUnpacked } from '../../containers/read.ts';
import type { DecoderPool } from '../../imaging/decoder-pool.ts';
import type { JobInput, JobName, JobOutput, PdfImage, Picture } from '../../imaging/jobs.ts';
import { exifPreview } from '../../imaging/metadata/exif-preview.ts';
import { ifPositionStuck } from '../../imaging/positions/stuck.ts';
import { RANK } from '../../processes/priority-queue.ts';
import { ProcessFault } from '../../processes/process-pool.ts';
import type { Cache } from '../db/cache.ts';
import { pictureId } from '../ids.ts';
import type { PageIndex } from './page-index.ts';
import type { PagePositions } from './page-positions.ts';
import { type JobRequest, type PagePriorities, SharedJobs, type Urgency } from './priorities.ts';

/** A zoomed-in page is rarely wanted twice, and would push out many thumbnails. */
const MAX_CACHED_PAGE_BYTES = 2 * 2 ** 20;

/** Pages quicker than this are rendered even during fast paging. */
const SLOW_PAGE_MS = 200;

/** EXIF is one segment of at most 64 kB, among the first. */
const EXIF_WITHIN_BYTES = 68 * 1024;

export type ExportOptions = Omit<JobInput<'export'>, 'source'>;
type Render = (source: Entry, rank: () => number | null) => Promise<Picture>;

/** A page with a warning is drawn again each time, as the cause may have been put right. */
function isWorthCaching({ bytes, warning }: Picture): boolean {
  return !warning && bytes.length <= MAX_CACHED_PAGE_BYTES;
}

/** The largest that is cached, without making one. */
export function cachedThumbnail(cache: Cache, picture: string): Picture | undefined {
  const size = THUMBNAIL_SIZES.findLast((size) => cache.has(`${picture}/${size}`));
  return size && cache.get(`${picture}/${size}`);
}

/** The pictures of one item's pages: from the cache if it has them, else rendered. */
export class PageImages {
  readonly #index: PageIndex;
  readonly #pool: DecoderPool;
  readonly #cache: Cache;
  readonly #positions: PagePositions;
  readonly #onWarning: (warning: Cause) => void;
  readonly #jobs: SharedJobs<Picture>;
  /** Whether the last page was slow to render, as a guess for the next. */
  #arePagesSlow = false;
  #expected: { index: number; key: string; picture: Promise<Picture> } | undefined;
  /** The pages that have been drawn at some size, and so are not damaged. */
  readonly #drawn = new Set<number>();

  constructor(
    index: PageIndex,
    pool: DecoderPool,
    cache: Cache,
    priorities: PagePriorities,
    positions: PagePositions,
    onWarning: (warning: Cause) => void,
  ) {
    this.#index = index;
    this.#pool = pool;
    this.#cache = cache;
    this.#positions = positions;
    this.#onWarning = onWarning;
    this.#jobs = new SharedJobs(priorities);
  }

  preview(index: number): Picture | undefined {
    return cachedThumbnail(this.#cache, pictureId(this.#index.entry(index)));
  }

  /**
   * The camera's own preview, as a placeholder: it may be older than an edit. Null if there is none
   * at hand.
   */
  async embeddedThumbnail(index: number): Promise<string | null> {
    const entry = this.#index.entry(index);
    if (
      !/\.jpe?g$/i.test(entry.name) ||
      !isQuickToRead(entry) ||
      this.#cache.has(this.#key(index, INDEXED_THUMBNAIL_SIZE))
    )
      return null;
    const preview = await readHead(entry, EXIF_WITHIN_BYTES)
      .then(exifPreview)
      .then((bytes) => bytes && this.#positions.cleaned(bytes))
      .catch(() => null);
    return preview && `data:image/jpeg;base64,${preview.toString('base64')}`;
  }

  thumbnail(index: number, size: ThumbnailSize, urgency: Urgency = 'asked'): Promise<Picture> {
    const key = this.#key(index, size);
    return this.#obtain(key, { work: 'thumbnail', index, urgency }, async (source, rank) => {
      const picture = await this.#run('thumbnail', { source, size }, rank);
      if (picture.type.startsWith('image/')) this.#cache.put(key, picture);
      return picture;
    });
  }

  /** For a film whose first frame only a window can decode. */
  savePoster(index: number, size: ThumbnailSize, bytes: Buffer): void {
    if (this.#isFilm(index) && sniffPicture(bytes) === 'jpeg')
      this.#cache.put(this.#key(index, size), { type: 'image/jpeg', bytes });
  }

  /** The film inside a motion photo. */
  motion(index: number): Promise<Picture> {
    return this.#run('motion', { source: this.#index.entry(index) }, () => RANK.shownPage);
  }

  async ensureThumbnail(index: number, urgency: Urgency): Promise<void> {
    if (this.#isFilm(index)) return;
    const reaching = this.#index.reach(index);
    if (reaching) await reaching;
    if (this.#cache.has(this.#key(index, INDEXED_THUMBNAIL_SIZE))) return;
    await this.thumbnail(index, INDEXED_THUMBNAIL_SIZE, urgency);
  }

  /** Stores a page's size, metadata and thumbnail. A new page is read once for all three. */
  async ensureIndexed(index: number): Promise<void> {
    const source = this.#index.entry(index);
    if (!this.#index.known(index) && isQuickToRead(source)) {
      const input = { source, size: INDEXED_THUMBNAIL_SIZE };
      // After a failure, the two steps below find out whether the header or the pixels are at fault.
      const found = await this.#run('survey', input, () => RANK.unreported).catch(() => undefined);
      if (found) {
        this.#index.record(index, found.measured);
        return this.#cache.put(this.#key(index, input.size), found);
      }
    }
    await this.#index.shape(index);
    await this.ensureThumbnail(index, 'asked');
  }

  page(index: number, size: Size): Promise<Picture> {
    const key = this.#pageKey(index, size);
    const expected = this.#expected;
    // A window that is still finding its size asks for the same page at another size first.
    if (expected?.index !== index || expected.key === key) this.#expected = undefined;
    if (expected?.key === key) return expected.picture;
    const request = { work: 'page', index, urgency: 'asked', isSlow: this.#arePagesSlow } as const;
    return this.#obtain(key, request, async (source, rank) => {
      const { costly, tookMs, ...picture } = await this.#run('page', { source, size }, rank).catch(
        ifPositionStuck(() => this.#run('page', { source, size, mustEncode: true }, rank)),
      );
      this.#arePagesSlow = tookMs > SLOW_PAGE_MS;
      if (costly && isWorthCaching(picture)) this.#cache.put(key, picture);
      return picture;
    });
  }

  /** Renders a page now, for the next call of `page`, which is likely to ask for it. */
  expectPage(index: number, size: Size): void {
    const picture = this.page(index, size);
    picture.catch(() => undefined);
    this.#expected = { index, key: this.#pageKey(index, size), picture };
  }

  async margins(index: number): Promise<Crop | null> {
    const key = this.#key(index, 'margins');
    const { bytes } = await this.#obtain(
      key,
      { work: 'page', index, urgency: 'asked' },
      async (source, rank) => {
        const { crop } = await this.#run('margins', { source }, rank);
        const found = { type: 'application/json', bytes: Buffer.from(JSON.stringify(crop)) };
        this.#cache.put(key, found);
        return found;
      },
    );
    return JSON.parse(String(bytes)) as Crop | null;
  }

  async forPdf(index: number, isSmaller: boolean): Promise<PdfImage> {
    const source = await this.#index.source(index);
    const encode = (isSmaller: boolean): Promise<PdfImage> =>
      this.#run('pdf-image', { source, isSmaller }, () => RANK.unreported);
    // A smaller one is never the file's own bytes.
    return encode(isSmaller)
      .catch(ifPositionStuck(() => encode(true)))
      .catch((error: unknown) => {
        throw withFileName(source.name, error);
      });
  }

  /** What its file says, without its sidecars. */
  metadata(index: number): Promise<JobOutput<'measure'>> {
    return this.#run('measure', { source: this.#index.entry(index) }, () => RANK.unreported);
  }

  identify(index: number): Promise<JobOutput<'identify'>> {
    return this.#run('identify', { source: this.#index.entry(index) }, () => RANK.unreported);
  }

  /**
   * Like `export`, but cached and queued, for a server where many clients ask for the same picture.
   */
  rendition(index: number, options: ExportOptions): Promise<Picture> {
    const key = this.#key(index, JSON.stringify(options));
    return this.#obtain(key, { work: 'page', index, urgency: 'asked' }, async (source, rank) => {
      const picture = await this.#run('export', { source, ...options }, rank);
      if (isWorthCaching(picture)) this.#cache.put(key, picture);
      return picture;
    });
  }

  async export(index: number, options: ExportOptions): Promise<Picture> {
    await this.#index.reach(index);
    return this.#render(
      index,
      (source, rank) => this.#run('export', { source, ...options }, rank),
      () => RANK.shownPage,
    );
  }

  /** Some jobs pass on a file's own bytes, so whatever comes back is cleaned. */
  async #run<Name extends JobName>(
    name: Name,
    input: JobInput<Name> & { source: Entry },
    rank: () => number | null,
  ): Promise<JobOutput<Name>> {
    const output = await ifUnchanged(input.source, this.#pool.run(name, input, rank));
    if (!('bytes' in output)) return output;
    return { ...output, bytes: await this.#positions.cleaned(output.bytes) };
  }

  #isFilm(index: number): boolean {
    return isFilmName(this.#index.entry(index).name);
  }

  #pageKey(index: number, { width, height }: Size): string {
    return this.#key(index, `${width}x${height}`);
  }

  #key(index: number, variant: string | number): string {
    return `${pictureId(this.#index.entry(index))}/${variant}`;
  }

  async #obtain(key: string, request: JobRequest, render: Render): Promise<Picture> {
    const cached = this.#cache.get(key);
    if (cached) this.#drawn.add(request.index);
    return (
      cached ?? this.#jobs.run(key, request, (rank) => this.#render(request.index, render, rank))
    );
  }

  async #render(index: number, render: Render, rank: () => number | null): Promise<Picture> {
    const entry = this.#index.entry(index);
    const { name } = entry;
    const known = this.#index.known(index);
    // A picture that hung one decoder is not handed to the next.
    if (known?.problem) throw new ZipleafError(known.problem, reasonOf(known), name);
    try {
      // Here rather than in a decoder, whose time would run out.
      const unpacking = whenUnpacked(entry);
      if (unpacking) await unpacking;
      const picture = await render(entry, rank);
      this.#drawn.add(index);
      if (picture.warning) this.#onWarning(picture.warning);
      return picture;
    } catch (error) {
      // A film with no poster may still play.
      const isPassing =
        this.#isFilm(index) || (error instanceof ProcessFault && this.#drawn.has(index));
      if (!isCancellation(error) && !isPassing) this.#index.markFailed(index, error);
      throw withFileName(name, error);
    }
  }
}
