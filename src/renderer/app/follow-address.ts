import { keyIn, parseAddress, picturePath } from '../../shared/contract/addresses.ts';
import type { Services } from '../state/services.ts';

/** Browsers refuse a page that rewrites its address many times a second. */
const REST_MS = 150;

/** Keeps the address on what is shown, so that it can be bookmarked, and Back leads to the shelf. */
export function followAddress({ app, engine }: Services): void {
  let timer: number | undefined;
  let stopFollowingItem: (() => void) | undefined;

  async function addressNow(): Promise<string> {
    const { item, settings } = app.getState();
    if (!item) return '/';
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

  function schedule(): void {
    clearTimeout(timer);
    const own = (timer = window.setTimeout(() => {
      addressNow().then((path) => {
        if (own !== timer || path === location.pathname) return;
        history[location.pathname === '/' ? 'pushState' : 'replaceState'](null, '', path);
      }, console.warn);
    }, REST_MS));
  }

  app.subscribe((now, before) => {
    if (now.item !== before.item) {
      stopFollowingItem?.();
      stopFollowingItem = now.item?.subscribe(
        (item, earlier) =>
          (item.position !== earlier.position || item.screen !== earlier.screen) && schedule(),
      );
    }
    if (now.item !== before.item || (now.item && now.settings !== before.settings)) schedule();
  });
  window.addEventListener('popstate', () =>
    location.pathname === '/' ? app.getState().closeItem() : location.reload(),
  );
}
