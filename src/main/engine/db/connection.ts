import type { Database, RunResult, Statement } from 'better-sqlite3';

/** Runs `work` on a database. If the database fails and can be replaced, it runs `work` again. */
export type Attempt = <T>(work: (db: Database) => T) => T;

type Bound<Parameters> = Parameters extends unknown[] ? Parameters : [Parameters];
type Mode = 'pluck' | 'raw' | 'safeIntegers';

/** A statement that is compiled again if the database has been replaced. */
class Query<Parameters extends unknown[], Row> {
  readonly #attempt: Attempt;
  readonly #sql: string;
  readonly #modes: Mode[] = [];
  #compiled: Statement<unknown[], Row> | undefined;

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
    return this.#attempt((db) => this.#on(db).run(...parameters));
  }

  get(...parameters: Parameters): Row | undefined {
    return this.#attempt((db) => this.#on(db).get(...parameters));
  }

  all(...parameters: Parameters): Row[] {
    return this.#attempt((db) => this.#on(db).all(...parameters));
  }

  #with(mode: Mode): this {
    this.#modes.push(mode);
    return this;
  }

  #on(db: Database): Statement<unknown[], Row> {
    if (this.#compiled?.database !== db) {
      this.#compiled = db.prepare<unknown[], Row>(this.#sql);
      for (const mode of this.#modes) this.#compiled[mode]();
    }
    return this.#compiled;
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
    return this.#attempt((db) => db.transaction(work).immediate());
  }
}
