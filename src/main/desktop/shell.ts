import { type BrowserWindow, powerSaveBlocker } from 'electron';
import { CHANNELS, type ChoiceKind, type ShellRequest } from '../../shared/bridge.ts';
import type { CommandId } from '../../shared/commands.ts';
import type { EngineEvent } from '../../shared/contract.ts';
import type { UserStore } from '../library/user-store.ts';
import { choosePaths } from './dialogs.ts';
import type { LaunchQueue } from './launch-queue.ts';
import { createWindow, notify } from './window.ts';

/** The one window, which on macOS comes and goes while the app runs, and what is asked of it. */
export class Shell {
  readonly #appFolder: string;
  readonly #user: UserStore;
  readonly #launches: LaunchQueue;
  #window: BrowserWindow | undefined;
  #sleepBlocker: number | undefined;
  #isChoosing = false;

  constructor(appFolder: string, user: UserStore, launches: LaunchQueue) {
    this.#appFolder = appFolder;
    this.#user = user;
    this.#launches = launches;
  }

  show(): BrowserWindow {
    const window = this.#openWindow();
    if (!window) {
      return (this.#window = createWindow({
        appFolder: this.#appFolder,
        user: this.#user,
        fullscreen: this.#launches.wantsFullscreen,
        onPageGone: () => this.#keepAwake(false),
      }));
    }
    if (window.isMinimized()) window.restore();
    window.focus();
    return window;
  }

  forward(event: EngineEvent): void {
    this.#openWindow()?.webContents.send(CHANNELS.event, event);
  }

  runCommand(id: CommandId): void {
    if (id === 'open-file') this.#choose('file');
    else if (id === 'open-folder') this.#choose('folder');
    else notify(this.show(), { type: 'command', id });
  }

  fulfil(request: ShellRequest): void {
    if (request.type === 'choose') this.#choose(request.kind);
    else if (request.type === 'fullscreen') this.#openWindow()?.setFullScreen(request.on);
    else this.#keepAwake(request.on);
  }

  #openWindow(): BrowserWindow | undefined {
    return this.#window?.isDestroyed() ? undefined : this.#window;
  }

  #choose(kind: ChoiceKind): void {
    // The menu and the page may both answer one shortcut.
    if (this.#isChoosing) return;
    this.#isChoosing = true;
    choosePaths(this.show(), kind, this.#user)
      .then((paths) => paths.length > 0 && this.#launches.add({ paths }), console.error)
      .finally(() => (this.#isChoosing = false));
  }

  #keepAwake(on: boolean): void {
    if (this.#sleepBlocker !== undefined) powerSaveBlocker.stop(this.#sleepBlocker);
    this.#sleepBlocker = on ? powerSaveBlocker.start('prevent-display-sleep') : undefined;
  }
}
