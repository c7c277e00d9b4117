import type { VIEW_NAMES } from '../../../shared/contract/user-data.ts';
import type { Connection } from './connection.ts';

/** How a page is stored. The hash says which picture it is, and the rest where to look for it. */
export interface PageRef {
  /** Empty in an encrypted archive, whose file names may be secret too. */
  pageName: string;
  pageIndex: number;
  size?: number | null;
  /** Made from the CRC that an archive lists, which finds an unchanged page without reading it. */
  checksum?: string | null;
  /** See `contentHash`. It is added a moment after the rest. */
  hash?: string | null;
}

export type MarkName =
  | (typeof VIEW_NAMES)[number]
  | ('title' | 'opened' | 'finished' | 'removed')
  | ('position' | 'rotation' | 'shift' | 'bookmark' | 'locked-note');

/** One thing that the user made of an item. Of two that say the same thing, the later holds. */
export interface Mark {
  name: MarkName;
  page?: PageRef;
  depth?: number;
  value: unknown;
  madeAt: number;
}

/** These change at every turn and scroll, too often to wait for the disk. */
const FLEETING: readonly MarkName[] = ['position', 'zoom', 'opened'];
const UNHASHED = "AND page NOT NULL AND page ->> 'hash' IS NULL";
export const MARK_FIELDS = 'id, name, json(page) AS page, depth, json(value) AS value, made_at';

export interface MarkRow {
  id: number;
  name: MarkName;
  page: string | null;
  depth: number | null;
  value: string;
  made_at: number;
}

export function toMark({ name, page, depth, value, made_at: madeAt }: MarkRow): Mark {
  return {
    ...{ name, madeAt, value: JSON.parse(value) as unknown, depth: depth ?? undefined },
    page: page === null ? undefined : (JSON.parse(page) as PageRef),
  };
}

/** The same for two marks that say the same of the same page. */
export function sayingOf({ name, page, depth, value }: Mark): string {
  return JSON.stringify([name, page?.hash ?? page?.pageName, page?.pageIndex, depth, value]);
}

/** One item's marks. It needs no file. */
export class Marks {
  readonly #db: Connection;
  readonly #identity: string;

  constructor(db: Connection, identity: string) {
    this.#db = db;
    this.#identity = identity;
  }

  /** With those that it inherits, the oldest first. */
  read(...names: MarkName[]): Mark[] {
    return this.#rows('item_marks', names).map(toMark);
  }

  latest(name: MarkName): Mark | undefined {
    return this.read(name).at(-1);
  }

  /** A value of undefined removes it. */
  set(name: MarkName, value: unknown, spot?: Pick<Mark, 'page' | 'depth'>): void {
    this.edit([name], () =>
      value === undefined ? [] : [{ name, value, ...spot, madeAt: Date.now() }],
    );
  }

  /** The user's act: replaces the marks of these names. Only those that come or go are written. */
  edit(names: MarkName[], change: (marks: Mark[]) => Mark[]): void {
    const work = (): void => {
      this.settle();
      const before = new Map(this.#rows('marks', names).map((row) => [toMark(row), row.id]));
      const after = new Set(change([...before.keys()]));
      for (const [mark, id] of before)
        if (!after.delete(mark)) this.#db.prepare('DELETE FROM marks WHERE id = ?').run(id);
      for (const mark of after) this.#insert(mark);
    };
    if (names.every((name) => FLEETING.includes(name))) this.#db.change(work);
    else this.#db.commit(work);
  }

  /** Adds those that it does not have yet. */
  add(marks: readonly Mark[]): void {
    const own = new Set(this.#rows('marks', []).map((row) => sayingOf(toMark(row)) + row.made_at));
    for (const mark of marks) if (!own.has(sayingOf(mark) + mark.madeAt)) this.#insert(mark);
  }

  /** Shows another item's marks on this one, without changing either's. */
  inherit(source: string, isSame: boolean): void {
    this.#db
      .prepare(
        `INSERT OR IGNORE INTO heirs (identity, source, since, is_same)
         SELECT @heir, @source, 0, @isSame
         UNION ALL SELECT @heir, source, since, is_same AND @isSame FROM heirs
         WHERE identity = @source AND source != @heir`,
      )
      .run({ heir: this.#identity, source, isSame: Number(isSame) });
  }

  /** The records with no file of their own, such as an import's, that are this same item. */
  waitingSources(): string[] {
    return this.#db
      .prepare<[string], string>('SELECT source FROM waiting_heirs WHERE identity = ? AND is_same')
      .pluck()
      .all(this.#identity);
  }

  /** Gives it and its heirs copies of what they inherit, so that each can change alone. */
  settle(): void {
    const heirs = this.#db.prepare<{ own: string }, string>(
      `SELECT DISTINCT identity FROM heirs WHERE (identity = @own OR source = @own) AND (
         EXISTS (SELECT 1 FROM placed WHERE identity = source)
         OR EXISTS (SELECT 1 FROM marks WHERE identity = source AND made_at >= since))`,
    );
    for (const heir of heirs.pluck().all({ own: this.#identity })) {
      const marks = new Marks(this.#db, heir);
      marks.add(marks.read());
      this.#db
        .prepare(
          'DELETE FROM heirs WHERE identity = ? AND EXISTS (SELECT 1 FROM placed WHERE identity = source)',
        )
        .run(heir);
      // The link to a waiting record stays, so that it is not found and taken in a second time.
      this.#db
        .prepare(
          `UPDATE heirs SET since = (SELECT coalesce(max(made_at), 0) + 1 FROM marks WHERE identity = source)
           WHERE identity = ?`,
        )
        .run(heir);
    }
  }

  /** The pages of its own marks that have no hash yet. */
  unhashedPages(): PageRef[] {
    return this.#rows('marks', [], UNHASHED).flatMap((row) => toMark(row).page ?? []);
  }

  /** Updates where to look for those, or for all. They stay on the same pictures. */
  renewPages(renewed: (page: PageRef) => PageRef, all: boolean): void {
    const changed = this.#rows('marks', [], all ? '' : UNHASHED).flatMap(({ id, page }) => {
      const now = page && JSON.stringify(renewed(JSON.parse(page) as PageRef));
      return now === page ? [] : { id, page, now };
    });
    if (changed.length === 0) return;
    const update = this.#db.prepare('UPDATE marks SET page = @now WHERE id = @id AND page = @page');
    this.#db.change(() => changed.forEach((row) => update.run(row)));
  }

  #rows(table: 'marks' | 'item_marks', names: readonly MarkName[], only = ''): MarkRow[] {
    const named = names.length > 0 ? `AND name IN (${names.map(() => '?').join()})` : '';
    return this.#db
      .prepare<string[], MarkRow>(
        `SELECT ${MARK_FIELDS} FROM ${table} WHERE identity = ? ${named} ${only} ORDER BY made_at, id`,
      )
      .all(this.#identity, ...names);
  }

  #insert({ name, page, depth, value, madeAt }: Mark): void {
    this.#db
      .prepare('INSERT INTO marks VALUES (NULL, ?, ?, ?, ?, ?, ?)')
      .run(
        this.#identity,
        name,
        page ? JSON.stringify(page) : null,
        depth ?? null,
        JSON.stringify(value),
        madeAt,
      );
  }
}
