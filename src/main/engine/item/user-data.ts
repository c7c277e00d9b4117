export type Refs = Pick<PageRefs, 'refTo' | 'find' | 'locate' | 'hash'>;

type UserDataParts = Omit<Looking, 'refs'> & { refs: Refs };

/**
 * An open item's marks, on its pages as they are now. What belongs to a page that the item no longer
 * has is not shown, but it is kept, in case the page returns.
 */
import { type ViewChanges, VIEW_NAMES } from '../../../shared/contract/user-data.ts';
import {
  type Bookmark,
  isSameSpot,
  type ItemView,
  type Rotation,
  type Spot,
} from '../../../shared/model/item.ts';
import { isPart } from '../../items/item.ts';
import { RANK } from '../../processes/priority-queue.ts';
import { type Mark, type MarkName, Marks, type PageRef } from '../db/marks.ts';
import type { PageRefs } from '../pages/page-refs.ts';
import type { Looking } from './likeness.ts';
import { NoteLock } from './note-lock.ts';

export class UserData {
  readonly marks: Marks;
  readonly #looking: UserDataParts;
  readonly #identity: string;
  #isFresh = true;
  #hashing: Promise<unknown> = Promise.resolve();

  constructor(looking: UserDataParts, identity: string, marks = new Marks(looking.db, identity)) {
    this.marks = marks;
    this.#looking = looking;
    this.#identity = identity;
  }

  /** Reads the pages that it takes to tell where the marked ones are now. Call it before the rest. */
  async locatePages(): Promise<void> {
    const { refs } = this.#looking;
    for (const { page } of this.marks.read())
      if (page && refs.find(page) === undefined) await refs.locate(page, true);
  }

  /** Hashes the sampled and the marked pages, so that they are found after an edit too. */
  addHashes(rank: number = RANK.unreported): Promise<void> {
    const done = this.#hashing.then(() => this.#addHashes(rank));
    this.#hashing = done.catch(() => undefined);
    return done;
  }

  /** Undefined if the page cannot be read. */
  hashOf(index: number, rank: number, waits = false): Promise<string | undefined> {
    return this.#looking.refs.hash(index, rank, waits);
  }

  /** If the page is gone, it is the page that now has its index. */
  position(): Spot | undefined {
    const { item, refs } = this.#looking;
    const { page, depth } = this.marks.latest('position') ?? {};
    if (!page) return undefined;
    const index = refs.find(page);
    if (index !== undefined) return { index, depth };
    return { index: isPart(item) ? item.start : Math.min(page.pageIndex, item.pages.length - 1) };
  }

  setPosition({ index, depth }: Spot): void {
    this.marks.set('position', true, { page: this.#looking.refs.refTo(index), depth });
  }

  view(): ItemView {
    const onPages = (name: MarkName): [number, unknown][] =>
      [...new Map(this.#shown(name).map(({ index, value }) => [index, value]))].filter(
        ([, value]) => value,
      );
    const [rotations, shifts] = [onPages('rotation') as [number, Rotation][], onPages('shift')];
    return {
      ...Object.fromEntries(this.marks.read(...VIEW_NAMES).map(({ name, value }) => [name, value])),
      ...(rotations.length > 0 && { rotations }),
      ...(shifts.length > 0 && { shifts: shifts.map(([index]) => index) }),
    };
  }

  changeView({ rotations, shifts, cleared, ...choices }: ViewChanges): void {
    for (const name of VIEW_NAMES)
      if (choices[name] !== undefined || cleared?.includes(name))
        this.marks.set(name, choices[name]);
    if (rotations) this.#setOnPages('rotation', new Map(rotations));
    if (shifts) this.#setOnPages('shift', new Map(shifts));
  }

  /** An import can give a spot several notes, which are joined, the latest first. */
  bookmarks(): Bookmark[] {
    const shown = this.#shown('bookmark', 'locked-note').sort((a, b) => b.madeAt - a.madeAt);
    return [...Map.groupBy(shown, ({ index, depth }) => `${index} ${depth}`).values()]
      .flatMap((marks) => {
        const { index, depth } = marks.find(({ name }) => name === 'bookmark') ?? {};
        const notes = [...new Set(marks.flatMap((mark) => this.#noteOf(mark) || []))];
        const whole = notes.filter(
          (note) => !notes.some((other) => other !== note && other.includes(note)),
        );
        return index === undefined
          ? []
          : { index, ...(depth && { depth }), note: whole.join('\n') };
      })
      .sort((a, b) => a.index - b.index || (a.depth ?? 0) - (b.depth ?? 0));
  }

  /** A note of undefined removes the bookmark. One that this password does not open is left alone. */
  setBookmark({ index, depth }: Spot, note?: string): void {
    const isReplaced = (mark: Mark): boolean =>
      isSameSpot({ ...mark, index: this.#indexOf(mark) ?? -1 }, { index, depth }) &&
      this.#noteOf(mark) !== undefined;
    const page = this.#looking.refs.refTo(index);
    const bookmark: Mark = {
      name: 'bookmark',
      page,
      depth: depth || undefined,
      value: note,
      madeAt: Date.now(),
    };
    this.marks.edit(['bookmark', 'locked-note'], (marks) => [
      ...marks.filter((mark) => !isReplaced(mark)),
      ...(note === undefined ? [] : this.#locked(bookmark)),
    ]);
  }

  hasUnreadableNotes(): boolean {
    return this.#shown('locked-note').some((mark) => this.#noteOf(mark) === undefined);
  }

  /** An encrypted item may have such notes from an import, or from before it had a password. */
  hasNotesToLock(): boolean {
    return (
      !!this.#looking.item.isEncrypted && this.marks.read('bookmark').some(({ value }) => value)
    );
  }

  lockNotes(): void {
    this.marks.edit(['bookmark'], (marks) => marks.flatMap((mark) => this.#locked(mark)));
    // A page with no name was marked in an encrypted item.
    const isSecret = ({ page }: Mark): boolean => page?.pageName === '';
    for (const source of this.marks.waitingSources())
      new Marks(this.#looking.db, source).edit(['bookmark'], (marks) =>
        marks.flatMap((mark) => (isSecret(mark) ? this.#locked(mark) : mark)),
      );
  }

  /** Takes over the notes that were made under another password. Returns whether it opened any. */
  unlockNotes(password: string): boolean {
    const lock = new NoteLock(password);
    const opened = (mark: Mark): Mark[] | undefined => {
      const value = lock.unlock(mark.value as string);
      return value === undefined ? undefined : this.#locked({ ...mark, name: 'bookmark', value });
    };
    if (!this.marks.read('locked-note').some(opened)) return false;
    this.marks.edit(['locked-note'], (marks) => marks.flatMap((mark) => opened(mark) ?? mark));
    return true;
  }

  #locked(bookmark: Mark): Mark[] {
    const { item, lock } = this.#looking;
    if (!item.isEncrypted || !lock || !bookmark.value) return [bookmark];
    const value = lock.lock(bookmark.value as string);
    return [
      { ...bookmark, value: '' },
      { ...bookmark, name: 'locked-note', value },
    ];
  }

  #noteOf({ name, value }: Mark): string | undefined {
    return name === 'bookmark' ? (value as string) : this.#looking.lock?.unlock(value as string);
  }

  #indexOf({ page }: Mark): number | undefined {
    return page && this.#looking.refs.find(page);
  }

  #shown(...names: MarkName[]): (Mark & { index: number })[] {
    return this.marks.read(...names).flatMap((mark) => {
      const index = this.#indexOf(mark);
      return index === undefined ? [] : { ...mark, index };
    });
  }

  /** Turning a page back is stored too, so that an older import does not turn it again. */
  #setOnPages(name: MarkName, values: Map<number, unknown>): void {
    const [{ refs }, madeAt] = [this.#looking, Date.now()];
    this.marks.edit([name], (marks) => [
      ...marks.filter((mark) => !values.has(this.#indexOf(mark) ?? -1)),
      ...[...values].map(([index, value]) => ({ name, page: refs.refTo(index), value, madeAt })),
    ]);
  }

  async #addHashes(rank: number): Promise<void> {
    const { item, refs, sightings } = this.#looking;
    const hashOf = async (ref: PageRef): Promise<string | undefined> => {
      const index = ref.hash ? undefined : refs.find(ref);
      return index === undefined ? undefined : refs.hash(index, rank);
    };
    const hashed = [];
    for (const ref of sightings.samplesOf(this.#identity).samples) {
      const hash = await hashOf(ref);
      if (hash) hashed.push({ ...ref, hash });
    }
    if (hashed.length > 0) sightings.addHashes(this.#identity, hashed);
    for (const page of this.marks.unhashedPages()) await hashOf(page);
    // The next change is measured from how the pages are now. Later on, this listing may be out of date.
    const isFresh = this.#isFresh && !isPart(item);
    this.#isFresh = false;
    this.marks.renewPages((ref) => {
      const index = refs.find(ref);
      if (index === undefined) return ref;
      const now = refs.refTo(index);
      return { ...now, checksum: now.checksum ?? ref.checksum, hash: now.hash ?? ref.hash };
    }, isFresh);
  }
}
