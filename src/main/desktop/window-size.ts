/** Remembers the window's size, and whether it was maximised, from one run to the next. */
import { type BrowserWindow, screen } from 'electron';
import type { Size } from '../../shared/model.ts';
import type { DesktopState } from './desktop-state.ts';

export const MIN_SIZE: Size = { width: 360, height: 400 };
const DEFAULT_SIZE: Size = { width: 1280, height: 860 };
/** On X11 a window is resized before it is reported as maximised or fullscreen. */
const SETTLE_MS = 400;

export function savedSize(state: DesktopState): Size {
  const saved = state.values.window ?? DEFAULT_SIZE;
  const { workAreaSize } = screen.getPrimaryDisplay();
  const fit = (side: keyof Size): number =>
    Math.max(MIN_SIZE[side], Math.min(saved[side], workAreaSize[side]));
  return { width: fit('width'), height: fit('height') };
}

/** `getNormalBounds` is no use for this: a window that starts maximised reports its full size. */
export function rememberSize(window: BrowserWindow, state: DesktopState): void {
  const save = (): void => {
    if (window.isDestroyed() || window.isFullScreen() || window.isMinimized()) return;
    const maximized = window.isMaximized();
    const { width, height } = maximized ? savedSize(state) : window.getBounds();
    state.update({ window: { width, height, maximized } });
  };
  let timer: NodeJS.Timeout | undefined;
  window.on('resize', () => {
    clearTimeout(timer);
    timer = setTimeout(save, SETTLE_MS);
  });
  window.on('close', save);
}
