import { randomBytes, randomUUID } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import pLimit from 'p-limit';
import { cancelled, isCancellation, ZipleafError } from '../../../shared/errors.ts';
import { GIB } from '../../../shared/limits.ts';
import type { Size } from '../../../shared/model/item.ts';
import type { Entry } from '../../containers/container.ts';
import { ifUnchanged } from '../../containers/file-entry.ts';
import { whileUnpacked } from '../../containers/read.ts';
import { ScratchFolder } from '../../containers/scratch-folder.ts';
import type { Job, Pyramid } from '../../imaging/jobs.ts';
import { pyramidBytes } from '../../imaging/regions/pyramid-layout.ts';
import { ProcessPool, type WorkerCommand } from '../../processes/process-pool.ts';
import { pictureId } from '../ids.ts';

/** Whether a picture has transparency is not known here. */
const MOST_CHANNELS = 4;
/** Room for the largest picture that is allowed. */
const MAX_BYTES = 6 * GIB;
const KEEP_UNUSED_MS = 30 * 60_000;
/** Long enough that the other tiles of a view do not each try again. */
const KEEP_FAILURE_MS = 10_000;
const MAX_WAITING = 4;
/** Some formats are decoded whole before anything is written. */
const TIMEOUT_MS = 120_000;

export interface PyramidRequest {
  source: Entry;
  size: Size;
  isEncrypted: boolean;
  /** The work stops when this turns false. */
  isWanted: () => boolean;
}

/**
 * The huge pictures that have been prepared for reading by region, in scratch. One is made at a time,
 * in a process of its own, so that no page waits for it.
 */
export class Pyramids {
  readonly #scratch: ScratchFolder;
  readonly #command: WorkerCommand;
  readonly #inTurn = pLimit(1);
  /** Those that are being made or waiting to be, and those that have just failed. */
  readonly #pending = new Map<string, { result: Promise<Pyramid>; progress: number | null }>();
  readonly #made: LRUCache<string, { folder: ScratchFolder; pyramid?: Pyramid }>;
  #process: ProcessPool<Job<'pyramid'>> | undefined;
  #isClosed = false;

  constructor(scratch: ScratchFolder, { node, script }: WorkerCommand, maxBytes = MAX_BYTES) {
    this.#scratch = scratch;
    this.#command = { node, script };
    this.#made = new LRUCache({
      maxSize: maxBytes,
      ...{ ttl: KEEP_UNUSED_MS, ttlAutopurge: true, updateAgeOnGet: true },
      dispose: ({ folder }) => void folder.remove(),
    });
  }

  find(source: Entry): Pyramid | undefined {
    return this.#made.get(pictureId(source))?.pyramid;
  }

  /** From 0 to 1, or null if it is not under way. */
  progress(source: Entry): number | null {
    return this.#pending.get(pictureId(source))?.progress ?? null;
  }

  /** For one whose files have gone. */
  forget(source: Entry): void {
    if (this.find(source)) this.#made.delete(pictureId(source));
  }

  async make(request: PyramidRequest): Promise<Pyramid> {
    const id = pictureId(request.source);
    const known = this.find(request.source) ?? this.#pending.get(id)?.result;
    if (known) return known;
    if (this.#inTurn.pendingCount >= MAX_WAITING) throw cancelled();

    const pending = {
      progress: 0 as number | null,
      result: this.#inTurn((): Promise<Pyramid> =>
        this.#write(id, request, (done) => (pending.progress = done)),
      ),
    };
    this.#pending.set(id, pending);
    try {
      const pyramid = await pending.result;
      this.#pending.delete(id);
      return pyramid;
    } catch (error) {
      pending.progress = null;
      if (isCancellation(error)) this.#pending.delete(id);
      else setTimeout(() => this.#pending.delete(id), KEEP_FAILURE_MS).unref();
      throw error;
    }
  }

  /** The files go with the rest of scratch. */
  close(): void {
    this.#isClosed = true;
    this.#process?.close();
  }

  async #write(
    id: string,
    { source, size, isEncrypted, isWanted }: PyramidRequest,
    onProgress: (progress: number) => void,
  ): Promise<Pyramid> {
    if (this.#isClosed || !isWanted()) throw cancelled();
    const bytes = pyramidBytes(size, MOST_CHANNELS);
    if (bytes > this.#made.maxSize) {
      const limit = `${this.#made.maxSize / GIB} GiB`;
      throw new ZipleafError('too-large', { key: 'tilesTooLarge', limit });
    }
    const folder = this.#scratch.subfolder(`pyramid-${randomUUID()}`);
    const made: { folder: ScratchFolder; pyramid?: Pyramid } = { folder };
    // Listed first, so that older ones give up their room before it is needed.
    this.#made.set(id, made, { size: bytes });
    folder.makeRoom(bytes);

    const key = isEncrypted ? randomBytes(32).toString('hex') : undefined;
    const process = (this.#process = new ProcessPool<Job<'pyramid'>>({
      ...this.#command,
      timeoutMs: TIMEOUT_MS,
      idleMs: 0,
    }));
    const onPart = (part: object): void =>
      isWanted() ? onProgress((part as { progress: number }).progress) : process.close();
    try {
      const writing = whileUnpacked(source, (held) =>
        process.run(
          { name: 'pyramid', input: { source: held, folder: folder.path(), key } },
          { onPart },
        ),
      );
      return (made.pyramid = (await ifUnchanged(source, writing)) as Pyramid);
    } catch (error) {
      this.#made.delete(id);
      throw error;
    }
  }
}
