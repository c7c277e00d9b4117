import { lstat, readdir, readFile, rm, statfs, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import pLimit from 'p-limit';
import { ZipleafError } from '../../../shared/errors.ts';
import { GIB } from '../../../shared/limits.ts';
import { rethrow } from '../../containers/disk-error.ts';
import { boundedBody, checkUploadSize } from '../http/transport.ts';

/** Left free for the system, the library and everything else on that disk. */
const RESERVE_BYTES = GIB;
/** Other programs fill the disk too, so the room is measured again after this much. */
const STEP_BYTES = 32 * 2 ** 20;
/** A file in a draft that says how large it will be, so that other processes count it in full. */
const CLAIM = 'claim';

/** Zero for what has gone meanwhile, as another upload's draft may. */
async function sizeOf(path: string): Promise<number> {
  const stats = await lstat(path).catch(() => undefined);
  if (!stats?.isDirectory()) return stats?.size ?? 0;
  let total = 0;
  for (const name of await readdir(path).catch(() => [])) total += await sizeOf(join(path, name));
  return total;
}

function sizeText(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log2(bytes) / 10));
  return `${Number((bytes / 1024 ** power).toFixed(2))} ${['B', 'KiB', 'MiB', 'GiB', 'TiB'][power]}`;
}

/** Keeps the folder of uploads within its limit, and its disk from filling. */
export class UploadRoom {
  readonly #folder: string;
  readonly #limit: number;
  /** Of two that arrive together where only one fits, the first gets in. */
  readonly #inTurn = pLimit(1);

  constructor(folder: string, limit: number) {
    this.#folder = folder;
    this.#limit = limit;
  }

  /** Refuses a body that declares too much before any of it is read, and any other when it gets there. */
  async admit(request: Request, draft: string): Promise<AsyncIterable<Uint8Array>> {
    const declared = Number(request.headers.get('Content-Length'));
    checkUploadSize(declared);
    const claim = async (received: number): Promise<number> => {
      const [least, most] = [declared || received, declared || received + STEP_BYTES];
      const granted = await this.#inTurn(() => this.#claim(draft, least, most).catch(rethrow));
      return Math.min(granted, received + STEP_BYTES);
    };
    let [received, allowed] = [0, await claim(0)];
    return (async function* () {
      for await (const chunk of boundedBody(request)) {
        if ((received += chunk.length) > allowed) allowed = await claim(received);
        yield chunk;
      }
    })();
  }

  /** The draft is whole, and from now on counts as what it holds. */
  settle(draft: string): Promise<void> {
    return rm(join(draft, CLAIM)).catch(rethrow);
  }

  /** Returns the size that the draft may reach. */
  async #claim(draft: string, least: number, most: number): Promise<number> {
    // Before counting, so that two processes never both take the last of the room.
    await writeFile(join(draft, CLAIM), String(most));
    let [taken, unwritten] = [0, 0];
    for (const name of await readdir(this.#folder)) {
      const path = join(this.#folder, name);
      if (path === draft) continue;
      const claimed = Number(await readFile(join(path, CLAIM), 'latin1').catch(() => 0)) || 0;
      const size = await sizeOf(path);
      taken += Math.max(size, claimed);
      unwritten += Math.max(0, claimed - size);
    }
    const { bavail, bsize } = await statfs(this.#folder);
    const onDisk = bavail * bsize - RESERVE_BYTES - unwritten + (await sizeOf(draft));
    if (least > this.#limit - taken)
      throw new ZipleafError('too-large', { key: 'uploadsFull', limit: sizeText(this.#limit) });
    if (least > onDisk) throw new ZipleafError('too-large', { key: 'serverDiskFull' });
    return Math.min(most, this.#limit - taken, onDisk);
  }
}
