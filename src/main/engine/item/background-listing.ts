/** Lists an item for indexing, without slowing the item that is on screen. */
import { randomUUID } from 'node:crypto';
import { access } from 'node:fs/promises';
import type { ListingCache } from '../../containers/open-archive.ts';
import type { Scratch } from '../../containers/scratch.ts';
import type { DecoderPool } from '../../imaging/decoder-pool.ts';
import type { Item } from '../../items/item.ts';
import { openItem, type OpenTools } from '../../items/open-item.ts';
import { RANK } from '../../processes/priority-queue.ts';
import { type SevenZipCommand, SevenZipProcesses } from '../../processes/seven-zip.ts';
import type { ItemSource } from './item-store.ts';
import type { LoadedItem } from './loaded-item.ts';

export interface BackgroundItem {
  loaded: LoadedItem;
  row: number;
  /** It is a RAR or 7z, whose pages may be slow to reach, so only its cover is to be read. */
  isPartial: boolean;
}

export interface BackgroundSource extends ItemSource {
  /** All its pages are going to be read, also those of a RAR or a 7z. */
  isWhole?: boolean;
}

/** Opens and indexes an item, calls `use`, and then closes it. */
export type WithBackgroundItem = <T>(
  source: BackgroundSource,
  use: (listed: BackgroundItem) => Promise<T>,
) => Promise<T>;

export interface BackgroundListingTools {
  scratch: Scratch;
  listings: ListingCache;
  pool: DecoderPool;
  archiveCommand: SevenZipCommand;
  how: Pick<OpenTools, 'encoding' | 'password' | 'asStored' | 'mayRead' | 'partSidecars'>;
  signal: AbortSignal;
}

/** Scandata, OCR files, sidecars and inner archives are read besides the first page. */
function needsMoreThanCover({ kind, pages, warnings, cover, isListedByContent }: Item): boolean {
  if (cover || isListedByContent) return true;
  return kind === 'book' || warnings.length > 0 || pages.some(({ sidecars }) => sidecars?.length);
}

/** The picture that the item was opened at if it still exists, else the item's path. */
export async function pathToOpen({ path, picture }: ItemSource): Promise<string> {
  return picture
    ? access(picture).then(
        () => picture,
        () => path,
      )
    : path;
}

/** It has its own 7-Zip processes, so no page queues behind it, and leaves nothing unpacked. */
export async function withBackgroundListing<T>(
  source: BackgroundSource,
  { scratch, listings, pool, archiveCommand, how, signal }: BackgroundListingTools,
  use: (item: Item, isPartial: boolean) => Promise<T>,
): Promise<T> {
  const path = await pathToOpen(source);
  signal.throwIfAborted();
  const folder = scratch.part(`listing-${randomUUID()}`);
  const sevenZip = new SevenZipProcesses(archiveCommand);
  const stop = (): void => sevenZip.close();
  signal.addEventListener('abort', stop);
  let isPartial = false;
  const list = (coverOnly: boolean): Promise<Item> =>
    openItem([path], {
      ...how,
      coverOnly,
      volume: source.volume ?? undefined,
      scratch: folder,
      listings,
      sevenZip: (job, options) => {
        if (job.name === 'list') isPartial = coverOnly;
        return sevenZip.run(job, { ...options, canWait: true });
      },
      describe: (firstPage) => pool.run('describe', { source: firstPage }, () => RANK.background),
      measure: (picture) => pool.run('measure', { source: picture }, () => RANK.background),
    });
  try {
    const listed = await list(!source.isWhole);
    const item = isPartial && needsMoreThanCover(listed) ? await list(false) : listed;
    return await use(item, isPartial);
  } finally {
    signal.removeEventListener('abort', stop);
    stop();
    await folder.remove();
  }
}
