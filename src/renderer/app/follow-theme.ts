import type { StoreApi } from 'zustand';
import type { AppState } from '../state/app.ts';

/** Acts on changes alone: the host has put the stored theme in place before the first paint. */
export function followTheme(app: StoreApi<AppState>): void {
  app.subscribe(({ settings }, before) => {
    if (settings.theme !== before.settings.theme)
      document.documentElement.dataset.theme = settings.theme;
  });
}
