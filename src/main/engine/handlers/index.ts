import { availableParallelism } from 'node:os';
import type { Handlers, Launch } from '../../../shared/contract/index.ts';
import { messageOf } from '../../../shared/errors.ts';
import { parseQuery } from '../../../shared/text/search.ts';
import { neighbourOf } from '../../items/neighbour.ts';
import type { Engine } from '../engine.ts';
import { copyForOpening, listOthers } from '../item/other-files.ts';
import { hitOn, pagesMatching, textOfPage } from '../text/item-search.ts';
import { exportHandlers, type ExportHost } from './export.ts';
import { fetchingHandlers } from './fetching.ts';
import { opener } from './items.ts';
import { viewingHandlers } from './pages.ts';
import { settingsHandlers } from './settings.ts';
import { shelfHandlers } from './shelf.ts';

/** What differs between the hosts of a window. */
export interface WindowHost extends ExportHost {
  /** What the window will ask for first, if that is known. */
  firstLaunch?: Launch | null;
  /** Hands a file to the program that the system has for it. */
  openFile: (path: string) => Promise<void>;
  /** The system's folder dialog, where the window has one. Empty if the user cancels. */
  chooseFolders?: () => Promise<string[]>;
  onOpened?: (path: string) => void;
  /** The window shows the message too; this is for the terminal that started it. */
  onOpenFailed: (message: string) => void;
}

/** The contract's calls, as the owner's own window may make them. */
export function createHandlers(engine: Engine, host: WindowHost): Handlers {
  const open = opener(engine, host.firstLaunch);
  return {
    'items.open': async (opening) => {
      const loaded = await open(opening).catch((error: unknown) => {
        host.onOpenFailed(messageOf(error));
        throw error;
      });
      host.onOpened?.(loaded.item.path);
      const summary = loaded.summary();
      return { ...summary, warnings: [...engine.warnings.take(), ...summary.warnings] };
    },
    'items.close': ({ item }) => {
      engine.item(item).pause();
      return null;
    },
    'items.neighbour': ({ path, step }) => neighbourOf(path, step),
    'entries.list': ({ item }) => engine.item(item).entries(),
    'thumbs.want': ({ item, indexes }) => engine.item(item).wantThumbnails(indexes),
    'pages.want': ({ item, shown, next }) => engine.item(item).wantPages(shown, next),
    'pages.details': ({ item, index }) => engine.item(item).details(index),
    'progress.save': ({ item, index, view }) => {
      engine.item(item).saveProgress(index, view);
      return null;
    },
    'others.list': ({ item }) => listOthers(engine.item(item).item),
    'others.open': async ({ item, index }) => {
      await host.openFile(await copyForOpening(engine.item(item).item, index, engine.scratch));
      return null;
    },
    'text.status': ({ item }) => {
      const { text } = engine.item(item);
      void text.read();
      return text.status();
    },
    'text.page': ({ item, index }) => textOfPage(engine.item(item), index),
    'text.search': ({ item, query }) => pagesMatching(engine.item(item), parseQuery(query)),
    'text.hits': ({ item, query, indexes }) =>
      Promise.all(indexes.map((index) => hitOn(engine.item(item), index, parseQuery(query)))),
    'text.recognise': async ({ item, language, from }) => {
      const { text } = engine.item(item);
      // Half the cores, as the user goes on reading.
      const processes = Math.ceil(availableParallelism() / 2);
      text.startRecognising(await engine.languages.find(language), from, processes);
      return null;
    },
    'text.stop': ({ item }) => {
      engine.item(item).text.stopRecognising();
      return null;
    },
    'languages.list': () => engine.languages.names(),
    'languages.add': ({ path }) => engine.languages.add(path),
    ...viewingHandlers(engine),
    ...fetchingHandlers(engine),
    ...shelfHandlers(engine, host.chooseFolders),
    ...settingsHandlers(engine),
    ...exportHandlers(engine, host),
  };
}
