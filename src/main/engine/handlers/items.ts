import type { HandlersOf } from '../../../shared/contract/index.ts';
import type { itemInputs } from '../../../shared/contract/items.ts';
import { isCancellation, messageOf } from '../../../shared/errors.ts';
import { neighbourOf } from '../../items/neighbour.ts';
import {
  canOpenPath,
  copyForOpening,
  copyOf,
  copyPathForOpening,
  listOthers,
} from '../item/other-files.ts';
import { WindowOpener, type WindowStart } from '../item/window-opener.ts';
import type { Services } from '../services.ts';

export interface ItemHost extends WindowStart {
  /** Hands a file to the program that the system has for it. */
  openFile: (path: string) => Promise<void>;
  onOpened?: (path: string) => void;
  /** The window shows the message too; this is for the terminal that started it. */
  onOpenFailed: (message: string) => void;
}

export function itemHandlers(services: Services, host: ItemHost): HandlersOf<typeof itemInputs> {
  const { item: itemOf, warnings, storage } = services;
  const opener = new WindowOpener(
    { ...services, openList: (opening) => services.lists.open(opening) },
    host,
  );
  return {
    'items.open': async (opening) => {
      const loaded = await opener.open(opening).catch((error: unknown) => {
        if (!isCancellation(error)) host.onOpenFailed(messageOf(error));
        throw error;
      });
      // The system would keep its path in the clear, among the recent documents.
      if (!loaded.item.isEncrypted && loaded.item.path) host.onOpened?.(loaded.item.path);
      const summary = loaded.summary();
      return {
        ...summary,
        ...services.photos.about(loaded),
        warnings: [...warnings.take(), ...summary.warnings],
      };
    },
    'items.preview': async (box) => {
      const picture = await opener.preview(box);
      return picture ? `data:${picture.type};base64,${picture.bytes.toString('base64')}` : null;
    },
    'items.cancel': () => opener.cancel(),
    'items.close': ({ item }) => itemOf(item).leave(),
    'items.neighbour': ({ path, step }) => neighbourOf(path, step),
    'entries.list': ({ item }) => itemOf(item).briefEntries(),
    'others.list': ({ item }) => listOthers(itemOf(item).item),
    'others.open': async ({ item, index }) =>
      host.openFile(await copyForOpening(itemOf(item).item, index, storage.scratch)),
    'films.open': async ({ item, index }) => {
      const {
        films,
        index: pages,
        item: { isEncrypted },
      } = itemOf(item);
      await pages.source(index);
      await host.openFile(await copyOf(films.entry(index), storage.scratch, !isEncrypted));
    },
    'others.canOpenPath': ({ path }) => canOpenPath(path),
    'others.openPath': async ({ path }) =>
      host.openFile(await copyPathForOpening(path, storage.scratch)),
  };
}
