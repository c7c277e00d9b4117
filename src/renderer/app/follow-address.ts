import {
  keyIn,
  LANGUAGE_COOKIE,
  parseAddress,
  picturePath,
} from '../../shared/contract/addresses.ts';
import type { ItemStore } from '../state/item.ts';
import type { Services } from '../state/services.ts';

/** Browsers refuse a page that rewrites its address many times a second. */
const REST_MS = 150;
const YEAR_S = 365 * 86_400;

/** What the history keeps of an open item, besides its address. */
interface ItemEntry {
  /** Its id. A picture's address alone would open it among all the pictures. */
  within: string;
  /** The entry before this one is the shelf, or the series, that it was opened from. */
  isAboveShelf: boolean;
}

function isAboveShelf(): boolean {
  return (history.state as Partial<ItemEntry> | null)?.isAboveShelf ?? false;
}

/** Keeps the address on what is shown, so that it can be bookmarked, and Back leads to the shelf. */
export function followAddress({ app, engine }: Services): void {
  let timer: number | undefined;
  let stopFollowingItem: (() => void) | undefined;

  async function addressOf(item: ItemStore): Promise<string> {
    const { settings } = app.getState();
    const { summary, screen, position } = item.getState();
    const current = parseAddress(location.pathname);
    const isByPicture =
      summary.kind === 'album' || (typeof current === 'object' && current?.kind === 'picture');
    if (screen === 'grid' || (screen === 'reader' && !isByPicture)) return `/${keyIn(summary.id)}`;
    const picture = await engine.call('visit.picture', { item: summary.id, index: position });
    // A film has no address but its album's.
    if (!picture) return `/${keyIn(summary.id)}`;
    return picturePath(picture, screen === 'slideshow' ? settings : undefined);
  }

  function schedule(item: ItemStore): void {
    clearTimeout(timer);
    const own = (timer = window.setTimeout(() => {
      addressOf(item).then((path) => {
        if (own === timer && path !== location.pathname)
          history.replaceState(history.state, '', path);
      }, console.warn);
    }, REST_MS));
  }

  /** At once, as Back may be the next thing that the visitor presses. */
  function enter(item: ItemStore, isFromShelf: boolean): void {
    const within = item.getState().summary.id;
    const entry: ItemEntry = { within, isAboveShelf: isFromShelf || isAboveShelf() };
    if (isFromShelf) {
      // The address may still be that of an item which did not open.
      history.replaceState(location.pathname === '/' ? history.state : null, '', '/');
      history.pushState(entry, '', `/${keyIn(within)}`);
    } else history.replaceState(entry, '');
    stopFollowingItem = item.subscribe(
      (now, before) =>
        (now.position !== before.position || now.screen !== before.screen) && schedule(item),
    );
  }

  function leave(): void {
    clearTimeout(timer);
    timer = undefined;
    if (isAboveShelf()) history.back();
    else if (location.pathname !== '/') history.replaceState(null, '', '/');
  }

  app.subscribe(({ item, settings }, before) => {
    if (item !== before.item) {
      stopFollowingItem?.();
      if (item) enter(item, before.hasStarted && !before.item);
      else leave();
    }
    if (item && (item !== before.item || settings !== before.settings)) schedule(item);
    if (settings.language !== before.settings.language)
      document.cookie = `${LANGUAGE_COOKIE}=${settings.language}; Path=/; SameSite=Lax; Max-Age=${YEAR_S}`;
  });
  window.addEventListener('popstate', () => {
    if (location.pathname !== '/') location.reload();
    else if (app.getState().item) app.getState().closeItem();
  });
}
