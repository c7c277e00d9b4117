import { createHash, randomBytes } from 'node:crypto';
import { createWriteStream, readdirSync, rmSync } from 'node:fs';
import { appendFile, mkdir, rename, rm, stat, truncate, writeFile } from 'node:fs/promises';
import { dirname, join, sep } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { messageOf } from '../../shared/errors.ts';
import { MAX_NESTED_BYTES } from '../../shared/limits.ts';
import type { Entry, Unpacking } from './container.ts';
import { diskError, rethrow } from './disk.ts';
import { DRAFT_FOLDERS, removeDrafts } from './drafts.ts';
import { canUseFallback, hasRoom, isPrivate } from './fallback-folder.ts';
import { streamEntry } from './read.ts';
import { crypt, doneMarker, type FileSpan, type Span } from './span.ts';

/** Room for the item on screen and the one being opened, each at its limit. */
const MAX_SPOOLED_BYTES = 2 * MAX_NESTED_BYTES;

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

/** Ends the wait of a file's readers. `failure` is why it stopped short, if it did. */
async function markDone(path: string, failure = ''): Promise<void> {
  const draft = `${doneMarker(path)}.part`;
  const mark = (): Promise<void> =>
    writeFile(draft, failure).then(() => rename(draft, doneMarker(path)));
  await mark()
    // On a full disk, the unfinished file gives up its room.
    .catch((error: unknown) => (failure ? truncate(path).then(mark) : rethrow(error)))
    // If even then it cannot be written, taking the file away also ends the wait.
    .catch(() => rm(path, { force: true }));
}

/** A private folder for bytes that cannot be read where they are. It lasts as long as the process. */
export class Scratch {
  readonly #usual: string;
  readonly #fallback: string | undefined;
  #root: string;
  #subfolders: string[] = [];
  /** In order of use, the latest last. */
  readonly #spooled = new Map<string, { size: number; unpacking: Promise<Unpacking> }>();

  constructor(cacheFolder: string, fallbackFolder?: string) {
    this.#usual = this.#root = cacheFolder;
    this.#fallback = fallbackFolder;
  }

  path(...parts: string[]): string {
    return join(ownFolder(this.#root), ...this.#subfolders, ...parts);
  }

  /** A part with the same fallback folder, for files that `remove` takes away before the end. */
  subfolder(name: string): Scratch {
    const part = new Scratch(this.#usual, this.#fallback);
    part.#root = this.#root;
    part.#subfolders = [...this.#subfolders, name];
    return part;
  }

  /** What cannot be removed now goes with the rest, at exit. */
  async remove(): Promise<void> {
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

  /** Unpacks a compressed entry, once, so that it can be read at any offset. */
  async spool(entry: Entry, isEncrypted: boolean): Promise<Span> {
    const { span, written } = await this.fill(
      entry,
      'itself',
      entry.size,
      isEncrypted,
      async ({ path, key }) => {
        let position = 0;
        for await (const chunk of streamEntry(entry)) {
          await appendFile(path, crypt(key, position, chunk)).catch(rethrow);
          position += chunk.length;
        }
      },
    );
    await written;
    return span;
  }

  /** Starts `write` on a new file, unless an earlier opening has. Its span can be read as it grows. */
  fill(
    entry: Entry,
    what: 'itself' | 'contents' | 'cover',
    size: number,
    isEncrypted: boolean,
    write: (target: FileSpan) => Promise<unknown>,
  ): Promise<Unpacking> {
    const name = createHash('sha256')
      .update([entry.file, entry.stamp, what].join('\0'))
      .digest('hex');
    const unpacking =
      this.#spooled.get(name)?.unpacking ?? this.#start(name, size, isEncrypted, write);
    this.#spooled.delete(name);
    this.#spooled.set(name, { size, unpacking });
    this.#dropOldest();
    // One that failed is tried afresh next time.
    unpacking.then(({ written }) => written).catch(() => this.#spooled.delete(name));
    return unpacking;
  }

  /**
   * As `fill`, for contents of unknown size, and it waits for the end. If they turn out not to fit,
   * they are written again in the fallback folder.
   */
  async fillWhole(
    entry: Entry,
    isEncrypted: boolean,
    write: (target: FileSpan) => Promise<unknown>,
  ): Promise<FileSpan> {
    const { span, written } = await this.fill(entry, 'contents', 0, isEncrypted, write);
    try {
      return { ...span, size: await written };
    } catch (error) {
      await rm(span.path, { force: true }).catch(() => undefined);
      if (dirname(span.path) === this.path()) throw error;
      return this.fillWhole(entry, isEncrypted, write);
    }
  }

  /** Removes this process's files, and those of any that was killed before it could. */
  clear(): void {
    this.#spooled.clear();
    clearUnder(this.#usual);
    if (this.#fallback && isPrivate(this.#fallback)) clearUnder(this.#fallback);
  }

  async #start(
    name: string,
    size: number,
    isEncrypted: boolean,
    write: (target: FileSpan) => Promise<unknown>,
  ): Promise<Unpacking> {
    this.makeRoom(size);
    const path = await this.write([name], new Blob().stream());
    await rm(doneMarker(path), { force: true });
    const key = isEncrypted ? randomBytes(32).toString('hex') : undefined;
    const span = { path, start: 0, size, key, isGrowing: true };
    const written = write(span).then(
      async () => {
        await markDone(path);
        return (await stat(path)).size;
      },
      async (error: unknown) => {
        // Now, while the disk is still full if that was the cause.
        this.makeRoom();
        await markDone(path, messageOf(error));
        throw error;
      },
    );
    return { span, written };
  }

  #dropOldest(): void {
    let total = this.#spooled.values().reduce((sum, { size }) => sum + size, 0);
    for (const [name, { size, unpacking }] of this.#spooled) {
      if (total <= MAX_SPOOLED_BYTES) return;
      total -= size;
      this.#spooled.delete(name);
      unpacking.then(({ span }) => rm(span.path, { force: true })).catch(() => undefined);
    }
  }
}
