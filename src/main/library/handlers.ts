import { type Handlers, type Launch, settingsSchema } from '../../shared/contract.ts';
import { messageOf } from '../../shared/errors.ts';
import { neighbourOf } from '../items/neighbour.ts';
import type { Library } from './library.ts';

/** What differs between the hosts of a window. */
export interface WindowHost {
  takeLaunch: () => Launch | null;
  isTemporary?: (path: string) => boolean;
  onOpened?: (path: string) => void;
  /** The window shows the message too; this is for the terminal that started it. */
  onOpenFailed: (message: string) => void;
}

/** The contract's calls, as the owner's own window may make them. */
export function createHandlers(library: Library, host: WindowHost): Handlers {
  return {
    'launch.take': () => host.takeLaunch(),
    'items.open': async ({ paths }) => {
      const temporary = paths.some((path) => host.isTemporary?.(path));
      const loaded = await library
        .open(paths, { viewing: true, temporary })
        .catch((error: unknown) => {
          host.onOpenFailed(messageOf(error));
          throw error;
        });
      host.onOpened?.(loaded.item.path);
      return loaded.summary();
    },
    'items.close': ({ item }) => {
      library.item(item).setAside();
      return null;
    },
    'items.recent': () => library.recent(),
    'items.neighbour': ({ path, step }) => neighbourOf(path, step),
    'entries.list': ({ item }) => library.item(item).entries(),
    'thumbs.want': ({ item, indexes }) => library.item(item).wantThumbnails(indexes),
    'pages.want': ({ item, shown, next }) => library.item(item).wantPages(shown, next),
    'pages.details': ({ item, index }) => library.item(item).details(index),
    'progress.save': ({ item, index, view }) => {
      library.item(item).saveProgress(index, view);
      return null;
    },
    'settings.get': () => settingsSchema.safeParse(library.user.settings()).data ?? {},
    'settings.set': (changes) => {
      library.user.saveSettings(changes);
      return null;
    },
  };
}
