import { randomBytes, randomUUID } from 'node:crypto';
import { createWriteStream, readdirSync, rmSync } from 'node:fs';
import { appendFile, mkdir, open, rm } from 'node:fs/promises';
import { dirname, join, sep } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Entry } from './container.ts';
import { diskError } from './disk.ts';
import { DRAFT_FOLDERS, removeDrafts } from './drafts.ts';
import { canUseFallback, hasRoom, isPrivate } from './fallback-folder.ts';
import { streamEntry, whileUnpacked } from './read.ts';
import { crypt, type FileSpan, whenWritten } from './span.ts';
import { UnpackingLimits } from './unpacking-limits.ts';
import { type Fill, Unpacking } from './unpacking.ts';

export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

function ownFolder(root: string): string {
  return join(root, 'scratch', String(process.pid));
}

function clearUnder(root: string): void {
  const parent = join(root, 'scratch');
  try {
    for (const owner of readdirSync(parent).filter((name) => /^\d+$/.test(name))) {
      if (Number(owner) !== process.pid && isRunning(Number(owner))) continue;
      removeDrafts(join(parent, owner), owner);
      rmSync(join(parent, owner), { recursive: true, force: true });
    }
  } catch {
    // Nothing was ever written, or a file is in use; the next start tries again.
  }
}

async function copyEntry(
  entry: Entry,
  { path, key }: FileSpan,
  signal: AbortSignal,
): Promise<void> {
  const file = await open(path, 'r+');
  try {
    let position = 0;
    for await (const chunk of streamEntry(entry)) {
      signal.throwIfAborted();
      await file.writeFile(crypt(key, position, chunk));
      position += chunk.length;
    }
  } finally {
    await file.close();
  }
}

/** A private folder for bytes that cannot be read where they are. It is deleted at exit. */
export class Scratch {
  readonly #usual: string;
  readonly #fallback: string | undefined;
  #root: string;
  #subfolders: string[] = [];
  readonly #limits: UnpackingLimits;
  /** Its own, without those of its parts. */
  readonly #unpackings = new Set<Unpacking>();
  /** The compressed tars that have been unpacked, by file and stamp. */
  readonly #wholes = new Map<string, Promise<FileSpan>>();

  constructor(cacheFolder: string, fallbackFolder?: string, limits = new UnpackingLimits()) {
    this.#limits = limits;
    this.#usual = this.#root = cacheFolder;
    this.#fallback = fallbackFolder;
  }

  path(...parts: string[]): string {
    return join(ownFolder(this.#root), ...this.#subfolders, ...parts);
  }

  /** A part in the same folder and within the same limits, whose unpacking is released by itself. */
  forItem(): Scratch {
    const part = new Scratch(this.#usual, this.#fallback, this.#limits);
    part.#root = this.#root;
    part.#subfolders = this.#subfolders;
    return part;
  }

  /** A part for files that `remove` takes away before the end. */
  subfolder(name: string): Scratch {
    const part = this.forItem();
    part.#subfolders = [...this.#subfolders, name];
    return part;
  }

  /** Ends the unpacking that only pages on screen wait for. What is written stays. */
  stopUnpacking(): void {
    for (const unpacking of this.#unpackings) unpacking.stop();
  }

  /** Also deletes what was unpacked. A later read unpacks it again. */
  release(): void {
    for (const unpacking of this.#unpackings) this.#limits.remove(unpacking);
  }

  /** What cannot be removed now goes with the rest, at exit. */
  async remove(): Promise<void> {
    this.release();
    for (const root of new Set([this.#usual, this.#root])) {
      const folder = join(ownFolder(root), ...this.#subfolders);
      await rm(folder, { recursive: true, force: true, maxRetries: 2 }).catch(() => undefined);
    }
  }

  holds(path: string): boolean {
    return [this.#usual, this.#root].some((root) => path.startsWith(ownFolder(root) + sep));
  }

  /**
   * Switches to the fallback folder, permanently, if only that has room. Older files are not moved.
   */
  makeRoom(bytes = 0): void {
    if (!this.#fallback || this.#root === this.#fallback) return;
    if (hasRoom(join(this.#usual, 'scratch'), bytes)) return;
    if (canUseFallback(this.#fallback, bytes)) this.#root = this.#fallback;
  }

  /**
   * Records a folder, so that the next start can remove temporary files there if this process is
   * killed.
   */
  async expectDraftsIn(folder: string): Promise<void> {
    this.makeRoom();
    // Saving must work even where this cannot be noted.
    await mkdir(this.path(), { recursive: true, mode: 0o700 })
      .then(() => appendFile(this.path(DRAFT_FOLDERS), `${folder}\0`))
      .catch(() => undefined);
  }

  /** Writes a file whole, or leaves nothing of it. Returns its path. */
  async write(parts: string[], bytes: AsyncIterable<Uint8Array>): Promise<string> {
    this.makeRoom();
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

  /** A copy of a compressed entry that can be read at any offset. It is made when it is read. */
  spool(entry: Entry, isEncrypted: boolean): FileSpan {
    return this.fillLater(entry.size, isEncrypted, (target, signal) =>
      whileUnpacked(entry, () => copyEntry(entry, target, signal), signal),
    );
  }

  /** The span of a new file, which `fill` writes as far as it is read. */
  fillLater(size: number, isEncrypted: boolean, fill: Fill, { isCostly = false } = {}): FileSpan {
    return this.#add(size, isEncrypted, fill, isCostly).span;
  }

  /** As `fillLater`, for an entry's contents of unknown size, and it waits for the end. */
  fillWhole(entry: Entry, isEncrypted: boolean, fill: Fill): Promise<FileSpan> {
    const name = `${entry.file}\0${entry.stamp}`;
    const whole = this.#wholes.get(name) ?? this.#fillWhole(isEncrypted, fill);
    this.#wholes.set(name, whole);
    // One that failed is tried afresh next time.
    whole.catch(() => this.#wholes.delete(name));
    return whole;
  }

  /** Removes this process's files, and those of any that was killed before it could. */
  clear(): void {
    this.#limits.removeAll();
    clearUnder(this.#usual);
    if (this.#fallback && isPrivate(this.#fallback)) clearUnder(this.#fallback);
  }

  /** Contents that turn out not to fit are written again in the fallback folder. */
  async #fillWhole(isEncrypted: boolean, fill: Fill): Promise<FileSpan> {
    const unpacking = this.#add(Infinity, isEncrypted, fill, true);
    try {
      await whenWritten(unpacking.span, { isCancellable: true });
      return { ...unpacking.span, size: unpacking.bytes };
    } catch (error) {
      // Now, while the disk is still full if that was the cause.
      this.makeRoom();
      this.#limits.remove(unpacking);
      if (dirname(unpacking.span.path) === this.path()) throw error;
      return this.#fillWhole(isEncrypted, fill);
    }
  }

  #add(size: number, isEncrypted: boolean, fill: Fill, isCostly: boolean): Unpacking {
    this.makeRoom(size === Infinity ? 0 : size);
    const key = isEncrypted ? randomBytes(32).toString('hex') : undefined;
    const unpacking = new Unpacking({
      target: { path: this.path(randomUUID()), start: 0, size, key },
      fill,
      onDemand: (asking) => this.#limits.makeWayFor(asking, { owner: this, isCostly }),
    });
    this.#unpackings.add(unpacking);
    return unpacking;
  }
}
