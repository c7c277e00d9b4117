import { randomBytes, randomUUID } from 'node:crypto';
import { open } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { Entry } from './container.ts';
import { streamEntry, whileUnpacked } from './read.ts';
import { ScratchFolder } from './scratch-folder.ts';
import { crypt, type FileSpan, whenWritten } from './span.ts';
import { UnpackingLimits } from './unpacking-limits.ts';
import { type Fill, Unpacking } from './unpacking.ts';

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

/** The files that are unpacked into a scratch folder, as their bytes cannot be read where they are. */
export class Scratch {
  readonly folder: ScratchFolder;
  readonly #limits: UnpackingLimits;
  /** Its own, without those of its parts. */
  readonly #unpackings = new Set<Unpacking>();
  /** The compressed tars that have been unpacked, by file and stamp. */
  readonly #wholes = new Map<string, Promise<FileSpan>>();

  constructor(folder: ScratchFolder, limits = new UnpackingLimits()) {
    this.folder = folder;
    this.#limits = limits;
  }

  /** A part within the same limits, whose unpacking is released by itself. */
  part(...subfolders: string[]): Scratch {
    return new Scratch(this.folder.subfolder(...subfolders), this.#limits);
  }

  /** Ends the unpacking that only pages on screen wait for. What is written stays. */
  stopUnpacking(): void {
    for (const unpacking of this.#unpackings) unpacking.stop();
  }

  /** Also deletes what was unpacked. A later read unpacks it again. */
  release(): void {
    for (const unpacking of this.#unpackings) this.#limits.remove(unpacking);
  }

  /** For a part that has a subfolder of its own. */
  remove(): Promise<void> {
    this.release();
    return this.folder.remove();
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

  /** Ends the unpacking of all its parts too, and clears the folder. */
  clear(): void {
    this.#limits.removeAll();
    this.folder.clear();
  }

  /** Contents that turn out not to fit are written again in the fallback folder. */
  async #fillWhole(isEncrypted: boolean, fill: Fill): Promise<FileSpan> {
    const unpacking = this.#add(Infinity, isEncrypted, fill, true);
    try {
      await whenWritten(unpacking.span, { isCancellable: true });
      return { ...unpacking.span, size: unpacking.bytes };
    } catch (error) {
      // Now, while the disk is still full if that was the cause.
      this.folder.makeRoom();
      this.#limits.remove(unpacking);
      if (dirname(unpacking.span.path) === this.folder.path()) throw error;
      return this.#fillWhole(isEncrypted, fill);
    }
  }

  #add(size: number, isEncrypted: boolean, fill: Fill, isCostly: boolean): Unpacking {
    this.folder.makeRoom(size === Infinity ? 0 : size);
    const key = isEncrypted ? randomBytes(32).toString('hex') : undefined;
    const unpacking = new Unpacking({
      target: { path: this.folder.path(randomUUID()), start: 0, size, key },
      fill,
      onDemand: (asking) => this.#limits.makeWayFor(asking, { owner: this, isCostly }),
    });
    this.#unpackings.add(unpacking);
    return unpacking;
  }
}
