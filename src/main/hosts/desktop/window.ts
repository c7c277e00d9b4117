/** Creates the window, and remembers its size from one run to the next. */
import { join } from 'node:path';
import { BrowserWindow, nativeTheme, screen, shell } from 'electron';
import { CHANNELS, type ShellNotice } from '../../../shared/contract/bridge.ts';
import { webLink } from '../../../shared/files/names.ts';
import { bookMargins } from '../../../shared/model/book-margins.ts';
import type { Size } from '../../../shared/model/item.ts';
import { strings } from '../../../shared/strings/index.ts';
import type { DesktopState } from '../../system/desktop-state.ts';
import { APP_URL, isAppUrl, PARTITION } from './ipc.ts';

const MIN_SIZE: Size = { width: 360, height: 400 };
const DEFAULT_SIZE: Size = { width: 1280, height: 860 };
/** On X11 a window is resized before it is reported as maximised or fullscreen. */
export const SETTLE_MS = 400;

function savedSize(state: DesktopState): Size {
  const saved = state.values.window ?? DEFAULT_SIZE;
  const { workAreaSize } = screen.getPrimaryDisplay();
  const fit = (side: keyof Size): number =>
    Math.max(MIN_SIZE[side], Math.min(saved[side], workAreaSize[side]));
  return { width: fit('width'), height: fit('height') };
}

/** In device pixels. A window that starts in fullscreen takes a while to report that size. */
export function stageSize(window: BrowserWindow, isFullscreen: boolean, isBook: boolean): Size {
  const { size, scaleFactor } = screen.getDisplayMatching(window.getBounds());
  // `getContentBounds` would count the menu bar in.
  const { width, height } = isFullscreen ? size : window.contentView.getBounds();
  const { top, bottom } = bookMargins(height);
  const room = isBook ? height - top - bottom : height;
  return { width: Math.round(width * scaleFactor), height: Math.round(room * scaleFactor) };
}

/** `getNormalBounds` is no use for this: a window that starts maximised reports its full size. */
function rememberSize(window: BrowserWindow, { state, isAway }: WindowOptions): void {
  const save = (): void => {
    if (window.isDestroyed() || isAway() || window.isFullScreen() || window.isMinimized()) return;
    const maximized = window.isMaximized();
    const { width, height } = maximized ? savedSize(state) : window.getBounds();
    state.update({ window: { width, height, maximized } });
  };
  let timer: NodeJS.Timeout | undefined;
  const saveSoon = (): void => {
    clearTimeout(timer);
    // The user may have sized it just before it left.
    timer = setTimeout(() => (!window.isDestroyed() && isAway() ? saveSoon() : save()), SETTLE_MS);
  };
  window.on('resize', saveSoon);
  window.on('close', () => timer && save());
}

export interface WindowOptions {
  appFolder: string;
  state: DesktopState;
  fullscreen: boolean;
  /** Whether a slideshow has taken it to another display. */
  isAway: () => boolean;
}

export function notify(window: BrowserWindow, notice: ShellNotice): void {
  window.webContents.send(CHANNELS.notice, notice);
}

/** The page's `--ground`, which shows before it loads and while the window is resized. */
function groundColour(): string {
  return nativeTheme.shouldUseDarkColors ? '#161617' : '#f4f4f5';
}

function confine({ webContents }: BrowserWindow): void {
  webContents.setWindowOpenHandler(({ url }) => {
    // A book's record links to its licence and the like, which open in the user's browser.
    const link = webLink(url);
    if (link) shell.openExternal(link).catch(console.error);
    return { action: 'deny' };
  });
  webContents.on('will-navigate', (event) => {
    if (!isAppUrl(event.url)) event.preventDefault();
  });
}

export function createWindow(options: WindowOptions): BrowserWindow {
  const { appFolder, state, fullscreen } = options;
  // Visible from the start, in the page's colour: `ready-to-show` may never fire on Wayland.
  const window = new BrowserWindow({
    ...savedSize(state),
    minWidth: MIN_SIZE.width,
    minHeight: MIN_SIZE.height,
    // An explicit false would disable fullscreen on macOS.
    ...(fullscreen ? { fullscreen } : {}),
    // Electron hides it only once the window manager has answered, and the page may be laid out by then.
    autoHideMenuBar: fullscreen,
    title: strings.appName,
    // The window's own icon is never shown large, and a large one takes a while to hand over.
    icon: join(appFolder, 'resources/window-icon.png'),
    backgroundColor: groundColour(),
    webPreferences: {
      preload: join(appFolder, 'out/preload/index.cjs'),
      partition: PARTITION,
      sandbox: true,
      contextIsolation: true,
      spellcheck: false,
    },
  });
  // It stays hidden, and will not hide itself again after fullscreen.
  window.setAutoHideMenuBar(false);
  if (state.values.window?.maximized && !fullscreen) window.maximize();
  rememberSize(window, options);
  confine(window);

  const showFullscreen = (on: boolean): void => notify(window, { type: 'fullscreen', on });
  window.on('enter-full-screen', () => showFullscreen(true));
  window.on('leave-full-screen', () => {
    showFullscreen(false);
    // Electron hides the menu bar itself, but a window that began in fullscreen never gets it back.
    setImmediate(() => window.isDestroyed() || window.setMenuBarVisibility(!window.isFullScreen()));
  });

  const followTheme = (): void => window.setBackgroundColor(groundColour());
  nativeTheme.on('updated', followTheme);
  window.on('closed', () => nativeTheme.off('updated', followTheme));

  const { webContents } = window;
  webContents.on('did-finish-load', () => showFullscreen(window.isFullScreen()));
  webContents.on('preload-error', (_event, path, error) => console.error(path, error));
  webContents.on('did-fail-load', (_event, _code, cause, url) => console.error(url, cause));

  // `did-fail-load` has reported any failure.
  window.loadURL(APP_URL).catch(() => undefined);
  return window;
}
