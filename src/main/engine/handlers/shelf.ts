import type { Handlers } from '../../../shared/contract/index.ts';
import {
  arrangementSchema,
  DEFAULT_ARRANGEMENT,
  type shelfInputs,
} from '../../../shared/contract/shelf.ts';
import { parseQuery } from '../../../shared/text/search.ts';
import type { Engine } from '../engine.ts';
import { browseFolders, typedPath } from '../shelf/browse-folders.ts';

export function shelfHandlers(
  engine: Engine,
  chooseFolders?: () => Promise<string[]>,
): Pick<Handlers, keyof typeof shelfInputs> {
  const { shelf, user } = engine;
  const changed = (): null => {
    shelf.announce();
    return null;
  };
  const scan = (): null => {
    // A window that opens on the shelf was not yet listening when the library opened.
    const missed = engine.warnings.take().join('\n');
    if (missed) engine.emit({ name: 'storage.warned', payload: missed });
    shelf.startScan();
    return null;
  };
  return {
    'items.recent': () => engine.recent(),
    'progress.finish': ({ item }) => {
      user.setFinished(engine.item(item).identity, true);
      return changed();
    },
    'shelf.list': () => ({
      items: shelf.items(),
      folders: shelf.folders(),
      arrangement: arrangementSchema.safeParse(user.settings().shelf).data ?? DEFAULT_ARRANGEMENT,
    }),
    'shelf.scan': scan,
    'shelf.arrange': (arrangement) => {
      user.saveSettings({ shelf: arrangement });
      return null;
    },
    'shelf.setFinished': ({ ids, isFinished }) => {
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
      return scan();
    },
    'folders.forget': ({ path }) => {
      shelf.forgetFolder(path);
      return scan();
    },
  };
}
