import type { Input } from '../../../shared/contract/index.ts';
import type { Launch } from '../../../shared/contract/items.ts';
import { cancelled } from '../../../shared/errors.ts';
import { groupIntoItems } from '../../../shared/files/names.ts';
import type { Size } from '../../../shared/model/item.ts';
import type { Entry } from '../../containers/container.ts';
import type { Picture } from '../../imaging/jobs.ts';
import { pathToOpen } from './background-listing.ts';
import { prepareFirstScreen } from './first-screen.ts';
import type { ItemLister } from './item-lister.ts';
import type { ItemLoader } from './item-loader.ts';
import type { LoadedItem } from './loaded-item.ts';

export interface WindowStart {
  /** What the window will ask for first, if that is known. */
  firstLaunch?: Launch | null;
  /** The device pixels that the window has for a page, if that is known before it asks for one. */
  stageSize?: (isBook: boolean) => Promise<Size>;
}

interface WindowOpenerParts {
  lister: ItemLister;
  loader: ItemLoader;
  /** Gives undefined for paths that are one ordinary item. */
  openList: (
    opening: Opening & { signal: AbortSignal },
  ) => Promise<LoadedItem | undefined> | undefined;
}

type Opening = Input<'items.open'>;

function keyOf({ paths, volume, password, encoding, joins }: Opening): string {
  return JSON.stringify([paths, volume, password, encoding, joins]);
}

/** Opens items for a window. The one that it was launched with is opened while it is still starting. */
export class WindowOpener {
  readonly #parts: WindowOpenerParts;
  #openings = new AbortController();
  #early: { key: string; loaded: Promise<LoadedItem> } | undefined;
  /** Of the latest opening. `slowArchive` is undefined if it ends without meeting one. */
  #latest: { slowArchive: Promise<Entry | undefined>; password?: string } | undefined;

  constructor(parts: WindowOpenerParts, { firstLaunch: launch, stageSize }: WindowStart) {
    this.#parts = parts;
    const [paths, another] = groupIntoItems(launch?.paths ?? []);
    if (!launch || !paths || (another && launch.slideshow)) return;
    const { volume, password, encoding } = launch;
    const expected = { paths, volume, password, encoding };
    const loaded = this.#start(expected);
    this.#early = { key: keyOf(expected), loaded };
    // A failure is reported when the window asks.
    loaded.then((item) => prepareFirstScreen(item, launch, stageSize)).catch(() => undefined);
  }

  open(opening: Opening): Promise<LoadedItem> {
    const early = this.#early;
    this.#early = undefined;
    return early?.key === keyOf(opening) ? early.loaded : this.#start(opening);
  }

  /** A first page for the item that is being opened, if it has to be unpacked to be listed. */
  async preview(box: Size): Promise<Picture | undefined> {
    const latest = this.#latest;
    const archive = await latest?.slowArchive;
    // The opening itself reports what is wrong with the archive.
    return (
      archive && this.#parts.lister.previewOf(archive, box, latest?.password).catch(() => undefined)
    );
  }

  cancel(): void {
    this.#openings.abort(cancelled());
    this.#openings = new AbortController();
  }

  async #start({ paths, picture, joins, ...options }: Opening): Promise<LoadedItem> {
    const slow = Promise.withResolvers<Entry | undefined>();
    const latest = (this.#latest = { slowArchive: slow.promise, password: options.password });
    const { signal } = this.#openings;
    const [path = ''] = paths;
    try {
      const listing = this.#parts.openList({ ...options, paths, joins, signal });
      const list = listing && (await listing);
      if (list) return list;
      const toOpen = picture ? [await pathToOpen({ path, picture, volume: null })] : paths;
      return await this.#parts.loader.open(toOpen, {
        ...options,
        viewing: true,
        signal,
        onSlowListing: slow.resolve,
      });
    } finally {
      slow.resolve(undefined);
      if (this.#latest === latest) this.#latest = undefined;
    }
  }
}
