/** The engine's facade. Hosts import this file and ids.ts, and nothing else of the engine. */
import type { Cause } from '../../shared/causes.ts';
import type { EngineEvent, Handlers } from '../../shared/contract/index.ts';
import type { Settings } from '../../shared/contract/settings.ts';
import type { ImageAddress } from '../../shared/contract/urls.ts';
import type { RecentItem } from '../../shared/model/item.ts';
import type { ImportReport, ShelfFolder, ShelfItem } from '../../shared/model/shelf.ts';
import { chooseLanguage } from '../../shared/strings/languages.ts';
import type { Query } from '../../shared/text/search.ts';
import type { Finish, Picture } from '../imaging/jobs.ts';
import type { Findings } from '../items/find-items.ts';
import type { Item } from '../items/item.ts';
import { Sightings } from './db/sightings.ts';
import type { SaveJob } from './export/save-job.ts';
import { createHandlers, type WindowHost } from './handlers/index.ts';
import { ItemHandle } from './item-handle.ts';
import { pathToOpen } from './item/background-listing.ts';
import type { OpenOptions } from './item/item-loader.ts';
import { cachedThumbnail } from './pages/page-images.ts';
import type { PhotoReport, PhotoRequest } from './photos/photo-library.ts';
import type { Services } from './services.ts';
import { VisitorItems } from './visitor-items.ts';
import { erasePaths } from './shelf/erase.ts';
import { exportShelf, importShelf } from './shelf/transfer.ts';
import type { Language } from './text/languages.ts';
import { LibrarySearch } from './text/library-search.ts';

export { blankedStream } from '../imaging/positions/blanks.ts';
export { ifPositionStuck } from '../imaging/positions/stuck.ts';
export { otherFile } from './item/other-files.ts';
export type { ExportOptions } from './pages/page-images.ts';
export { filmType } from './pages/page-films.ts';
export { MAX_REGION_PIXELS } from './pages/page-regions.ts';
export { createServices } from './services.ts';
export { pageSnippet } from './text/item-search.ts';
export { ENGLISH, systemModelFolders } from './text/languages.ts';
export { HITS_SHOWN } from './text/library-search.ts';
export { ItemHandle };
export type { PhotoReport };
export type { Finish, OpenOptions, Picture, SaveJob, VisitorItems, WindowHost };

export interface ChosenPhotos {
  loaded: ItemHandle;
  /** The indexes of the photos, each followed by its RAW file or its Live Photo's film. */
  files: () => number[];
  report: () => PhotoReport[];
}

export class Engine {
  readonly #services: Services;

  constructor(services: Services) {
    this.#services = services;
  }

  /** Undefined for a cover or a preview that has not been made. */
  async picture(address: ImageAddress): Promise<Picture | undefined> {
    if (address.kind === 'cover') return this.cover(address.cover);
    const loaded = this.item(address.item);
    return address.kind === 'preview' ? loaded.preview(address.index) : loaded.render(address);
  }

  /** Starts decoder processes before they are needed. */
  warmUp(decoders?: number): void {
    this.#services.pool.warmUp(decoders);
  }

  /** Returns the function that stops listening. */
  listen(listener: (event: EngineEvent) => void): () => void {
    return this.#services.listen(listener);
  }

  close(): void {
    this.#services.close();
  }

  /** Stores all that it can. If some of the user's work could not be kept anywhere, returns why. */
  flush(): Cause | undefined {
    return this.#services.storage.flush();
  }

  /** After `close`, throws if the user's work was lost, or with `all`, if any change was. */
  checkSaved(all = false): void {
    this.#services.storage.checkSaved(all);
  }

  // For a window

  handlers(host: WindowHost): Handlers {
    return createHandlers(this.#services, host);
  }

  /** An item that is open, by its id. */
  item(id: string): ItemHandle {
    return new ItemHandle(this.#services.item(id));
  }

  cover(id: string): Picture | undefined {
    return cachedThumbnail(this.#services.storage.cache, id);
  }

  recent(): RecentItem[] {
    return this.#services.shelf.recent();
  }

  settings(): Required<Settings> {
    return this.#services.settings.inForce();
  }

  saveJob(id: string): SaveJob {
    return this.#services.saveJobs.get(id);
  }

  /** Writes a file that is deleted at exit, and returns its path. */
  writeTemporary(parts: string[], bytes: AsyncIterable<Uint8Array>): Promise<string> {
    return this.#services.storage.scratch.folder.write(parts, bytes);
  }

  // For the command line

  async open(paths: readonly string[], options: OpenOptions = {}): Promise<ItemHandle> {
    return new ItemHandle(await this.#services.loader.open(paths, options));
  }

  /** Takes a language's name, or the path of a traineddata file, of which a copy is kept. */
  async language(nameOrPath: string): Promise<Language> {
    const { languages } = this.#services;
    return languages.find(/[./\\]/.test(nameOrPath) ? await languages.add(nameOrPath) : nameOrPath);
  }

  /** Adds folders to the shelf and scans them. */
  async addFolders(given: readonly string[]): Promise<ShelfFolder[]> {
    const { shelf } = this.#services;
    const added: string[] = [];
    for (const path of given) added.push(await shelf.addFolder(path));
    await shelf.scan();
    return shelf.folders().filter(({ path }) => added.includes(path));
  }

  /** Puts an item on the shelf, with every volume and its text. Returns its warnings. */
  addItem(path: string): Promise<Cause[]> {
    return this.#services.shelf.addItem(path);
  }

  forgetFolder(path: string): void {
    this.#services.shelf.forgetFolder(path);
  }

  exportShelf(): string {
    return exportShelf(this.#services.transfer);
  }

  /** Also scans the shelf, which matches the export's items with the files that are here. */
  async importShelf(path: string): Promise<ImportReport> {
    const report = await importShelf(this.#services.transfer, path);
    await this.#services.shelf.scan();
    return report;
  }

  /** Returns the number of items that were erased. */
  erase(paths: readonly string[], options: OpenOptions = {}): Promise<number> {
    return erasePaths(this.#services, paths, options);
  }

  shelfItems(): ShelfItem[] {
    return this.#services.shelf.items();
  }

  /** Brings the index up to date, and gives the photos that are asked for, the newest first. */
  async photos(request: Omit<PhotoRequest, 'language'>): Promise<ChosenPhotos> {
    const { shelf, photos } = this.#services;
    await shelf.scan();
    const { language } = chooseLanguage(this.settings().language, [
      Intl.DateTimeFormat().resolvedOptions().locale,
    ]);
    const { loaded, indexes } = photos.choose({ ...request, language });
    return {
      loaded: new ItemHandle(loaded),
      files: () => photos.filesFor(loaded, indexes),
      report: () => photos.report(loaded, indexes),
    };
  }

  /** Brings the index up to date, and returns how to open each item that may match. */
  async itemsMatching(query: Query): Promise<{ path: string; volume?: string }[]> {
    const { shelf, items, search } = this.#services;
    await shelf.catchUp();
    const sources = items.sourcesOf(search.candidates(query));
    return Promise.all(
      sources.map(async (source) => ({
        path: await pathToOpen(source),
        volume: source.volume ?? undefined,
      })),
    );
  }

  // For a server. None of these puts anything on the owner's shelf.

  findItems(folder: string): Promise<Findings> {
    return this.#services.shelf.findItems(folder);
  }

  list(path: string, options: OpenOptions = {}): Promise<Item> {
    return this.#services.lister.list([path], options);
  }

  /** Cheaper than `list`, but the item's pages cannot be read afterwards. */
  listInBackground(path: string, options: OpenOptions = {}): Promise<Item> {
    return this.#services.lister.listInBackground(path, options);
  }

  /** The names of an item's pictures and films that an export has trashed or hidden. It reads every sidecar. */
  keptApart(item: Item): Promise<Set<string>> {
    return this.#services.lister.keptApart(item);
  }

  /** The caller closes them. */
  visitorItems(emit: (event: EngineEvent) => void = () => undefined): VisitorItems {
    return new VisitorItems(this.#services.loader, emit);
  }

  /** Tells by its place whether an item may have a page of matching text. */
  textMatcher(query: Query): (place: string) => boolean {
    const { search, storage } = this.#services;
    const served = [{}, { isEncrypted: true }].flatMap((item) => [
      ...new LibrarySearch(storage.indexApart(item)).withText(query),
    ]);
    // Text that the owner recognised is indexed for visitors when its item is loaded.
    const sightings = new Sightings(storage.db.readOnly());
    const owners = [...search.withText(query)].flatMap((identity) => sightings.placesOf(identity));
    const places = new Set([...served, ...owners.map(({ place }) => place)]);
    return (place) => places.has(place);
  }
}
