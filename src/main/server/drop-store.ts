import { createWriteStream, readdirSync, rmSync } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import { dirname, join, sep } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { naming, ZipleafError } from '../../shared/errors.ts';
import { GIB, MAX_UPLOAD_BYTES } from '../../shared/limits.ts';
import { diskError } from '../containers/disk.ts';

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

function isPlainName(part: string): boolean {
  const forbidden = sep === '/' ? /\0/ : /[\0\\:]/;
  return part !== '' && part !== '.' && part !== '..' && !forbidden.test(part);
}

function checkUploadSize(bytes: number): void {
  if (bytes <= MAX_UPLOAD_BYTES) return;
  const limit = MAX_UPLOAD_BYTES / GIB;
  throw new ZipleafError('too-large', `it is past the limit of ${limit} GiB for a dropped file`);
}

async function* bounded(body: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let total = 0;
  for await (const chunk of body) {
    checkUploadSize((total += chunk.length));
    yield chunk;
  }
}

/**
 * A browser gives a dropped file's bytes but not its path, so they are copied here, to a folder
 * that lasts as long as this process.
 */
export class DropStore {
  readonly #parent: string;
  readonly #folder: string;

  constructor(cacheFolder: string) {
    this.#parent = join(cacheFolder, 'drops');
    this.#folder = join(this.#parent, String(process.pid));
  }

  holds(path: string): boolean {
    return path.startsWith(this.#folder + sep);
  }

  /** Stores one file under `drop/name`, and returns the path of the name's first part. */
  async save(drop: string, name: string, request: Request): Promise<string> {
    const parts = [drop, ...name.split('/')];
    if (!parts.every(isPlainName) || drop.includes('/')) {
      throw new ZipleafError('bad-request', `${name}: this is not a usable file name`);
    }
    const path = join(this.#folder, ...parts);
    try {
      checkUploadSize(Number(request.headers.get('Content-Length')));
      await mkdir(dirname(path), { recursive: true, mode: 0o700 });
      await pipeline(bounded(request.body ?? new Blob().stream()), createWriteStream(path));
    } catch (error) {
      await rm(path, { force: true }).catch(() => undefined);
      throw naming(name, diskError(error));
    }
    return join(this.#folder, ...parts.slice(0, 2));
  }

  /** Removes this process's copies, and those of any that was killed before it could. */
  clear(): void {
    try {
      for (const owner of readdirSync(this.#parent).filter((name) => /^\d+$/.test(name))) {
        const isOthers = Number(owner) !== process.pid && isRunning(Number(owner));
        if (!isOthers) rmSync(join(this.#parent, owner), { recursive: true, force: true });
      }
    } catch {
      // Nothing was ever dropped, or a file is in use; the next start tries again.
    }
  }
}
