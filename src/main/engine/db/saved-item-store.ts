import { pack } from '../../text/jobs.ts';
import type { Connection } from './connection.ts';
import {
  bound,
  isSamePage,
  type PageRef,
  type Progress,
  REF_COLUMNS,
  REF_FIELDS,
  REF_VALUES,
  type SavedItem,
  START,
  type StoredBookmark,
  type StoredView,
} from './saved-item.ts';
import { IDENTITY_TABLES } from './schema.ts';
import { detachedKey, TextStore } from './text-store.ts';

export interface Samples {
  pageCount: number;
  samples: PageRef[];
  /** From an import, and not yet matched with a file. */
  isImported: boolean;
}

type SpotRow = PageRef & { depth: number | null };

function spotOf(row: SpotRow): Pick<Progress, 'page' | 'depth'> {
  return row.depth === null ? { page: bound(row) } : { page: bound(row), depth: row.depth };
}

function union<T>(preferred: T[] = [], others: T[] = [], pageOf: (each: T) => PageRef): T[] {
  const byName = Map.groupBy(preferred.map(pageOf), ({ pageName }) => pageName);
  const isNew = (page: PageRef): boolean =>
    !byName.get(page.pageName)?.some((known) => isSamePage(known, page));
  return [...preferred, ...others.filter((each) => isNew(pageOf(each)))];
}

function mergedProgress(ours: Progress, theirs: Progress): Progress {
  const [older, newer] = theirs.updatedAt > ours.updatedAt ? [ours, theirs] : [theirs, ours];
  const view = { ...older.view, ...newer.view };
  view.rotations &&= union(newer.view.rotations, older.view.rotations, ([page]) => page);
  view.shifts &&= union(newer.view.shifts, older.view.shifts, (page) => page);
  return { ...newer, view };
}

/** The rows that hold what the user made of one item. It needs no file. */
export class SavedItemStore {
  readonly #db: Connection;
  readonly #identity: string;

  constructor(db: Connection, identity: string) {
    this.#db = db;
    this.#identity = identity;
  }

  samples(): Samples {
    const rows = this.#all<PageRef & { pageCount: number; isImported: number }>(
      `SELECT ${REF_FIELDS}, page_count AS pageCount, is_imported AS isImported FROM samples`,
      'ORDER BY page_index',
    );
    const { pageCount = 0, isImported } = rows[0] ?? {};
    return { pageCount, samples: rows.map(bound), isImported: isImported === 1 };
  }

  setSamples({ pageCount, samples, isImported }: Samples): void {
    this.#replace('samples', 'page_count, is_imported', samples, [pageCount, Number(isImported)]);
  }

  progress(): Progress | null {
    const [row] = this.#all<SpotRow & { view: string; updatedAt: number }>(
      `SELECT ${REF_FIELDS}, depth, json(view) AS view, updated_at AS updatedAt FROM progress`,
    );
    if (!row) return null;
    return { ...spotOf(row), view: JSON.parse(row.view) as StoredView, updatedAt: row.updatedAt };
  }

  setProgress({ page, depth, view, updatedAt }: Progress): void {
    const values = [depth ?? null, JSON.stringify(view), updatedAt];
    this.#replace('progress', 'depth, view, updated_at', [page], values);
  }

  /** Forgets the position, and keeps the view. */
  rewind(): void {
    this.#db.change(() => {
      const view = this.progress()?.view;
      if (view) this.setProgress({ page: START, view, updatedAt: Date.now() });
    });
  }

  bookmarks(): StoredBookmark[] {
    return this.#all<SpotRow & { note: string }>(
      `SELECT ${REF_FIELDS}, depth, note FROM bookmarks`,
      'ORDER BY id',
    ).map((row) => ({ ...spotOf(row), note: row.note }));
  }

  setBookmarks(bookmarks: readonly StoredBookmark[]): void {
    this.#db.change(() => {
      this.#clear('bookmarks');
      for (const { page, depth, note } of bookmarks)
        this.#insert('bookmarks', 'depth, note', page, [depth || null, note]);
    });
  }

  /** The pages that hold the position, a bookmark, a rotation or a shift. */
  markedPages(): PageRef[] {
    const progress = this.progress();
    const { rotations = [], shifts = [] } = progress?.view ?? {};
    return [
      ...(progress ? [progress.page] : []),
      ...this.bookmarks().map(({ page }) => page),
      ...rotations.map(([page]) => page),
      ...shifts,
    ];
  }

  finishedAt(): number | null {
    return this.#all<{ at: number }>('SELECT finished_at AS at FROM finished')[0]?.at ?? null;
  }

  read(): SavedItem {
    const { pageCount, samples } = this.samples();
    const [marks] = this.#all<{ title: string | null; isRemoved: number }>(
      'SELECT title, is_removed AS isRemoved FROM shelf_marks',
    );
    const texts = new TextStore(this.#db, this.#identity);
    return {
      identity: this.#identity,
      fingerprints: this.#all<{ key: string }>('SELECT fingerprint AS key FROM fingerprints').map(
        ({ key }) => key,
      ),
      pageCount,
      samples,
      title: marks?.title ?? null,
      isRemoved: marks?.isRemoved === 1,
      finishedAt: this.finishedAt(),
      progress: this.progress(),
      bookmarks: this.bookmarks(),
      texts: texts.recognised().flatMap((page) => {
        const text = texts.text(page.key);
        return text ? { ...page, text } : [];
      }),
    };
  }

  /** Adds to what is stored. The later position wins, and a title that is here stays. */
  merge({ title, finishedAt, progress, bookmarks, texts }: SavedItem): void {
    this.#db.change(() => {
      if (title !== null)
        this.#db
          .prepare(
            `INSERT INTO shelf_marks (identity, title) VALUES (?, ?)
             ON CONFLICT DO UPDATE SET title = coalesce(title, excluded.title)`,
          )
          .run(this.#identity, title);
      if (finishedAt !== null)
        this.#db
          .prepare('INSERT OR IGNORE INTO finished VALUES (?, ?)')
          .run(this.#identity, finishedAt);
      if (progress) this.setProgress(mergedProgress(this.progress() ?? progress, progress));

      const ours = this.bookmarks();
      const isNew = ({ page, depth, note }: StoredBookmark): boolean =>
        !ours.some(
          (own) => own.note.includes(note) && own.depth === depth && isSamePage(own.page, page),
        );
      this.setBookmarks([...ours, ...bookmarks.filter(isNew)]);
      this.#mergeTexts(texts);
    });
  }

  /** Also deletes the item's rows in the index. */
  delete(): void {
    this.#db.change(() => IDENTITY_TABLES.forEach((table) => this.#clear(table)));
  }

  #mergeTexts(texts: SavedItem['texts']): void {
    const store = new TextStore(this.#db, this.#identity);
    const [taken, ours] = [store.sources(), store.recognised()];
    for (const { key, page, language, text } of texts) {
      const isKnown = page
        ? ours.some((own) => own.page && isSamePage(own.page, page))
        : taken.has(key);
      if (isKnown) continue;
      const free = page && taken.has(key) ? detachedKey(page) : key;
      store.saveRecognised({ key: free, page, language }, pack(text));
    }
  }

  #all<Row>(select: string, order = ''): Row[] {
    return this.#db
      .prepare<[string], Row>(`${select} WHERE identity = ? ${order}`)
      .all(this.#identity);
  }

  #clear(table: string): void {
    this.#db.prepare(`DELETE FROM ${table} WHERE identity = ?`).run(this.#identity);
  }

  #insert(table: string, columns: string, page: PageRef, values: unknown[]): void {
    this.#db
      .prepare(
        `INSERT INTO ${table} (identity, ${columns}, ${REF_COLUMNS})
         VALUES (?, ${values.map(() => '?').join()}, ${REF_VALUES})`,
      )
      .run(this.#identity, ...values, bound(page));
  }

  #replace(table: string, columns: string, pages: readonly PageRef[], values: unknown[]): void {
    this.#db.change(() => {
      this.#clear(table);
      for (const page of pages) this.#insert(table, columns, page, values);
    });
  }
}
