import type { Database, RunResult, Statement } from 'better-sqlite3';
import { type Mode, prepared } from './database.ts';

/** A commit is a write that the user is told is saved. */
export type Access = 'read' | 'write' | 'commit';

/** Runs `work` on a database. If the database fails and can be replaced, it runs `work` again. */
export type Attempt = <T>(work: (db: Database) => T, access: Access) => T;

type Bound<Parameters> = Parameters extends unknown[] ? Parameters : [Parameters];

/** A statement for whichever database is behind the connection when it runs. */
class Query<Parameters extends unknown[], Row> {
  readonly #attempt: Attempt;
  readonly #sql: string;
  readonly #modes: Mode[] = [];

  constructor(attempt: Attempt, sql: string) {
    this.#attempt = attempt;
    this.#sql = sql;
  }

  pluck(): this {
    return this.#with('pluck');
  }

  raw(): this {
    return this.#with('raw');
  }

  safeIntegers(): this {
    return this.#with('safeIntegers');
  }

  run(...parameters: Parameters): RunResult {
    return this.#attempt((db) => this.#on(db).run(...parameters), 'write');
  }

  get(...parameters: Parameters): Row | undefined {
    return this.#attempt((db) => this.#on(db).get(...parameters), 'read');
  }

  all(...parameters: Parameters): Row[] {
    return this.#attempt((db) => this.#on(db).all(...parameters), 'read');
  }

  #with(mode: Mode): this {
    this.#modes.push(mode);
    return this;
  }

  #on(db: Database): Statement<unknown[], Row> {
    return prepared<unknown[], Row>(db, this.#sql, this.#modes);
  }
}

/** The stores' handle on the library. The database behind it can be replaced after a fault. */
export class Connection {
  readonly #attempt: Attempt;

  constructor(attempt: Attempt) {
    this.#attempt = attempt;
  }

  static to(db: Database): Connection {
    return new Connection((work) => work(db));
  }

  prepare<Parameters extends object = unknown[], Row = unknown>(
    sql: string,
  ): Query<Bound<Parameters>, Row> {
    return new Query(this.#attempt, sql);
  }

  /**
   * Runs `work` in a transaction, and again after a recovery. It takes the write lock at the start,
   * because SQLite fails at once if a reader turns writer after another process has written.
   */
  change<T>(work: () => T): T {
    return this.#attempt((db) => db.transaction(work).immediate(), 'write');
  }

  /** As `change`, and it waits until the disk has it, so that it survives a power cut. */
  commit<T>(work: () => T): T {
    return this.#attempt((db) => {
      if (db.inTransaction) return work();
      db.pragma('synchronous = FULL');
      try {
        return db.transaction(work).immediate();
      } finally {
        db.pragma('synchronous = NORMAL');
      }
    }, 'commit');
  }

  readOnly(): Connection {
    return new Connection((work, access) => {
      if (access !== 'read') throw new Error('The library is only to be read here');
      return this.#attempt(work, access);
    });
  }
}
