import { type BrowserWindow, powerSaveBlocker, screen } from 'electron';
import type { CommandId } from '../../../shared/commands.ts';
import {
  CHANNELS,
  type ChoiceKind,
  type MenuState,
  type ShellNotice,
  type ShellRequest,
} from '../../../shared/contract/bridge.ts';
import type { EngineEvent } from '../../../shared/contract/index.ts';
import { becomeDefaultForZip } from '../../system/desktop-entry/default-for-zip.ts';
import type { DesktopState } from '../../system/desktop-state.ts';
import { choosePaths } from './dialogs.ts';
import { displayChoices, WindowMover } from './displays.ts';
import type { LaunchQueue } from './launch-queue.ts';
import { Menus } from './menus.ts';
import { createWindow, notify } from './window.ts';

export interface ShellOptions {
  appFolder: string;
  state: DesktopState;
  launches: LaunchQueue;
  onPageCrash: () => void;
}

/** The one window, which on macOS comes and goes while the app runs, and what is asked of it. */
export class Shell {
  readonly menus: Menus;
  readonly #options: ShellOptions;
  #window: BrowserWindow | undefined;
  #mover: WindowMover | undefined;
  #sleepBlocker: number | undefined;
  #isChoosing = false;
  #isPageListening = false;
  /** Chosen from the menu while there was no page to hear it. */
  #pendingCommand: CommandId | undefined;

  constructor(options: ShellOptions) {
    this.#options = options;
    this.menus = new Menus({
      run: (id) => this.#runCommand(id),
      open: ({ path, volume }) =>
        options.launches.add({ paths: [path], volume: volume ?? undefined }),
    });
  }

  show(): BrowserWindow {
    const window = this.#openWindow();
    if (!window) return this.#createWindow();
    if (window.isMinimized()) window.restore();
    window.focus();
    return window;
  }

  /** The page keeps its place in its session storage, and returns to it. */
  reload(): void {
    this.#openWindow()?.webContents.reload();
  }

  /** A new window has no session storage, so it starts on the shelf. */
  replaceWindow(): void {
    const old = this.#openWindow();
    // The new one first, as the app quits when it has no window.
    this.#createWindow();
    old?.destroy();
  }

  forward(event: EngineEvent): void {
    this.#openWindow()?.webContents.send(CHANNELS.event, event);
  }

  notify(notice: ShellNotice): void {
    const window = this.#openWindow();
    if (window) notify(window, notice);
  }

  announceLaunch(): void {
    if (this.#options.launches.waiting) this.forward({ name: 'launch.waiting', payload: null });
  }

  fulfil(request: ShellRequest): void {
    switch (request.type) {
      case 'choose':
        return this.#choose(request.kind);
      case 'fullscreen':
        return this.#mover?.setFullscreen(request.on);
      case 'keep-awake':
        return this.#keepAwake(request.on);
      case 'list-displays':
        return this.#listDisplays();
      case 'fill-display':
        return this.#mover?.moveTo(request.display);
      case 'focus':
        return void this.show();
      case 'menu-state':
        return this.#onMenuState(request.state);
      case 'picture-menu':
        return this.menus.showPictureMenu(this.show(), request.at, (id) =>
          this.notify({ type: 'picture-command', id }),
        );
      case 'become-default':
        return void becomeDefaultForZip().then((isDefault) =>
          this.notify({ type: 'became-default', isDefault }),
        );
    }
  }

  #openWindow(): BrowserWindow | undefined {
    return this.#window?.isDestroyed() ? undefined : this.#window;
  }

  #createWindow(): BrowserWindow {
    const { appFolder, state, launches, onPageCrash } = this.#options;
    const window = createWindow({
      appFolder,
      state,
      fullscreen: launches.wantsFullscreen,
      isAway: () => mover.isAway,
    });
    const mover: WindowMover = (this.#mover = new WindowMover(window));
    screen.on('display-added', this.#listDisplays).on('display-removed', this.#listDisplays);
    const { webContents } = window;
    window.on('closed', () => {
      screen.off('display-added', this.#listDisplays).off('display-removed', this.#listDisplays);
      this.#onPageGone();
    });
    webContents.on('did-navigate', () => this.#onPageGone());
    // A page that is returning to its place does not ask for a launch by itself.
    webContents.on('did-finish-load', () => this.announceLaunch());
    webContents.on('context-menu', (_event, params) => this.menus.showTextMenu(window, params));
    webContents.on('render-process-gone', (_event, { reason }) => {
      console.error(`The window's process ended: ${reason}`);
      this.#onPageGone();
      // Reloading from inside this event would end the whole app.
      setImmediate(() => window.isDestroyed() || onPageCrash());
    });
    return (this.#window = window);
  }

  readonly #listDisplays = (): void =>
    this.notify({ type: 'displays', displays: displayChoices() });

  #onPageGone(): void {
    this.#isPageListening = false;
    this.#keepAwake(false);
    this.#mover?.moveTo(null);
    this.menus.setState(null);
  }

  #onMenuState(state: MenuState): void {
    this.#isPageListening = true;
    this.menus.setState(state);
    const id = this.#pendingCommand;
    this.#pendingCommand = undefined;
    if (id) this.notify({ type: 'command', id });
  }

  #runCommand(id: CommandId): void {
    if (id === 'open-file') return this.#choose('file');
    if (id === 'open-folder') return this.#choose('folder');
    this.show();
    if (this.#isPageListening) this.notify({ type: 'command', id });
    else this.#pendingCommand = id;
  }

  #choose(kind: ChoiceKind): void {
    // The menu and the page may both answer one shortcut.
    if (this.#isChoosing) return;
    this.#isChoosing = true;
    const { state, launches } = this.#options;
    choosePaths(this.show(), kind, state)
      .then((paths) => paths.length > 0 && launches.add({ paths }), console.error)
      .finally(() => (this.#isChoosing = false));
  }

  #keepAwake(on: boolean): void {
    if (this.#sleepBlocker !== undefined) powerSaveBlocker.stop(this.#sleepBlocker);
    this.#sleepBlocker = on ? powerSaveBlocker.start('prevent-display-sleep') : undefined;
  }
}
