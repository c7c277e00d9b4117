/** Takes the window to a chosen display for a slideshow, and brings it back. */
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { app, type BrowserWindow, type Rectangle, screen } from 'electron';
import type { Display } from '../../../shared/contract/bridge.ts';
import { SETTLE_MS } from './window.ts';

/** A window manager may ignore a request, and then no event comes. */
const MAX_WAIT_MS = 2000;

/** From left to right. None where there is no choice: Wayland lets no window place itself. */
export function displayChoices(): Display[] {
  const displays = screen.getAllDisplays();
  if (displays.length < 2 || app.commandLine.getSwitchValue('ozone-platform') === 'wayland')
    return [];
  return displays
    .sort((a, b) => a.bounds.x - b.bounds.x || a.bounds.y - b.bounds.y)
    .map(({ id, label }) => ({ id, label }));
}

async function change(window: BrowserWindow, event: string, request: () => void): Promise<void> {
  const reported = once(window, event, { signal: AbortSignal.timeout(MAX_WAIT_MS) });
  request();
  await reported.catch(() => undefined);
  await sleep(SETTLE_MS);
}

/** A window that fills its display cannot be moved. */
async function loosen(window: BrowserWindow): Promise<void> {
  if (window.isFullScreen())
    await change(window, 'leave-full-screen', () => window.setFullScreen(false));
  if (window.isMaximized()) await change(window, 'unmaximize', () => window.unmaximize());
}

function centredIn(area: Rectangle, bounds: Rectangle): Rectangle {
  const [width, height] = [
    Math.min(bounds.width, area.width),
    Math.min(bounds.height, area.height),
  ];
  const [x, y] = [area.x + (area.width - width) / 2, area.y + (area.height - height) / 2];
  return { x: Math.round(x), y: Math.round(y), width, height };
}

interface Place {
  display: number;
  bounds: Rectangle;
  isMaximized: boolean;
  isFullscreen: boolean;
}

/** Moves one window. A move takes several steps, so each waits for the one before. */
export class WindowMover {
  readonly #window: BrowserWindow;
  #home: Place | undefined;
  #moves = Promise.resolve();

  constructor(window: BrowserWindow) {
    this.#window = window;
  }

  /** While it is, its size is not one that the user gave it. */
  get isAway(): boolean {
    return this.#home !== undefined;
  }

  /** Fills a display, or with null goes back to how it was, if it has been moved. */
  moveTo(display: number | null): void {
    this.#inTurn(() => (display === null ? this.#return() : this.#fill(display)));
  }

  /** In the middle of a move, it would be undone or would stop the window on the wrong display. */
  setFullscreen(on: boolean): void {
    this.#inTurn(() => this.#window.setFullScreen(on));
  }

  #inTurn(step: () => void | Promise<void>): void {
    this.#moves = this.#moves
      .then(step)
      .catch((error: unknown) => void (this.#window.isDestroyed() || console.error(error)));
  }

  async #fill(id: number): Promise<void> {
    const window = this.#window;
    const [bounds, isFullscreen] = [window.getBounds(), window.isFullScreen()];
    const here = screen.getDisplayMatching(bounds);
    // It may have been unplugged since it was offered.
    const there = screen.getAllDisplays().find((display) => display.id === id) ?? here;
    const isFirst = !this.#home;
    const home = (this.#home ??= { display: here.id, bounds, isFullscreen, isMaximized: false });
    if (isFullscreen) await change(window, 'leave-full-screen', () => window.setFullScreen(false));
    if (isFirst) home.isMaximized = window.isMaximized();
    await loosen(window);
    if (isFirst) home.bounds = window.getBounds();
    if (there.id !== here.id)
      await change(window, 'move', () => window.setBounds(centredIn(there.workArea, home.bounds)));
    await change(window, 'enter-full-screen', () => window.setFullScreen(true));
  }

  async #return(): Promise<void> {
    const [window, home] = [this.#window, this.#home];
    if (!home) return;
    await loosen(window);
    // If its own display has gone, it stays on this one.
    if (screen.getAllDisplays().some(({ id }) => id === home.display)) {
      window.setBounds(home.bounds);
      await sleep(SETTLE_MS);
      // Windows scales the first by the ratio of the display that the window is leaving.
      if (process.platform === 'win32') window.setBounds(home.bounds);
    }
    if (home.isMaximized) await change(window, 'maximize', () => window.maximize());
    if (home.isFullscreen)
      await change(window, 'enter-full-screen', () => window.setFullScreen(true));
    this.#home = undefined;
  }
}
