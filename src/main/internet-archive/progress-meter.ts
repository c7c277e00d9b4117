import type { Transfer } from '../../shared/contract/fetching.ts';

const REPORT_EVERY_MS = 200;
/** Long enough to steady the figure, and short enough to show a stall. */
const SPEED_OVER_MS = 3000;

/** Reports on a clock, not on arrivals, so that the speed falls when nothing comes. */
export class ProgressMeter {
  /** The bytes on disk, whichever run brought them. */
  done = 0;
  /** The bytes that have come over the network. */
  received = 0;
  readonly #timer: NodeJS.Timeout;

  constructor(total: number, report: (transfer: Transfer) => void) {
    let samples = [{ at: performance.now(), received: 0 }];
    this.#timer = setInterval(() => {
      const now = { at: performance.now(), received: this.received };
      const [oldest = now] = samples;
      const bytesPerSecond = Math.round(
        (1000 * (now.received - oldest.received)) / (now.at - oldest.at),
      );
      samples = [...samples.filter(({ at }) => now.at - at < SPEED_OVER_MS), now];
      report({ done: Math.min(this.done, total), total, bytesPerSecond });
    }, REPORT_EVERY_MS);
  }

  stop(): void {
    clearInterval(this.#timer);
  }
}
