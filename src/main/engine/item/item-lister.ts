import { inReadingOrder } from '../../../shared/files/order.ts';
import type { Size } from '../../../shared/model/item.ts';
import { Archives } from '../../containers/archive.ts';
import type { Entry } from '../../containers/container.ts';
import type { MayRead } from '../../containers/folder.ts';
import type { DecoderPool } from '../../imaging/decoder-pool.ts';
import type { Picture } from '../../imaging/jobs.ts';
import { isPage } from '../../items/album.ts';
import { PartSidecars } from '../../items/export-parts.ts';
import type { Item } from '../../items/item.ts';
import { mayKeepApart, namesKeptApart } from '../../items/kept-apart.ts';
import { openItem, type OpenTools } from '../../items/open-item.ts';
import { RANK } from '../../processes/priority-queue.ts';
import { type SevenZipCommand, SevenZipProcesses } from '../../processes/seven-zip.ts';
import type { SettingsStore } from '../db/settings-store.ts';
import type { Storage } from '../db/storage.ts';
import {
  type BackgroundListingTools,
  type BackgroundSource,
  pathToOpen,
  withBackgroundListing,
} from './background-listing.ts';
import type { ItemSource } from './item-store.ts';

const KEEP_PARTS_MS = 3000;

export interface ListOptions {
  /** The user is going to look at it, so it counts as recent. */
  viewing?: boolean;
  /** One of `Item.volumes`. */
  volume?: string;
  lastVolume?: OpenTools['lastVolume'];
  password?: string;
  /**
   * The code page of file names that declare none. It is remembered, and an empty string forgets
   * it.
   */
  encoding?: string;

  /** Lists every picture of an archive in stored order, or a folder's own, and never as a book. */
  asStored?: boolean;
  /** Stops the listing of a folder, and keeps the item off the shelf. */
  signal?: AbortSignal;
  /** The item is made as if the files that this refuses were not there. */
  mayRead?: MayRead;
  /** Hears of the archive that `previewOf` can show while the item is being listed. */
  onSlowListing?: (archive: Entry) => void;
}

export interface ItemListerParts {
  archiveCommand: SevenZipCommand;
  storage: Storage;
  settings: SettingsStore;
  pool: DecoderPool;
  closing: AbortSignal;
}

export function encodingSetting(path: string | undefined): string {
  return `encoding of ${path}`;
}

/** An opening that fails or is cancelled leaves no unpacking behind. */
export async function releasingOnFailure<T>(
  scratch: Item['scratch'],
  signal: AbortSignal | undefined,
  work: () => Promise<T>,
): Promise<T> {
  const release = (): void => scratch?.release();
  signal?.addEventListener('abort', release);
  try {
    signal?.throwIfAborted();
    const result = await work();
    signal?.throwIfAborted();
    return result;
  } catch (error) {
    release();
    signal?.throwIfAborted();
    throw error;
  } finally {
    signal?.removeEventListener('abort', release);
  }
}

/** Lists the item at a path, with the engine's processes and scratch. The index is left alone. */
export class ItemLister {
  readonly #parts: ItemListerParts;
  readonly #sevenZip: SevenZipProcesses;

  /** The parts of an export are indexed one after another, and each looks for sidecars in all the others. */
  #partSidecars: PartSidecars | undefined;
  #listings = 0;
  #idleTimer: NodeJS.Timeout | undefined;

  constructor(parts: ItemListerParts) {
    this.#parts = parts;
    this.#sevenZip = new SevenZipProcesses(parts.archiveCommand);
  }

  /** Lists an item, and records nothing of it unless it is for viewing. */
  async list(
    paths: readonly string[],
    {
      volume,
      lastVolume,
      password,
      encoding,
      viewing,
      asStored,
      mayRead,
      signal,
      onSlowListing,
    }: ListOptions,
    onLateDescription?: (description: Partial<Item>) => void,
  ): Promise<Item> {
    const { storage, settings, pool } = this.#parts;
    const remembered = viewing ? this.#rememberedEncoding(paths[0]) : undefined;
    const scratch = storage.scratch.part();
    const tools: OpenTools = {
      volume,
      lastVolume,
      password,
      signal,
      asStored,
      mayRead,
      onSlowListing,
      encoding: (encoding ?? remembered) || undefined,
      scratch,
      listings: storage.cache,
      describesLate: viewing,
      onLateDescription: viewing ? onLateDescription : undefined,
      sevenZip: (job, options) => this.#sevenZip.run(job, options),
      describe: (source) => pool.run('describe', { source }, () => RANK.size),
      measure: (source) => pool.run('measure', { source }, () => RANK.size),
    };
    const item = await releasingOnFailure(scratch, signal, () => openItem(paths, tools));
    if (viewing) settings.save({ [encodingSetting(paths[0])]: encoding });
    return Object.assign(item, { scratch });
  }

  /** The first picture near an archive's start, fitted in a box. Nothing of it is kept. */
  async previewOf(archive: Entry, box: Size, password?: string): Promise<Picture | undefined> {
    const scratch = this.#parts.storage.scratch.part();
    const archives = new Archives({
      ...{ scratch, password, describesLate: true },
      sevenZip: (job, options) => this.#sevenZip.run(job, options),
    });
    // What it lies in may have taken the password.
    archives.isEncrypted = password !== undefined;
    try {
      const { entries } = await archives.listHead(archive);
      const [source] = inReadingOrder(entries.filter(isPage), ({ name }) => name);
      const how = { box, rotation: 0, format: 'jpeg' } as const;
      return (
        source && (await this.#parts.pool.run('export', { source, ...how }, () => RANK.shownPage))
      );
    } finally {
      scratch.release();
    }
  }

  /** An item's names and description, at the least cost. Its pages cannot be read afterwards. */
  listInBackground(
    path: string,
    { volume, encoding, password, asStored, mayRead }: ListOptions,
  ): Promise<Item> {
    const tools = this.#backgroundTools({ encoding, password, asStored, mayRead });
    return withBackgroundListing({ path, volume: volume ?? null, picture: null }, tools, (item) =>
      Promise.resolve(item),
    );
  }

  /** Every part of its export is asked, also one that the item may not read, as that can only withhold a picture. */
  async keptApart(item: Item): Promise<Set<string>> {
    if (!mayKeepApart(item)) return new Set();
    return this.#withPartSidecars((parts) => namesKeptApart(item, parts));
  }

  withListing<T>(
    source: BackgroundSource,
    use: (item: Item, isPartial: boolean) => Promise<T>,
  ): Promise<T> {
    return this.#withPartSidecars((partSidecars) => {
      const encoding = this.#rememberedEncoding(source.path);
      return withBackgroundListing(source, this.#backgroundTools({ encoding, partSidecars }), use);
    });
  }

  async #withPartSidecars<T>(use: (parts: PartSidecars) => Promise<T>): Promise<T> {
    this.#listings++;
    clearTimeout(this.#idleTimer);
    try {
      return await use(this.partSidecars);
    } finally {
      // A large export's sidecars take much memory.
      if (--this.#listings === 0)
        this.#idleTimer = setTimeout(() => (this.#partSidecars = undefined), KEEP_PARTS_MS).unref();
    }
  }

  get partSidecars(): PartSidecars {
    return (this.#partSidecars ??= new PartSidecars({
      scratch: this.#parts.storage.scratch,
      sevenZip: (job, options) => this.#sevenZip.run(job, { ...options, canWait: true }),
    }));
  }

  /** Lists an item whose pictures are in a list, with the names that the index has for them. */
  listMember({ path, volume, picture }: ItemSource, password?: string): Promise<Item> {
    const how = { volume: volume ?? undefined, encoding: this.#rememberedEncoding(path), password };
    return pathToOpen({ path, volume, picture }).then((toOpen) => this.list([toOpen], how));
  }

  close(): void {
    this.#sevenZip.close();
  }

  #rememberedEncoding(path: string | undefined): string | undefined {
    return (this.#parts.settings.all()[encodingSetting(path)] as string) || undefined;
  }

  #backgroundTools(how: BackgroundListingTools['how']): BackgroundListingTools {
    const { storage, pool, archiveCommand, closing } = this.#parts;
    return {
      how,
      pool,
      archiveCommand,
      signal: closing,
      scratch: storage.scratch,
      listings: storage.cache,
    };
  }
}
