import { availableParallelism } from 'node:os';
import type { Handlers, Launch } from '../../shared/contract.ts';
import { messageOf } from '../../shared/errors.ts';
import { parseQuery } from '../../shared/text/search.ts';
import { neighbourOf } from '../items/neighbour.ts';
import { fetchingHandlers } from './fetching-handlers.ts';
import { opener } from './head-start.ts';
import type { Library } from './library.ts';
import { originalsHandlers, type OriginalsHost } from './originals-handlers.ts';
import { copyForOpening, listOthers } from './other-files.ts';
import { settingsHandlers } from './settings-handlers.ts';
import { shelfHandlers } from './shelf-handlers.ts';
import { hitOn, pagesMatching, textOfPage } from './text-search.ts';
import { viewingHandlers } from './viewing-handlers.ts';

/** What differs between the hosts of a window. */
export interface WindowHost extends OriginalsHost {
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
export function createHandlers(library: Library, host: WindowHost): Handlers {
  const open = opener(library, host.firstLaunch);
  return {
    'items.open': async (opening) => {
      const loaded = await open(opening).catch((error: unknown) => {
        host.onOpenFailed(messageOf(error));
        throw error;
      });
      host.onOpened?.(loaded.item.path);
      const summary = loaded.summary();
      return { ...summary, warnings: [...library.warnings.take(), ...summary.warnings] };
    },
    'items.close': ({ item }) => {
      library.item(item).setAside();
      return null;
    },
    'items.neighbour': ({ path, step }) => neighbourOf(path, step),
    'entries.list': ({ item }) => library.item(item).entries(),
    'thumbs.want': ({ item, indexes }) => library.item(item).wantThumbnails(indexes),
    'pages.want': ({ item, shown, next }) => library.item(item).wantPages(shown, next),
    'pages.details': ({ item, index }) => library.item(item).details(index),
    'progress.save': ({ item, index, view }) => {
      library.item(item).saveProgress(index, view);
      return null;
    },
    'others.list': ({ item }) => listOthers(library.item(item).item),
    'others.open': async ({ item, index }) => {
      await host.openFile(await copyForOpening(library.item(item).item, index, library.scratch));
      return null;
    },
    'text.status': ({ item }) => {
      const { text } = library.item(item);
      void text.read();
      return text.status();
    },
    'text.page': ({ item, index }) => textOfPage(library.item(item), index),
    'text.search': ({ item, query }) => pagesMatching(library.item(item), parseQuery(query)),
    'text.hits': ({ item, query, indexes }) =>
      Promise.all(indexes.map((index) => hitOn(library.item(item), index, parseQuery(query)))),
    'text.recognise': async ({ item, language, from }) => {
      const { text } = library.item(item);
      // Half the cores, as the user goes on reading.
      const processes = Math.ceil(availableParallelism() / 2);
      text.startRecognising(await library.languages.find(language), from, processes);
      return null;
    },
    'text.stop': ({ item }) => {
      library.item(item).text.stopRecognising();
      return null;
    },
    'languages.list': () => library.languages.names(),
    'languages.add': ({ path }) => library.languages.add(path),
    ...viewingHandlers(library),
    ...fetchingHandlers(library),
    ...shelfHandlers(library, host.chooseFolders),
    ...settingsHandlers(library),
    ...originalsHandlers(library, host),
  };
}
