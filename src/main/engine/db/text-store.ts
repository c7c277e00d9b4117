import type { Cause } from '../../../shared/causes.ts';
import type { PageText } from '../../../shared/text/model.ts';
import type { Query } from '../../../shared/text/search.ts';
import { withHyphensJudged } from '../../../shared/text/spellings.ts';
import { type PackedText, unpack } from '../../text/jobs.ts';
import type { Connection } from './connection.ts';

/** Where a page's text came from: a version of the item's OCR files, or recognition in a language. */
export interface TextSource {
  origin: 'file' | 'recognised';
  detail: string;
  /** For recognised text: its picture's hash, and the file's stamp when that was confirmed. */
  hash?: string | null;
  stamp?: string | null;
}

/** More pages than this say no more about how a book spells a word. */
const ENOUGH_PAGES = 20;
const IS_FROM_FILES = "(origin != 'file' OR instr(detail, ?) = 1)";

/** Tokens hold only letters and digits, so nothing that was typed reaches FTS5 as syntax. */
export function matchExpression(query: Query): string {
  return query.map((term) => `tokens: "${term.join(' ')}"`).join(' AND ');
}

/** One item's text, as it is indexed for search. Pages go by `pageKey`, so it survives a move. */
export class TextStore {
  readonly #db: Connection;
  readonly #identity: string;

  constructor(db: Connection, identity: string) {
    this.#db = db;
    this.#identity = identity;
  }

  /** The warnings that reading this version of the OCR files gave, if it has been read to the end. */
  finishedReading(version: string): Cause[] | undefined {
    const warnings = this.#db
      .prepare<[string, string], string>(
        'SELECT warnings FROM text_readings WHERE identity = ? AND version = ?',
      )
      .pluck()
      .get(this.#identity, version);
    return warnings === undefined ? undefined : (JSON.parse(warnings) as Cause[]);
  }

  finishReading(version: string, warnings: readonly Cause[]): void {
    this.#db
      .prepare(
        'INSERT OR REPLACE INTO text_readings (identity, version, warnings) VALUES (?, ?, ?)',
      )
      .run(this.#identity, version, JSON.stringify(warnings));
  }

  /** Forgets text read from any other version of the OCR files. Recognised text is kept. */
  forgetOtherVersions(version: string): void {
    const forget = (sql: string): unknown => this.#db.prepare(sql).run(this.#identity, version);
    this.#db.change(() => {
      forget("DELETE FROM texts WHERE identity = ? AND origin = 'file' AND detail != ?");
      forget('DELETE FROM text_readings WHERE identity = ? AND version != ?');
    });
  }

  /** In the order in which they were stored. */
  sources(): Map<string, TextSource> {
    const rows = this.#db
      .prepare<[string], TextSource & { page: string }>(
        'SELECT page, origin, detail, hash, stamp FROM texts WHERE identity = ? ORDER BY id',
      )
      .all(this.#identity);
    return new Map(rows.map(({ page, ...source }) => [page, source]));
  }

  save(source: TextSource, pages: Iterable<[page: string, text: PackedText]>): void {
    const remove = this.#db.prepare('DELETE FROM texts WHERE identity = ? AND page = ?');
    const insert = this.#db.prepare(
      'INSERT INTO texts (identity, page, origin, detail, words, hash, stamp) VALUES (?, ?, ?, ?, ?, ?, ?)',
    );
    const index = this.#db.prepare(
      'INSERT INTO text_search (rowid, identity, tokens) VALUES (?, ?, ?)',
    );
    this.#db.change(() => {
      for (const [page, { bytes, tokens }] of pages) {
        remove.run(this.#identity, page);
        const { lastInsertRowid } = insert.run(
          this.#identity,
          page,
          source.origin,
          source.detail,
          bytes,
          source.hash,
          source.stamp,
        );
        index.run(lastInsertRowid, this.#identity, tokens);
      }
    });
  }

  remove(pages: readonly string[]): void {
    this.#db
      .prepare('DELETE FROM texts WHERE identity = ? AND page IN (SELECT value FROM json_each(?))')
      .run(this.#identity, JSON.stringify(pages));
  }

  /** A page's text for reading, with its hyphens judged by all the item's pages. */
  judgedText(page: string, files = ''): PageText | undefined {
    const text = this.text(page, files);
    const count = this.#db
      .prepare<[string], number>(
        `SELECT count(*) FROM (SELECT 1 FROM text_search(?) LIMIT ${ENOUGH_PAGES})`,
      )
      .pluck();
    const pagesWith = (token: string, without: string): number =>
      count.get(`identity: "${this.#identity}" AND tokens: ("${token}" NOT "${without}")`) ?? 0;
    return text && withHyphensJudged(text, pagesWith);
  }

  /** Text from OCR files is left out unless its version starts with `files`. */
  text(page: string, files = ''): PageText | undefined {
    const words = this.#db
      .prepare<[string, string, string], Buffer>(
        `SELECT words FROM texts WHERE identity = ? AND page = ? AND ${IS_FROM_FILES}`,
      )
      .pluck()
      .get(this.#identity, page, files);
    return words && unpack(words);
  }

  search(query: Query, files: string): Set<string> {
    if (query.length === 0) return new Set();
    const pages = this.#db
      .prepare<[string, string], string>(
        `SELECT page FROM texts WHERE id IN (SELECT rowid FROM text_search(?)) AND ${IS_FROM_FILES}`,
      )
      .pluck()
      .all(`identity: "${this.#identity}" AND ${matchExpression(query)}`, files);
    return new Set(pages);
  }
}
