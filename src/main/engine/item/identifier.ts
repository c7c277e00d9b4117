/** Decides whose user data an item gets, reading as few of its pages as it can. */
import { stat } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { baseName, folderOf } from '../../../shared/files/names.ts';
import { diskPath } from '../../containers/disk.ts';
import type { Item } from '../../items/item.ts';
import type { Connection } from '../db/connection.ts';
import { SavedItemStore } from '../db/saved-item-store.ts';
import type { PageRef } from '../db/saved-item.ts';
import { TextStore } from '../db/text-store.ts';
import {
  checksumOf,
  digest,
  fingerprintOf,
  pathKey,
  SAMPLED_WITHIN,
  sampleIndexes,
  versionOf,
} from '../ids.ts';
import type { PageRefs } from '../pages/page-refs.ts';
import {
  type Candidate,
  continuesByNames,
  continuesElsewhere,
  continuesInPlace,
  distinct,
  isOneOfItsFolders,
  similarity,
} from './identity-rules.ts';
import type { ItemRow, ItemStore } from './item-store.ts';

/** How many pages are read on the chance that a stored item has them, by size and by name. */
const MAX_PROBES = 3;
const MAX_CANDIDATES = 6;
/** A drive that takes longer is taken to hold its copy still. */
const STAT_TIMEOUT_MS = 300;

export interface Identified {
  identity: string;
  /** Null while the item's pages could not be read to confirm it. */
  fingerprint: string | null;
  /** The pages to store as its samples. Empty if those that are stored still hold. */
  toSample: number[];
}

async function isGone({ path, isFound }: ItemRow): Promise<boolean> {
  // The scan of an added folder knows a missing file from a missing drive.
  if (isFound) return false;
  const missing = stat(diskPath(path)).then(
    () => false,
    (error: NodeJS.ErrnoException) => error.code === 'ENOENT',
  );
  return Promise.race([missing, sleep(STAT_TIMEOUT_MS, false, { ref: false })]);
}

export class Identifier {
  readonly #db: Connection;
  readonly #items: ItemStore;
  readonly #item: Item;
  readonly #refs: PageRefs;

  constructor(db: Connection, items: ItemStore, item: Item, refs: PageRefs) {
    this.#db = db;
    this.#items = items;
    this.#item = item;
    this.#refs = refs;
  }

  /** An item whose files have not changed since it was last identified costs no reading. */
  async identify(isPartial: boolean): Promise<Identified> {
    const item = this.#item;
    const row = item.isJoined ? undefined : this.#items.rowOf(item);
    if (row?.fingerprint && row.isCurrent && !item.isSelection) {
      const { samples, pageCount, isImported } = this.#saved(row.identity).samples();
      const holds = (ref: PageRef): boolean => !!ref.hash && this.#refs.find(ref) !== undefined;
      const isSampled = !isImported && pageCount === item.pages.length && samples.every(holds);
      const toSample = isSampled ? [] : sampleIndexes(item);
      return { identity: row.identity, fingerprint: row.fingerprint, toSample };
    }

    const fingerprint = await fingerprintOf(item);
    const inPlace = await this.#inPlace(row);
    // A few of a folder's pictures may have been opened here before the folder, which has moved here.
    const mayBePart = inPlace && !row && !item.isSelection && inPlace.pageCount < item.pages.length;
    const known =
      inPlace && !mayBePart ? inPlace : ((await this.#elsewhere(fingerprint)) ?? inPlace);
    const identity = known
      ? await this.#continueOrFork(known, fingerprint)
      : this.#unused(fingerprint);
    if (inPlace && inPlace.identity !== known?.identity)
      this.#saved(identity).merge(this.#saved(inPlace.identity).read());
    if (!row?.fingerprint && !known?.isImported && !item.isSelection)
      await this.#takeImported(identity);

    this.#db.change(() => {
      // With no pages to read, what was here before cannot be ruled out, so it stays on record.
      this.#record(pathKey(item), identity, isPartial ? 'IGNORE' : 'REPLACE');
      if (!item.isSelection) this.#record(fingerprint, identity, 'REPLACE');
    });
    return {
      identity,
      fingerprint: isPartial ? null : fingerprint,
      toSample: known && item.isSelection ? [] : sampleIndexes(item),
    };
  }

  async #inPlace(row: ReturnType<ItemStore['rowOf']>): Promise<Candidate | undefined> {
    for (const identity of new Set([this.#items.identityOf(pathKey(this.#item)), row?.identity])) {
      if (!identity) continue;
      const candidate = await this.#compare(identity, true);
      const continues =
        candidate.samples.length > 0
          ? continuesInPlace(candidate, this.#item) || (await this.#keepsMarkedPage(candidate))
          : row?.identity === identity && (row.isCurrent || continuesByNames(row, this.#item));
      if (continues) return candidate;
    }
    return undefined;
  }

  /** An album that is cut down to its best pictures may have lost every sample. */
  async #keepsMarkedPage({ identity, found, replaced }: Candidate): Promise<boolean> {
    if (found < replaced) return false;
    const texts = new TextStore(this.#db, identity).recognised();
    const marked = [
      ...this.#saved(identity).markedPages(),
      ...texts.flatMap(({ page }) => page ?? []),
    ];
    const named = marked.filter((ref) => (ref.hash ?? ref.checksum) && this.#refs.hasNameOf(ref));
    for (const ref of named.slice(0, MAX_PROBES))
      if ((await this.#refs.locate(ref, true)) !== undefined) return true;
    return false;
  }

  async #elsewhere(fingerprint: string): Promise<Candidate | undefined> {
    const listedAlike = this.#items.identityOf(fingerprint);
    const twin = listedAlike === undefined ? undefined : await this.#compare(listedAlike);
    // One that has no samples yet is known by its fingerprint alone.
    if (twin && twin.found === twin.samples.length) return twin;
    return this.#item.isSelection ? undefined : this.#best(await this.#sharingPages(false));
  }

  async #best(identities: string[]): Promise<Candidate | undefined> {
    const ranked: { candidate: Candidate; score: number; hasMoved: boolean }[] = [];
    for (const identity of identities) {
      const candidate = await this.#compare(identity);
      if (!continuesElsewhere(candidate, this.#item) || isOneOfItsFolders(candidate, this.#item))
        continue;
      const gone = await Promise.all(this.#otherRows(identity).map(isGone));
      ranked.push({
        candidate,
        score: similarity(candidate, this.#item),
        hasMoved: gone.includes(true),
      });
    }
    ranked.sort((a, b) => Number(b.hasMoved) - Number(a.hasMoved) || b.score - a.score);
    return ranked[0]?.candidate;
  }

  /** The identities that have one of a few of this item's pages among their samples. */
  async #sharingPages(onlyImported: boolean): Promise<string[]> {
    const among = onlyImported
      ? 'samples WHERE is_imported AND identity NOT IN (SELECT identity FROM items) AND'
      : 'samples WHERE';
    if (!this.#db.prepare(`SELECT 1 FROM ${among} true`).get()) return [];
    const entries = this.#item.pages.slice(0, SAMPLED_WITHIN).map(({ entry }) => entry);
    const order = [...new Set([...sampleIndexes(this.#item), ...entries.keys()])];
    const stored = <T>(column: string, values: T[]): Set<T> =>
      new Set(
        this.#db
          .prepare<[string], T>(
            `SELECT value FROM json_each(?) WHERE EXISTS (SELECT 1 FROM ${among} ${column} = value)`,
          )
          .pluck()
          .all(JSON.stringify(values)),
      );
    const probes = <T>(column: string, values: T[]): number[] => {
      const hits = stored(column, values);
      return order.filter((index) => hits.has(values[index] as T)).slice(0, MAX_PROBES);
    };
    const owners = (column: string, values: unknown[]): string[] =>
      this.#db
        .prepare<[string], string>(
          `SELECT identity FROM ${among} ${column} IN (SELECT value FROM json_each(?))
           GROUP BY identity ORDER BY count(*) DESC LIMIT ${MAX_CANDIDATES}`,
        )
        .pluck()
        .all(JSON.stringify(values));

    const indexes = new Set([
      ...probes(
        'size',
        entries.map(({ size }) => size),
      ),
      ...probes(
        'page_name',
        entries.map(({ name }) => baseName(name)),
      ),
    ]);
    // Pictures that were both renamed and tagged have only their number left to go by.
    if (indexes.size === 0 && stored('page_count', [this.#item.pages.length]).size > 0)
      indexes.add(0);
    const hashes = [];
    // A folder's pages, since packed into a RAR or 7z, can only be told by unpacking them.
    const packed =
      entries[0]?.checksum === undefined
        ? []
        : this.#db
            .prepare<[string], number>(
              `SELECT key FROM json_each(?) WHERE EXISTS (SELECT 1 FROM ${among} +checksum IS NULL
           AND size = value ->> 0 AND +page_name = value ->> 1) LIMIT ${MAX_PROBES}`,
            )
            .pluck()
            .all(JSON.stringify(entries.map(({ size, name }) => [size, baseName(name)])));
    for (const index of packed) hashes.push(await this.#refs.hashUnpacking(index));
    for (const index of indexes) hashes.push(await this.#refs.hash(index));
    return [
      ...new Set([...owners('hash', hashes), ...owners('checksum', entries.map(checksumOf))]),
    ];
  }

  async #compare(identity: string, waits = false): Promise<Candidate> {
    const stored = this.#saved(identity).samples();
    this.#refs.allowForPageCount(stored.pageCount);
    const candidate = {
      ...stored,
      identity,
      samples: distinct(stored.samples),
      found: 0,
      replaced: 0,
      folders: new Set<string>(),
    };
    for (const ref of candidate.samples) {
      const index = await this.#refs.locate(ref, waits);
      if (index !== undefined) {
        candidate.found++;
        candidate.folders.add(folderOf(this.#item.pages[index]?.entry.name ?? ''));
      } else if (this.#refs.hasNameOf(ref)) candidate.replaced++;
      if (candidate.replaced * 2 > candidate.samples.length) break;
    }
    return candidate;
  }

  /** Copies share one identity until they differ. Then this one goes on with a copy of the data. */
  async #continueOrFork(known: Candidate, fingerprint: string): Promise<string> {
    if (this.#item.isSelection) return known.identity;
    const differing = this.#otherRows(known.identity).filter(
      (row) =>
        known.found < known.samples.length ||
        (row.fingerprint ?? this.#assumedFingerprint(row, fingerprint)) !== fingerprint,
    );
    const gone = await Promise.all(differing.map(isGone));
    if (gone.every(Boolean)) {
      this.#items.delete(differing.map(({ id }) => id));
      return known.identity;
    }
    const identity = this.#unused(fingerprint);
    this.#saved(identity).merge(this.#saved(known.identity).read());
    return identity;
  }

  /** A row that has not been confirmed has no fingerprint, so its page count has to do. */
  #assumedFingerprint({ pageCount, identity }: ItemRow, fingerprint: string): string | null {
    const isAlike =
      pageCount === this.#item.pages.length && this.#items.identityOf(fingerprint) === identity;
    return isAlike ? fingerprint : null;
  }

  async #takeImported(identity: string): Promise<void> {
    const imported = await this.#best(await this.#sharingPages(true));
    if (!imported || imported.identity === identity) return;
    const from = this.#saved(imported.identity);
    this.#db.change(() => {
      this.#saved(identity).merge(from.read());
      from.delete();
    });
  }

  /** Not random, so that two processes that meet a new item at once agree. */
  #unused(fingerprint: string): string {
    const isUsed = this.#db.prepare<[string, string]>(
      `SELECT 1 FROM fingerprints WHERE identity = ? UNION ALL SELECT 1 FROM samples WHERE identity = ?`,
    );
    let identity = fingerprint;
    while (isUsed.get(identity, identity)) identity = digest(identity, versionOf(this.#item));
    return identity;
  }

  #otherRows(identity: string): ItemRow[] {
    const { path, volume } = this.#item;
    return this.#items.rowsOf(identity).filter((row) => row.path !== path || row.volume !== volume);
  }

  #record(key: string, identity: string, onConflict: 'IGNORE' | 'REPLACE'): void {
    this.#db.prepare(`INSERT OR ${onConflict} INTO fingerprints VALUES (?, ?)`).run(key, identity);
  }

  #saved(identity: string): SavedItemStore {
    return new SavedItemStore(this.#db, identity);
  }
}
