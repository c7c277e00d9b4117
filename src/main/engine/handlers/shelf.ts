import type { HandlersOf } from '../../../shared/contract/index.ts';
import { usableSettings } from '../../../shared/contract/settings.ts';
import {
  type Arrangement,
  arrangementSchema,
  DEFAULT_ARRANGEMENT,
  type shelfInputs,
} from '../../../shared/contract/shelf.ts';
import { parseQuery } from '../../../shared/text/search.ts';
import type { Services } from '../services.ts';
import { browseFolders, typedPath } from '../shelf/browse-folders.ts';
import { eraseItems } from '../shelf/erase.ts';
import { exportShelf, importShelf } from '../shelf/transfer.ts';

export interface ShelfHost {
  /** The system's folder dialog, where the window has one. Empty if the user cancels. */
  chooseFolders?: () => Promise<string[]>;
  onErased?: () => void;
}

function arrangementIn({ shelf }: Record<string, unknown>): Arrangement {
  return arrangementSchema.safeParse(shelf).data ?? DEFAULT_ARRANGEMENT;
}

export function shelfHandlers(services: Services, host: ShelfHost): HandlersOf<typeof shelfInputs> {
  const { shelf, settings, warnings, emit } = services;
  const scan = (): void => shelf.startScan();
  const onShown = (): void => {
    // A window that opens on the shelf was not yet listening when the library opened.
    const missed = warnings.take();
    if (missed.length > 0) emit({ name: 'storage.warned', payload: missed });
    shelf.startScanWhenDue();
  };
  return {
    'shelf.list': () => ({
      items: shelf.items(),
      folders: shelf.folders(),
      arrangement: arrangementIn(settings.all()),
    }),
    'shelf.scan': onShown,
    'shelf.arrange': (changes) =>
      settings.update((stored) => ({ shelf: { ...arrangementIn(stored), ...changes } })),
    'shelf.setFinished': ({ ids, isFinished }) => shelf.setFinished(ids, isFinished),
    'shelf.rename': ({ id, title }) => shelf.rename(id, title),
    'shelf.remove': ({ ids }) => shelf.remove(ids),
    'shelf.undo': ({ act }) => shelf.undo(act),
    'shelf.erase': async ({ ids }) => {
      try {
        await eraseItems(services, ids);
        host.onErased?.();
      } finally {
        emit({ name: 'shelf.changed', payload: null });
      }
    },
    'shelf.export': () => exportShelf(services.transfer),
    'shelf.import': async ({ path }) => {
      const report = await importShelf(services.transfer, path);
      emit({ name: 'settings.changed', payload: usableSettings(settings.all()) });
      emit({ name: 'shelf.changed', payload: null });
      emit({ name: 'photos.marked', payload: null });
      scan();
      return report;
    },
    'shelf.search': ({ query, skip, limit }) =>
      shelf.matching(parseQuery(query), skip, limit, { withoutPhotos: true }),
    'covers.want': ({ covers }) => void shelf.covers.want(covers),
    'folders.choose': () => host.chooseFolders?.() ?? null,
    'folders.browse': ({ path }) => browseFolders(typedPath(path)),
    'folders.add': ({ path }) => shelf.addFolder(typedPath(path)).then(scan),
    'folders.forget': ({ path }) => {
      shelf.forgetFolder(path);
      scan();
    },
  };
}
