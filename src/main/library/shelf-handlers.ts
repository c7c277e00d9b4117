import {
  arrangementSchema,
  DEFAULT_ARRANGEMENT,
  type shelfInputs,
} from '../../shared/calls/shelf.ts';
import type { Handlers } from '../../shared/contract.ts';
import { parseQuery } from '../../shared/text/search.ts';
import { browseFolders, typedPath } from './browse-folders.ts';
import type { Library } from './library.ts';

export function shelfHandlers(
  library: Library,
  chooseFolders?: () => Promise<string[]>,
): Pick<Handlers, keyof typeof shelfInputs> {
  const { shelf, user } = library;
  const changed = (): null => {
    shelf.announce();
    return null;
  };
  const look = (): null => {
    // A window that opens on the shelf was not yet listening when the library opened.
    const missed = library.warnings.take().join('\n');
    if (missed) library.emit({ name: 'storage.warned', payload: missed });
    shelf.startLook();
    return null;
  };
  return {
    'items.recent': () => library.recent(),
    'progress.finish': ({ item }) => {
      user.setFinished(library.item(item).identity, true);
      return changed();
    },
    'shelf.list': () => ({
      items: shelf.items(),
      folders: shelf.folders(),
      arrangement: arrangementSchema.safeParse(user.settings().shelf).data ?? DEFAULT_ARRANGEMENT,
    }),
    'shelf.look': look,
    'shelf.arrange': (arrangement) => {
      user.saveSettings({ shelf: arrangement });
      return null;
    },
    'shelf.mark': ({ ids, isFinished }) => {
      for (const id of ids) user.setFinished(id, isFinished);
      return changed();
    },
    'shelf.rename': ({ id, title }) => {
      shelf.store.rename(id, title);
      return changed();
    },
    'shelf.remove': ({ ids }) => {
      shelf.store.remove(ids);
      return changed();
    },
    'shelf.search': ({ query, skip, limit }) => shelf.matching(parseQuery(query), skip, limit),
    'covers.want': ({ covers }) => {
      void shelf.covers.want(covers);
      return null;
    },
    'folders.choose': () => chooseFolders?.() ?? null,
    'folders.browse': ({ path }) => browseFolders(typedPath(path)),
    'folders.add': async ({ path }) => {
      await shelf.addFolder(typedPath(path));
      return look();
    },
    'folders.forget': ({ path }) => {
      shelf.forgetFolder(path);
      return look();
    },
  };
}
