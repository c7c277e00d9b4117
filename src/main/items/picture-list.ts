/**
 * A list of pictures from many items: Photos, an export, a slideshow of several, or all that a server has.
 * It names its pictures without holding them, and an item is listed only when one of them is read.
 */
import { lowerBound } from '../../shared/model/binary-search.ts';
import type { PageShape, RecordedTime, Supplement } from '../../shared/model/item.ts';
import type { Entry } from '../containers/container.ts';
import { pagesAndFilms, pagesBeforeFilms } from './films.ts';
import type { Item } from './item.ts';

/** More would not fit in a window's title. */
const MAX_TITLES = 8;

/** An item that a list draws on. */
export interface Member {
  path: string;
  /** Under which the user's marks on its pictures are stored. */
  identity?: string;
  list: () => Promise<Item>;
}

/** One file of one of a list's pictures. */
export interface ListedFile {
  member: Member;
  /** What the list calls it. */
  shownName: string;
  /** Its name, its index and its size in the member. */
  name: string;
  index: number;
  size?: number;
  /** The rest is there if the index of photos has it. */
  hash?: string;
  stored?: Pick<Entry, 'file' | 'stamp'> & Partial<Pick<Entry, 'location'>>;
  shape?: PageShape;
  /** All that is known of it, with its local time. */
  supplement?: Supplement & RecordedTime;
}

/** A picture that the user has marked in some item. */
export interface MarkedPicture extends Pick<ListedFile, 'name' | 'index'> {
  identity: string;
  size?: number | null;
  hash?: string | null;
}

export interface PictureList {
  /** It may grow, and a picture keeps its index. */
  readonly length: number;
  readonly isGrowing?: boolean;
  /** As `ItemSummary` has it. */
  readonly filmsAfter?: number[];
  /** The copies of a picture, the best first. There are none if it has left the list. */
  filesOf: (index: number) => ListedFile[];
  indexOf: (picture: MarkedPicture) => number | undefined;
}

/** The pages and films that one member gives to a `JoinedList`. */
export interface Contribution {
  member: Member;
  title: string;
  /** Of its pages, and then of its films. */
  names: readonly string[];
  sizes?: readonly number[];
  /** Their indexes in the member, if it gives only some. */
  indexes?: readonly number[];
  /** For each of its films, the place in `names` of the page before it. */
  filmsAfter?: readonly number[];
}

export function contributionOf(item: Item, member: Member): Contribution {
  const all = pagesAndFilms(item).map(({ entry }) => entry);
  // A picture stands for itself here, and not for the folder that it opens.
  const entries = item.openedAtPicture ? all.slice(item.start, item.start + 1) : all;
  const isOneFilm = item.start >= item.pages.length;
  return {
    ...{ member, title: item.title },
    names: entries.map(({ name }) => name),
    sizes: entries.map(({ size }) => size),
    indexes: item.openedAtPicture ? [item.start] : undefined,
    filmsAfter: item.openedAtPicture ? (isOneFilm ? [-1] : []) : pagesBeforeFilms(item),
  };
}

export function joinedTitle(contributions: readonly Pick<Contribution, 'title'>[]): string {
  const titles = [...new Set(contributions.map(({ title }) => title))];
  return titles.slice(0, MAX_TITLES).join(', ') + (titles.length > MAX_TITLES ? '…' : '');
}

/** Whole items one after another, each as a folder under its title. As in any album, all the films come last. */
export class JoinedList implements PictureList {
  readonly length: number = 0;
  readonly filmsAfter?: number[];
  /** Each contribution's pages, and then each one's films. */
  readonly #runs: { from: Contribution; start: number; offset: number }[] = [];
  #byMark: Map<string, number> | undefined;

  constructor(contributions: readonly Contribution[]) {
    const pageCount = ({ names, filmsAfter = [] }: Contribution): number =>
      names.length - filmsAfter.length;
    for (const from of contributions) {
      this.#runs.push({ from, start: this.length, offset: 0 });
      this.length += pageCount(from);
    }
    for (const { from, start } of [...this.#runs]) {
      if (!from.filmsAfter?.length) continue;
      this.#runs.push({ from, start: this.length, offset: pageCount(from) });
      this.length += from.filmsAfter.length;
      for (const before of from.filmsAfter) (this.filmsAfter ??= []).push(start + before);
    }
  }

  /** The index of the first page of the contribution at this place. */
  startOf(place: number): number {
    return this.#runs[place]?.start ?? 0;
  }

  /** The place of the contribution that has the page at this index. */
  placeAt(index: number): number {
    return lowerBound(this.#runs, ({ start }) => start > index) - 1;
  }

  filesOf(index: number): ListedFile[] {
    const run = this.#runs[this.placeAt(index)];
    if (!run || index >= this.length) return [];
    const { member, title, names, sizes, indexes } = run.from;
    const at = run.offset + index - run.start;
    const name = names[at] ?? '';
    const shownName = `${title.replaceAll('/', ' ')}/${name}`;
    return [{ member, name, shownName, index: indexes?.[at] ?? at, size: sizes?.[at] }];
  }

  /** A mark was made in a member, or else in a list like this one, under the name that it shows. */
  indexOf({ identity, index, name, size }: MarkedPicture): number | undefined {
    if (!this.#byMark) {
      this.#byMark = new Map();
      for (let at = 0; at < this.length; at++)
        for (const file of this.filesOf(at))
          for (const key of [`${file.member.identity} ${file.index}`, file.shownName])
            this.#byMark.set(`${file.size} ${key}`, at);
    }
    return this.#byMark.get(`${size} ${identity} ${index}`) ?? this.#byMark.get(`${size} ${name}`);
  }
}
