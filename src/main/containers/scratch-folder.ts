import { createWriteStream, readdirSync, rmSync } from 'node:fs';
import { appendFile, mkdir, rm } from 'node:fs/promises';
import { dirname, join, sep } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { diskError } from './disk-error.ts';
import { DRAFT_FOLDERS, removeDrafts } from './drafts.ts';
import { canUseFallback, hasRoom, isPrivate } from './fallback-folder.ts';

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

/** A private folder for temporary files, or a part of it. It is deleted at exit. */
export class ScratchFolder {
  readonly #usual: string;
  readonly #fallback: string | undefined;
  #root: string;
  #subfolders: string[] = [];

  constructor(cacheFolder: string, fallbackFolder?: string) {
    this.#usual = this.#root = cacheFolder;
    this.#fallback = fallbackFolder;
  }

  path(...parts: string[]): string {
    return join(ownFolder(this.#root), ...this.#subfolders, ...parts);
  }

  /** A part for files that `remove` takes away before the end. */
  subfolder(...names: string[]): ScratchFolder {
    const part = new ScratchFolder(this.#usual, this.#fallback);
    part.#root = this.#root;
    part.#subfolders = [...this.#subfolders, ...names];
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

  /** Removes this process's files, and those of any that was killed before it could. */
  clear(): void {
    clearUnder(this.#usual);
    if (this.#fallback && isPrivate(this.#fallback)) clearUnder(this.#fallback);
  }
}
