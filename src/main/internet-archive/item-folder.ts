/** An item's folder on disk: what is whole there, what is partial, and no write through a link. */
import { createHash } from 'node:crypto';
import { type BigIntStats, createReadStream } from 'node:fs';
import { lstat, mkdir, readdir, readFile, rm, rmdir, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { ZipleafError } from '../../shared/errors.ts';
import { rename } from '../containers/disk-writes.ts';
import { fieldsOf } from './loose-json.ts';
import type { WantedFile } from './plan.ts';

/** These are dot files, which the viewer passes over. */
const LEDGER = '.zipleaf-fetch.json';
const PART = /^\.zipleaf-([\da-f]{32})-[\da-f]{32}\.part$/;
/** The ledger is written whole, so writing it for each file would slow an item of thousands. */
const SAVE_EVERY_MS = 2000;

/** What was true of a file when it was last found whole. */
interface Receipt {
  version: string;
  md5: string;
  stamp: string;
}

const digest = (text: string): string => createHash('md5').update(text).digest('hex');

export async function md5Of(path: string, signal?: AbortSignal): Promise<string> {
  const hash = createHash('md5');
  for await (const chunk of createReadStream(path, { signal, highWaterMark: 2 ** 20 }))
    hash.update(chunk as Buffer);
  return hash.digest('hex');
}

function statsOf(path: string): Promise<BigIntStats | null> {
  return lstat(path, { bigint: true }).catch(() => null);
}

/** Unlike the time of modification, the time of change cannot be put back. */
function stampOf({ size, mtimeNs, ctimeNs }: BigIntStats): string {
  return `${size}:${mtimeNs}:${ctimeNs}`;
}

async function makeRealFolder(path: string): Promise<void> {
  const stats = await statsOf(path);
  if (!stats) return void (await mkdir(path, { recursive: true }));
  if (stats.isDirectory()) return;
  throw new ZipleafError(
    'unreadable',
    { key: stats.isSymbolicLink() ? 'isLink' : 'notFolder' },
    path,
  );
}

export class ItemFolder {
  readonly path: string;
  readonly #receipts: Map<string, Partial<Receipt>>;
  /** Those that files were to go in, each after its parent. None is a link. */
  readonly #folders = new Set<string>();
  #isSaved = true;
  #savedAt = 0;

  private constructor(path: string, ledger: unknown) {
    this.path = path;
    const entries = Object.entries(fieldsOf(ledger));
    this.#receipts = new Map(entries.map(([name, receipt]) => [name, fieldsOf(receipt)]));
  }

  static async open(path: string): Promise<ItemFolder> {
    await makeRealFolder(path);
    // Without its ledger, a folder is merely hashed again.
    const ledger: unknown = await readFile(join(path, LEDGER), 'utf8')
      .then(JSON.parse)
      .catch(() => null);
    return new ItemFolder(path, ledger);
  }

  /** Reads the file only if it has been touched since it was last found whole, or `rereads`. */
  async holds(file: WantedFile, rereads: boolean, signal?: AbortSignal): Promise<boolean> {
    const path = await this.#place(file);
    const stats = await statsOf(path);
    if (!stats?.isFile()) return false;
    const kept = this.#receipts.get(file.path);
    const receipt = kept?.version === file.version ? kept : undefined;
    const isUntouched = kept?.stamp === stampOf(stats) && !rereads;
    if (isUntouched && receipt) return true;

    const expected = receipt?.md5 ?? file.md5;
    if (!receipt && file.size !== undefined && file.size !== Number(stats.size)) return false;
    if (!expected || expected !== (isUntouched ? kept.md5 : await md5Of(path, signal))) {
      // A receipt must not vouch for a file that has been found damaged.
      if (receipt && this.#receipts.delete(file.path)) await this.#saveLedger();
      return false;
    }
    await this.#record(file, expected, stats);
    return true;
  }

  /** Named after the file's version too, so that bytes of two versions are never joined. */
  partPath({ path, version }: WantedFile): string {
    return join(this.path, `.zipleaf-${digest(path)}-${digest(version)}.part`);
  }

  /** How many bytes an earlier try has left. */
  async partSize(file: WantedFile): Promise<number> {
    const stats = await statsOf(this.partPath(file));
    return stats?.isFile() && stats.nlink === 1n ? Number(stats.size) : 0;
  }

  /** Gives a whole part its name. A link that has the name is replaced, not followed. */
  async accept(file: WantedFile, md5: string): Promise<void> {
    const path = await this.#place(file);
    await rename(this.partPath(file), path);
    await this.#record(file, md5, await lstat(path, { bigint: true }));
  }

  /** Deletes the parts of these files' other versions. */
  async dropOutdatedParts(files: readonly WantedFile[]): Promise<void> {
    const current = new Map(
      files.map((file) => [digest(file.path), basename(this.partPath(file))]),
    );
    for (const name of await readdir(this.path)) {
      const wanted = current.get(PART.exec(name)?.[1] ?? '');
      if (wanted && wanted !== name) await rm(join(this.path, name), { force: true });
    }
  }

  /** Saves the receipts that are still only in memory. */
  async close(): Promise<void> {
    if (!this.#isSaved) await this.#saveLedger();
  }

  /** For a fetch that got no further than making them. The item's own goes too, if it is empty. */
  async removeEmptyFolders(): Promise<void> {
    for (const folder of [...this.#folders].reverse()) await rmdir(folder).catch(() => undefined);
  }

  async #place(file: WantedFile): Promise<string> {
    let path = this.path;
    for (const [depth, part] of file.path.split('/').entries()) {
      path = join(path, part);
      if (depth > 0) await makeRealFolder(dirname(path));
      this.#folders.add(dirname(path));
    }
    return path;
  }

  async #record({ path, version }: WantedFile, md5: string, stats: BigIntStats): Promise<void> {
    this.#receipts.set(path, { version, md5, stamp: stampOf(stats) });
    this.#isSaved = false;
    if (Date.now() - this.#savedAt >= SAVE_EVERY_MS) await this.#saveLedger();
  }

  async #saveLedger(): Promise<void> {
    const draft = join(this.path, `${LEDGER}.part`);
    await rm(draft, { force: true });
    await writeFile(draft, JSON.stringify(Object.fromEntries(this.#receipts)), { flag: 'wx' });
    await rename(draft, join(this.path, LEDGER));
    [this.#isSaved, this.#savedAt] = [true, Date.now()];
  }
}
