/** A list has no pages of its own, so a mark on one of its pictures is stored with the item that has the picture. */
import type { Connection } from '../db/connection.ts';
import {
  type Mark,
  MARK_FIELDS,
  type MarkName,
  type MarkRow,
  Marks,
  type PageRef,
  sayingOf,
  toMark,
} from '../db/marks.ts';
import type { ListPages } from '../pages/list-pages.ts';
import type { Refs } from './user-data.ts';

const ON_PICTURES: readonly MarkName[] = ['rotation', 'bookmark', 'locked-note'];
/** They would name a picture, and outlast the erasing of its item. */
const NOT_KEPT: readonly MarkName[] = ['position', 'shift'];

/** Its `pageIndex` is the picture's in the list. `origin` says how it is stored. */
type ListMark = Mark & { origin?: { identity: string; mark: Mark } };

/** What `UserData` needs of `PageRefs`, for marks that `ListMarks` has already placed. */
export function listRefs(pages: ListPages): Refs {
  const find = ({ pageIndex }: PageRef): number => pageIndex;
  return {
    refTo: (pageIndex) => ({ pageName: '', pageIndex }),
    find,
    locate: (ref) => Promise.resolve(find(ref)),
    hash: (...given) => pages.hash(...given),
  };
}

export class ListMarks extends Marks {
  readonly #db: Connection;
  readonly #pages: ListPages;
  readonly #isEncrypted: boolean;

  /** The choices for the list as a whole, such as its order, are stored under `identity`. */
  constructor(db: Connection, identity: string, pages: ListPages, isEncrypted: boolean) {
    super(db, identity);
    this.#db = db;
    this.#pages = pages;
    this.#isEncrypted = isEncrypted;
  }

  override read(...names: MarkName[]): Mark[] {
    if (names.some((name) => ON_PICTURES.includes(name))) return this.#onPictures(names);
    return super.read(...names).filter(({ page }) => !page);
  }

  override edit(names: MarkName[], change: (marks: Mark[]) => Mark[]): void {
    if (names.some((name) => NOT_KEPT.includes(name))) return;
    if (!names.some((name) => ON_PICTURES.includes(name))) return super.edit(names, change);
    this.#db.commit(() => {
      const before = new Set(this.#onPictures(names));
      const added = change([...before]).filter((mark) => !before.delete(mark));
      const removed = [...before].flatMap(({ origin, page }) =>
        origin ? { ...origin, index: page?.pageIndex } : [],
      );
      for (const { identity, mark } of removed)
        new Marks(this.#db, identity).edit(names, (marks) =>
          marks.filter((each) => sayingOf(each) !== sayingOf(mark)),
        );

      for (const mark of added) {
        const index = mark.page?.pageIndex ?? -1;
        // Each item that had the old mark gets the new one.
        const holders = new Map(
          removed
            .filter((each) => each.index === index)
            .map((each) => [each.identity, each.mark.page]),
        );
        const home = this.#pages.fileAt(index)?.member.identity;
        if (home) holders.set(home, this.#pages.refTo(index));
        for (const [identity, page] of holders)
          new Marks(this.#db, identity).edit([mark.name], (marks) => [...marks, { ...mark, page }]);
      }
    });
  }

  /** Each item renews its own, when it is opened. */
  override unhashedPages(): PageRef[] {
    return [];
  }

  override renewPages(): void {}

  #onPictures(names: readonly MarkName[]): ListMark[] {
    return this.#db
      .prepare<[string], MarkRow & { identity: string }>(
        `SELECT identity, ${MARK_FIELDS} FROM standing_marks
        WHERE name IN (SELECT value FROM json_each(?)) ORDER BY made_at, id`,
      )
      .all(JSON.stringify(names))
      .flatMap(({ identity, ...row }) => {
        const mark = toMark(row);
        const { pageName: name = '', pageIndex: index = 0, size, hash } = mark.page ?? {};
        // A page with no name was marked in an encrypted item.
        if (!name && !this.#isEncrypted) return [];
        const pageIndex = this.#pages.list.indexOf({ identity, name, index, size, hash });
        if (pageIndex === undefined) return [];
        return { ...mark, page: { pageName: name, pageIndex }, origin: { identity, mark } };
      });
  }
}
