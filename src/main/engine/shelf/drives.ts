import type { Stats } from 'node:fs';
import { stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { ZipleafError } from '../../../shared/errors.ts';
import { diskPath } from '../../containers/disk-names.ts';

/** A folder that takes longer to answer is shown as offline. */
const TIMEOUT_MS = 3000;

export interface DrivesOptions {
  /** A drive that had been given up on has answered after all, as one that was asleep does. */
  onAwake: () => void;
  stat?: (path: string) => Promise<Stats>;
  timeoutMs?: number;
}

async function settlesWithin(work: Promise<unknown>, ms: number): Promise<boolean> {
  const { promise, resolve } = Promise.withResolvers<boolean>();
  const timer = setTimeout(resolve, ms, false).unref();
  const settle = (): void => resolve(true);
  work.then(settle, settle);
  return promise.finally(() => clearTimeout(timer));
}

function isAtOrBelow(path: string, roots: ReadonlySet<string>): boolean {
  if (roots.size === 0) return false;
  for (let at = path; !roots.has(at); at = dirname(at)) if (dirname(at) === at) return false;
  return true;
}

/**
 * Knows which paths are offline. A call to a drive that hangs cannot be cancelled, and holds
 * one of the file system's few threads, so such a path is not asked again until it has answered.
 */
export class Drives {
  readonly #options: Required<DrivesOptions>;
  readonly #offline = new Set<string>();
  readonly #hung = new Set<string>();

  constructor(options: DrivesOptions) {
    this.#options = { stat: (path) => stat(diskPath(path)), timeoutMs: TIMEOUT_MS, ...options };
  }

  isOffline(path: string): boolean {
    return isAtOrBelow(path, this.#offline);
  }

  isHung(path: string): boolean {
    return isAtOrBelow(path, this.#hung);
  }

  /** Returns whether the state changed. */
  setOffline(path: string, isOffline: boolean): boolean {
    if (isOffline === this.#offline.has(path)) return false;
    if (isOffline) this.#offline.add(path);
    else this.#offline.delete(path);
    return true;
  }

  /** Null if nothing is there, or if no answer comes in time. */
  async probe(path: string): Promise<Stats | null> {
    if (this.isHung(path)) return null;
    const answer = this.#options.stat(path).catch(() => null);
    if (await settlesWithin(answer, this.#options.timeoutMs)) return answer;
    this.#hung.add(path);
    void answer.then((stats) => {
      this.#hung.delete(path);
      if (stats) this.#options.onAwake();
    });
    return null;
  }

  /** Waits for work on a path however long it takes, but only while the path's drive answers. */
  async watch<T>(path: string, work: Promise<T>): Promise<T> {
    while (!(await settlesWithin(work, this.#options.timeoutMs))) {
      if (!(await this.probe(path))) throw new ZipleafError('unreadable', { key: 'driveSilent' });
    }
    return work;
  }
}
