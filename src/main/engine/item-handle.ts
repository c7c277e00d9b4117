/** An open item, as hosts see it. Its index, its pictures and its text stay behind this. */
import type { Cause } from '../../shared/causes.ts';
import type { SaveOptions } from '../../shared/contract/export.ts';
import type { PageAddress } from '../../shared/contract/urls.ts';
import type {
  Bookmark,
  ItemSummary,
  ItemView,
  PageDetails,
  PageEntry,
  PageShape,
  Size,
  Spot,
} from '../../shared/model/item.ts';
import type { Rect } from '../../shared/model/regions.ts';
import type { Hit, PageText, TextStatus } from '../../shared/text/model.ts';
import type { Query } from '../../shared/text/search.ts';
import type { Entry } from '../containers/container.ts';
import type { Finish, JobOutput, Picture } from '../imaging/jobs.ts';
import type { Blank } from '../imaging/positions/blanks.ts';
import type { Item } from '../items/item.ts';
import { SaveJob } from './export/save-job.ts';
import { readOnlyHandlers } from './handlers/pages.ts';
import type { LoadedItem } from './item/loaded-item.ts';
import type { ExportOptions } from './pages/page-images.ts';
import type { Urgency } from './pages/priorities.ts';
import type { Language } from './text/languages.ts';

type FindPage = (item: string, index: number) => Promise<{ loaded: ItemHandle; index: number }>;

/** What the user has made of an item. */
interface Saved {
  position: Spot | undefined;
  isFinished: boolean;
  bookmarks: Bookmark[];
  view: ItemView;
}

/** An index counts the item's pages and then its films. */
export class ItemHandle {
  readonly id: string;
  readonly item: Item;
  readonly #loaded: LoadedItem;

  constructor(loaded: LoadedItem) {
    this.id = loaded.id;
    this.item = loaded.item;
    this.#loaded = loaded;
  }

  /** The window's calls that only read pages, for a host that finds the pages itself. */
  static readOnlyHandlers(findPage: FindPage): ReturnType<typeof readOnlyHandlers> {
    return readOnlyHandlers(async (item, asked) => {
      const { loaded, index } = await findPage(item, asked);
      return { loaded: loaded.#loaded, index };
    });
  }

  get filmsAfter(): ItemSummary['filmsAfter'] {
    return this.#loaded.filmsAfter;
  }

  saved(): Saved {
    const { userData } = this.#loaded;
    return {
      position: userData.position(),
      isFinished: userData.marks.read('finished').length > 0,
      bookmarks: userData.bookmarks(),
      view: userData.view(),
    };
  }

  /** Those of its text too. */
  warnings(): Cause[] {
    return [...this.item.warnings, ...this.textStatus().warnings];
  }

  saving(
    indexes: readonly number[],
    onProgress: (done: number) => void,
    options?: SaveOptions,
    summary?: ItemSummary,
  ): SaveJob {
    return new SaveJob(this.#loaded, indexes, onProgress, options, summary);
  }

  /** Some of its pictures as an album of their own. */
  selection(indexes: readonly number[], title?: string): Promise<Item> {
    return this.#loaded.selection(indexes, title);
  }

  /** For a list, which has no pages but those that are asked for. */
  get listLength(): number | undefined {
    return this.#loaded.list?.length;
  }

  // Pages

  /** In a list, `entry` says how to read a picture only after this. */
  async reach(index: number): Promise<void> {
    await this.#loaded.index.reach(index);
  }

  entry(index: number): Entry {
    return this.#loaded.index.entry(index);
  }

  /** Its pages without its films, as far as they have been measured. */
  entries(): PageEntry[] {
    return this.#loaded.entries();
  }

  briefEntries(): (string | PageEntry)[] {
    return this.#loaded.briefEntries();
  }

  shape(index: number): Promise<PageShape> {
    return this.#loaded.index.shape(index);
  }

  details(index: number): Promise<PageDetails> {
    return this.#loaded.details(index);
  }

  forEachPage(visit: (index: number) => Promise<void>, { andFilms = false } = {}): Promise<void> {
    return this.#loaded.forEachPage(visit, { andFilms });
  }

  measureAll({ urgency, andFilms }: { urgency?: Urgency; andFilms?: boolean } = {}): Promise<void> {
    const measure = async (index: number): Promise<void> =>
      void (await this.#loaded.index.shape(index, urgency));
    return this.forEachPage(measure, { andFilms });
  }

  measureInBackground(): void {
    this.#loaded.measureInBackground();
  }

  /** Whether some page's file was out of reach, which may pass. */
  get hasMissingPages(): boolean {
    return this.#loaded.index.missing.ageMs > 0;
  }

  // Pictures and films

  render(address: Exclude<PageAddress, { kind: 'preview' }>): Promise<Picture> {
    return this.#loaded.render(address);
  }

  preview(index: number): Picture | undefined {
    return this.#loaded.images.preview(index);
  }

  export(index: number, options: ExportOptions): Promise<Picture> {
    return this.#loaded.images.export(index, options);
  }

  /** As `export`, through the cache. */
  rendition(index: number, options: ExportOptions): Promise<Picture> {
    return this.#loaded.images.rendition(index, options);
  }

  region(index: number, rect: Rect, size: Size, finish: Finish): Promise<Picture> {
    return this.#loaded.regions.render(index, rect, size, finish);
  }

  identify(index: number): Promise<JobOutput<'identify'>> {
    return this.#loaded.images.identify(index);
  }

  /** Stores a page's metadata and thumbnail. */
  addToIndex(index: number): Promise<void> {
    return this.#loaded.images.ensureIndexed(index);
  }

  /** Placed where a player can seek in it. Nothing is unpacked until it is read. */
  film(index: number): Promise<Entry> {
    return this.#loaded.films.seekable(index);
  }

  // Positions

  get hidesPositions(): boolean {
    return this.#loaded.positions.areHidden;
  }

  /** The bytes of a file that must not be sent. */
  blanksOf(entry: Entry): Promise<Blank[]> {
    return this.#loaded.positions.blanksOf(entry);
  }

  /** Whether the item's own archive may be sent as it is. */
  clearsArchive(archive: Entry): Promise<boolean> {
    return this.#loaded.positions.clearsArchive(archive, this.item.allFiles);
  }

  // Text

  async readText({ thoroughly = false } = {}): Promise<void> {
    await (thoroughly ? this.#loaded.text.readThoroughly() : this.#loaded.text.read());
  }

  textStatus(): TextStatus {
    return this.#loaded.text.status();
  }

  /** With the boxes as OCR gave them, so the page need not be measured. */
  storedText(index: number): PageText | undefined {
    return this.#loaded.text.page(index);
  }

  pageText(index: number): Promise<PageText | null> {
    return this.#loaded.search.pageText(index);
  }

  /** Returns how many pages have text in the end. */
  recognise(language: Language, processes: number, signal: AbortSignal): Promise<number> {
    signal.addEventListener('abort', () => this.#loaded.text.stopRecognising());
    return this.#loaded.text.recognise(language, 0, processes);
  }

  /** Reads the pages' headers for their captions, unless it is a book. */
  async readCaptions(options?: Parameters<ItemHandle['measureAll']>[0]): Promise<void> {
    if (this.#loaded.descriptions.exist) await this.measureAll(options);
  }

  /** What is said about each page, as far as it has been read. A book has none. */
  async descriptions(): Promise<{ texts: string[]; tokens: string[] }> {
    const { descriptions } = this.#loaded;
    const tokens = descriptions.exist ? await descriptions.tokens() : [];
    return { texts: await Promise.all(tokens.map((_, at) => descriptions.text(at))), tokens };
  }

  /** The pages that match, by their text or their description. */
  search(query: Query): Promise<number[]> {
    return this.#loaded.search.pages(query);
  }

  searchText(query: Query): number[] {
    return this.#loaded.text.search(query);
  }

  hit(index: number, query: Query): Promise<Hit> {
    return this.#loaded.search.hit(index, query);
  }
}
