import type { Launch } from '../../../shared/contract/items.ts';

/** macOS opens several files with one event each, close together. */
const GATHER_MS = 50;

/** Holds what arrives by argument, `open-file`, second instance or menu until the page takes it. */
export class LaunchQueue {
  #waiting: Launch | null = null;
  #listener: (() => void) | undefined;
  #timer: NodeJS.Timeout | undefined;

  add(launch: Launch): void {
    const paths = [...(this.#waiting?.paths ?? []), ...launch.paths];
    this.#waiting = { ...this.#waiting, ...launch, paths };
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#listener?.(), GATHER_MS);
  }

  take(): Launch | null {
    const launch = this.#waiting;
    this.#waiting = null;
    return launch;
  }

  get waiting(): Launch | null {
    return this.#waiting;
  }

  get wantsFullscreen(): boolean {
    return this.#waiting?.fullscreen ?? false;
  }

  onArrival(listener: () => void): void {
    this.#listener = listener;
  }
}
