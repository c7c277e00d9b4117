import { createHash } from 'node:crypto';
import { createWriteStream, readdirSync, rmSync } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import { dirname, join, sep } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { MAX_NESTED_BYTES } from '../../shared/limits.ts';
import type { Entry, Span } from './container.ts';
import { diskError } from './disk.ts';
import { streamEntry } from './read.ts';

/** Room for the item on screen and the one being opened, each at its limit. */
const MAX_SPOOLED_BYTES = 2 * MAX_NESTED_BYTES;

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** A private folder for bytes that cannot be read where they are. It lasts as long as the process. */
export class Scratch {
  readonly #parent: string;
  readonly #folder: string;
  /** In order of use, the latest last. */
  readonly #spooled = new Map<string, { size: number; written: Promise<string> }>();

  constructor(cacheFolder: string) {
    this.#parent = join(cacheFolder, 'scratch');
    this.#folder = join(this.#parent, String(process.pid));
  }

  path(...parts: string[]): string {
    return join(this.#folder, ...parts);
  }

  holds(path: string): boolean {
    return path.startsWith(this.#folder + sep);
  }

  /** Writes a file whole, or leaves nothing of it. Returns its path. */
  async write(parts: string[], bytes: AsyncIterable<Uint8Array>): Promise<string> {
    const path = this.path(...parts);
    try {
      await mkdir(dirname(path), { recursive: true, mode: 0o700 });
      await pipeline(bytes, createWriteStream(path));
      return path;
    } catch (error) {
      await rm(path, { force: true }).catch(() => undefined);
      throw diskError(error);
    }
  }

  /** Unpacks a compressed entry, once, so that it can be read at any offset. */
  async spool(entry: Entry): Promise<Span> {
    const name = createHash('sha256').update(`${entry.file}\0${entry.stamp}`).digest('hex');
    const { size } = entry;
    const written = this.#spooled.get(name)?.written ?? this.write([name], streamEntry(entry));
    this.#spooled.delete(name);
    this.#spooled.set(name, { size, written });
    this.#dropOldest();
    try {
      return { path: await written, start: 0, size };
    } catch (error) {
      this.#spooled.delete(name);
      throw error;
    }
  }

  /** Removes this process's files, and those of any that was killed before it could. */
  clear(): void {
    this.#spooled.clear();
    try {
      for (const owner of readdirSync(this.#parent).filter((name) => /^\d+$/.test(name))) {
        const isOthers = Number(owner) !== process.pid && isRunning(Number(owner));
        if (!isOthers) rmSync(join(this.#parent, owner), { recursive: true, force: true });
      }
    } catch {
      // Nothing was ever written, or a file is in use; the next start tries again.
    }
  }

  #dropOldest(): void {
    let total = this.#spooled.values().reduce((sum, { size }) => sum + size, 0);
    for (const [name, { size }] of this.#spooled) {
      if (total <= MAX_SPOOLED_BYTES) return;
      total -= size;
      this.#spooled.delete(name);
      rm(this.path(name), { force: true }).catch(() => undefined);
    }
  }
}
