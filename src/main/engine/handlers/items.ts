import type { HandlersOf, Input } from '../../../shared/contract/index.ts';
import type { itemInputs, Launch } from '../../../shared/contract/items.ts';
import { isCancellation, messageOf, ZipleafError } from '../../../shared/errors.ts';
import { groupIntoItems } from '../../../shared/files/names.ts';
import type { Size } from '../../../shared/model/item.ts';
import { neighbourOf } from '../../items/neighbour.ts';
import { pathToOpen } from '../item/background-listing.ts';
import { prepareFirstScreen } from '../item/first-screen.ts';
import type { LoadedItem } from '../item/loaded-item.ts';
import {
  canOpenPath,
  copyForOpening,
  copyOf,
  copyPathForOpening,
  listOthers,
} from '../item/other-files.ts';
import type { Services } from '../services.ts';

export interface ItemHost {
  /** What the window will ask for first, if that is known. */
  firstLaunch?: Launch | null;
  /** The device pixels that the window has for a page, if that is known before it asks for one. */
  stageSize?: () => Promise<Size>;
  /** Hands a file to the program that the system has for it. */
  openFile: (path: string) => Promise<void>;
  onOpened?: (path: string) => void;
  /** The window shows the message too; this is for the terminal that started it. */
  onOpenFailed: (message: string) => void;
}

type Opening = Input<'items.open'>;

function keyOf({ paths, volume, password, encoding, joins }: Opening): string {
  return JSON.stringify([paths, volume, password, encoding, joins]);
}

/** Opens items for a window. The one that it was launched with is opened while it is still starting. */
function opener(
  { loader }: Services,
  signal: () => AbortSignal,
  { firstLaunch: launch, stageSize }: ItemHost,
): (opening: Opening) => Promise<LoadedItem> {
  const open = async ({ paths, picture, ...options }: Opening): Promise<LoadedItem> => {
    const how = { ...options, viewing: true, signal: signal() };
    const [path = ''] = paths;
    return loader.open(picture ? [await pathToOpen({ path, picture, volume: null })] : paths, how);
  };
  const [paths, another] = groupIntoItems(launch?.paths ?? []);
  if (!launch || !paths || (another && launch.slideshow)) return open;

  const expected = {
    paths,
    volume: launch.volume,
    password: launch.password,
    encoding: launch.encoding,
  };
  let early: Promise<LoadedItem> | undefined = open(expected);
  // A failure is reported when the window asks.
  early.then((loaded) => prepareFirstScreen(loaded, launch, stageSize)).catch(() => undefined);
  return (opening) => {
    const ready = keyOf(opening) === keyOf(expected) ? early : undefined;
    early = undefined;
    return ready ?? open(opening);
  };
}

export function itemHandlers(services: Services, host: ItemHost): HandlersOf<typeof itemInputs> {
  const { item: itemOf, warnings, storage } = services;
  let openings = new AbortController();
  const open = opener(services, () => openings.signal, host);
  return {
    'items.open': async (opening) => {
      const loaded = await open(opening).catch((error: unknown) => {
        if (!isCancellation(error)) host.onOpenFailed(messageOf(error));
        throw error;
      });
      host.onOpened?.(loaded.item.path);
      const summary = loaded.summary();
      return { ...summary, warnings: [...warnings.take(), ...summary.warnings] };
    },
    'items.cancel': () => {
      openings.abort(new ZipleafError('cancelled', 'the opening was cancelled'));
      openings = new AbortController();
    },
    'items.close': ({ item }) => itemOf(item).leave(),
    'items.neighbour': ({ path, step }) => neighbourOf(path, step),
    'entries.list': ({ item }) => itemOf(item).briefEntries(),
    'others.list': ({ item }) => listOthers(itemOf(item).item),
    'others.open': async ({ item, index }) =>
      host.openFile(await copyForOpening(itemOf(item).item, index, storage.scratch)),
    'films.open': async ({ item, index }) => {
      const {
        films,
        item: { isEncrypted },
      } = itemOf(item);
      await host.openFile(await copyOf(films.entry(index), storage.scratch, !isEncrypted));
    },
    'others.canOpenPath': ({ path }) => canOpenPath(path),
    'others.openPath': async ({ path }) =>
      host.openFile(await copyPathForOpening(path, storage.scratch)),
  };
}
