import { randomUUID } from 'node:crypto';
import type { Stats } from 'node:fs';
import { stat } from 'node:fs/promises';
import { LRUCache } from 'lru-cache';
import type { Cause } from '../../../shared/causes.ts';
import {
  cancelled,
  causeOf,
  isCancellation,
  toFailure,
  ZipleafError,
} from '../../../shared/errors.ts';
import type { PageShape } from '../../../shared/model/item.ts';
import { rethrow } from '../../containers/disk-error.ts';
import { diskPath } from '../../containers/disk-names.ts';
import { isChanged } from '../../containers/file-entry.ts';
import { readablePath } from '../../containers/name-encoding.ts';
import { pagesAndFilms } from '../../items/films.ts';
import type { Item, Page } from '../../items/item.ts';
import type { ListedFile, Member, PictureList } from '../../items/picture-list.ts';
import type { PageRef } from '../db/marks.ts';
import { checksumOf } from '../ids.ts';
import type { PageRefs } from './page-refs.ts';

/** A few screens of thumbnails. */
const MAX_PAGES = 2000;
const MAX_LISTED_MEMBERS = 12;
/** A drive may be plugged in or pulled out at any time. */
const CHECK_AGAIN_MS = 2000;

export interface ListPagesParts {
  list: PictureList;
  isEncrypted: boolean;
  refsOf: (item: Item) => PageRefs;
  /** Spares asking a drive that is known not to answer. */
  isOffline?: (path: string) => boolean;
}

interface ListedMember {
  item: Item;
  pages: Page[];
  refs: PageRefs;
  byName?: Map<string, number>;
}

/** A picture of the list, and how it is read now. */
interface Reached {
  file: ListedFile;
  page: Page;
  /** Why none of its copies can be read. */
  failure?: Cause;
  /** Where it was found by listing its member. */
  listed?: { member: ListedMember; index: number };
  checking?: Promise<void>;
  checkedAt?: number;
}

function indexIn(member: ListedMember, { name, index }: ListedFile): number | undefined {
  if (member.pages[index]?.entry.name === name) return index;
  member.byName ??= new Map(member.pages.map(({ entry }, at) => [entry.name, at]));
  return member.byName.get(name);
}

/** It must not be given the date and the position of the one that had its name. */
async function isAnotherPicture(
  { pages, refs }: ListedMember,
  index: number,
  { hash, stored }: ListedFile,
): Promise<boolean> {
  if (!hash || pages[index]?.entry.stamp === stored?.stamp) return false;
  return hash !== ((await refs.hash(index, undefined, true)) ?? hash);
}

/** A list's pictures as pages, made as they are asked for. One must be reached before its bytes are read. */
export class ListPages {
  readonly list: PictureList;
  readonly #parts: ListPagesParts;
  readonly #reached = new LRUCache<number, Reached>({ max: MAX_PAGES });
  readonly #members = new LRUCache<string, ListedMember, Member>({
    max: MAX_LISTED_MEMBERS,
    ignoreFetchAbort: true,
    fetchMethod: async (_path, _stale, { context }) => {
      const item = await context.list();
      return { item, pages: pagesAndFilms(item), refs: this.#parts.refsOf(item) };
    },
    dispose: ({ item }) => item.scratch?.release(),
  });
  /** A screen of pictures often lies in one archive. */
  readonly #stats = new LRUCache<string, Stats>({
    ...{ max: MAX_PAGES, ttl: CHECK_AGAIN_MS / 2, ignoreFetchAbort: true },
    fetchMethod: (path) => stat(diskPath(path)).catch(rethrow),
  });
  /** For a page whose own stamp is not known yet. Nothing is ever cached under it. */
  readonly #noStamp = randomUUID();

  constructor(parts: ListPagesParts) {
    this.#parts = parts;
    this.list = parts.list;
  }

  get length(): number {
    return this.list.length;
  }

  at(index: number): Page | undefined {
    return this.#get(index)?.page;
  }

  fileAt(index: number): ListedFile | undefined {
    return this.#get(index)?.file;
  }

  /** As the index has it, or with the reason why the picture is out of reach. */
  shape(index: number): PageShape | undefined {
    const { file, failure } = this.#get(index) ?? {};
    if (!failure) return file?.shape;
    return { width: null, height: null, ...file?.shape, problem: 'damaged', reason: failure };
  }

  /** Finds a copy that can be read. If there is none, `shape` says why. */
  async reach(index: number): Promise<void> {
    const reached = this.#get(index);
    if (!reached || reached.listed || Date.now() - (reached.checkedAt ?? 0) < CHECK_AGAIN_MS)
      return;
    await (reached.checking ??= this.#check(index, reached).finally(
      () => (reached.checking = undefined),
    ));
  }

  /** For when the list knows more of its pictures than it did. */
  forget(): void {
    for (const [index, { checking }] of [...this.#reached])
      if (!checking) this.#reached.delete(index);
  }

  /** Deletes what was unpacked. A later read unpacks it again. */
  release(): void {
    for (const { item } of this.#members.values()) item.scratch?.release();
  }

  // As `PageRefs` has these

  refTo(index: number): PageRef {
    const { file, page, listed } = this.#get(index) ?? {};
    if (listed)
      return { ...listed.member.refs.refTo(listed.index), ...(file?.hash && { hash: file.hash }) };
    const pageName = (!this.#parts.isEncrypted && file?.name) || '';
    const checksum = page && checksumOf(page.entry);
    return {
      pageName,
      pageIndex: file?.index ?? index,
      size: file?.size,
      checksum,
      hash: file?.hash,
    };
  }

  async hash(index: number, rank?: number, waits?: boolean): Promise<string | undefined> {
    const known = this.fileAt(index)?.hash;
    if (known) return known;
    await this.reach(index);
    const { listed } = this.#get(index) ?? {};
    return listed?.member.refs.hash(listed.index, rank, waits);
  }

  #get(index: number): Reached | undefined {
    const known = this.#reached.get(index);
    if (known || !(index < this.length)) return known;
    const [file = GONE] = this.list.filesOf(index);
    const reached = { file, page: this.#pageOf(file) };
    this.#reached.set(index, reached);
    return reached;
  }

  #pageOf({ member, shownName, size = 0, stored, supplement }: ListedFile, listed?: Page): Page {
    const nowhere = { format: 'plain', span: { path: member.path, start: 0, size: 0 } } as const;
    const entry = listed?.entry ?? {
      ...{ size, file: member.path, stamp: this.#noStamp, ...stored },
      location: stored?.location ?? nowhere,
    };
    const known = supplement && [{ files: [], read: () => Promise.resolve([supplement]) }];
    return {
      ...{ label: null, half: null, expectedSize: null, ...listed },
      entry: { ...entry, name: shownName },
      sidecars: known ?? listed?.sidecars,
    };
  }

  async #check(index: number, reached: Reached): Promise<void> {
    const failures: Cause[] = [];
    for (const file of this.list.filesOf(index)) {
      try {
        return void Object.assign(reached, await this.#open(file, reached), { failure: undefined });
      } catch (error) {
        if (isCancellation(error)) throw error;
        const isAway = toFailure(error).code === 'not-found' && file.stored;
        failures.push(
          isAway ? { key: 'offline', name: readablePath(file.member.path) } : causeOf(error),
        );
      } finally {
        reached.checkedAt = Date.now();
      }
    }
    reached.failure = failures[0] ?? { key: 'noSuchEntry' };
  }

  async #open(file: ListedFile, before: Reached): Promise<Reached> {
    const { member, stored } = file;
    if (this.#parts.isOffline?.(member.path))
      throw new ZipleafError('not-found', { key: 'noSuchPath' });
    if (stored?.location) {
      const isSame =
        before.page.entry.file === stored.file && before.page.entry.stamp === stored.stamp;
      const page = isSame ? before.page : this.#pageOf(file);
      if (!isChanged(page.entry, await this.#stats.forceFetch(stored.file))) return { file, page };
    }
    const listed = await this.#members.forceFetch(member.path, { context: member });
    const index = indexIn(listed, file);
    if (index === undefined || (await isAnotherPicture(listed, index, file)))
      throw new ZipleafError('unreadable', { key: 'changedSinceOpened' }, file.name);
    return {
      file,
      page: this.#pageOf(file, listed.pages[index]),
      listed: { member: listed, index },
    };
  }
}

/** Stands in for a picture that has left the list. */
const GONE: ListedFile = {
  member: { path: '', list: () => Promise.reject(cancelled()) },
  ...{ shownName: '', name: '', index: 0 },
};
