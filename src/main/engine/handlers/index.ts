import type { Handlers } from '../../../shared/contract/index.ts';
import type { Services } from '../services.ts';
import { exportHandlers, type ExportHost } from './export.ts';
import { fetchingHandlers } from './fetching.ts';
import { itemHandlers, type ItemHost } from './items.ts';
import { pageHandlers, readOnlyHandlers } from './pages.ts';
import { photoHandlers } from './photos.ts';
import { settingsHandlers } from './settings.ts';
import { shelfHandlers, type ShelfHost } from './shelf.ts';
import { textHandlers } from './text.ts';
import { userDataHandlers } from './user-data.ts';

/** What the engine needs from the host of a window. */
export type WindowHost = ItemHost & ExportHost & ShelfHost;

/** The contract's calls, as the owner's own window may make them. */
export function createHandlers(services: Services, host: WindowHost): Handlers {
  return {
    ...exportHandlers(services, host),
    ...fetchingHandlers(services),
    ...itemHandlers(services, host),
    ...pageHandlers(services),
    ...photoHandlers(services),
    ...readOnlyHandlers(async (item, index) => {
      const loaded = services.item(item);
      await loaded.index.reach(index);
      return { loaded, index };
    }),
    ...settingsHandlers(services),
    ...shelfHandlers(services, host),
    ...textHandlers(services),
    ...userDataHandlers(services),
  };
}
