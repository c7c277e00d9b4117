import { join } from 'node:path';
import { BrowserWindow, nativeTheme, screen, shell } from 'electron';
import { CHANNELS, type ShellNotice } from '../../shared/bridge.ts';
import { webLink } from '../../shared/names.ts';
import { words } from '../../shared/words/index.ts';
import type { UserStore } from '../library/user-store.ts';
import { APP_URL, isAppUrl } from './origin.ts';
import { MIN_SIZE, restoreWindowState, type WindowState } from './window-state.ts';

export interface WindowOptions {
  appFolder: string;
  user: UserStore;
  fullscreen: boolean;
  /** The page has closed, crashed or reloaded, so whatever it was holding should be let go. */
  onPageGone: () => void;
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
  const { appFolder, user, onPageGone } = options;
  const workArea = screen.getPrimaryDisplay().workAreaSize;
  const { width, height, maximized } = restoreWindowState(user.settings().window, workArea);
  // Visible from the start, in the page's colour: `ready-to-show` may never fire on Wayland.
  const window = new BrowserWindow({
    width,
    height,
    minWidth: MIN_SIZE.width,
    minHeight: MIN_SIZE.height,
    // An explicit false would disable fullscreen on macOS.
    ...(options.fullscreen ? { fullscreen: true } : {}),
    title: words.appName,
    icon: join(appFolder, 'resources/icon.png'),
    backgroundColor: groundColour(),
    webPreferences: {
      preload: join(appFolder, 'out/preload/index.cjs'),
      sandbox: true,
      contextIsolation: true,
      spellcheck: false,
    },
  });
  if (maximized && !options.fullscreen) window.maximize();
  confine(window);

  const showFullscreen = (on: boolean): void => {
    window.setMenuBarVisibility(!on);
    notify(window, { type: 'fullscreen', on });
  };
  window.on('enter-full-screen', () => showFullscreen(true));
  window.on('leave-full-screen', () => showFullscreen(false));
  window.on('close', () => {
    const { width, height } = window.getNormalBounds();
    const state: WindowState = { width, height, maximized: window.isMaximized() };
    user.saveSettings({ window: state });
  });
  window.on('closed', onPageGone);

  const followTheme = (): void => window.setBackgroundColor(groundColour());
  nativeTheme.on('updated', followTheme);
  window.on('closed', () => nativeTheme.off('updated', followTheme));

  const { webContents } = window;
  webContents.on('did-finish-load', () => showFullscreen(window.isFullScreen()));
  webContents.on('preload-error', (_event, path, error) => console.error(path, error));
  webContents.on('did-fail-load', (_event, _code, cause, url) => console.error(url, cause));
  let hasCrashed = false;
  webContents.on('render-process-gone', (_event, { reason }) => {
    console.error(`The window's process ended: ${reason}`);
    onPageGone();
    // Once only, as a page that crashes on loading would do so for ever.
    if (!hasCrashed && reason !== 'clean-exit') webContents.reload();
    hasCrashed = true;
  });

  // `did-fail-load` has reported any failure.
  window.loadURL(APP_URL).catch(() => undefined);
  return window;
}
