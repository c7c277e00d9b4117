import type { Connection } from './connection.ts';

/** A picture that the user stars or puts in an album. */
export interface OwnPicture {
  hash: string;
  /** An item that has it. */
  identity: string;
}

export interface Star extends OwnPicture {
  /** Off outranks an export's favourite, and an older import's star. */
  isOn: boolean;
  madeAt: number;
}

const IN_LIST = 'hash IN (SELECT value FROM json_each(?))';

/** The user's stars, by the hashes of their pictures. */
export class Stars {
  readonly #db: Connection;

  constructor(db: Connection) {
    this.#db = db;
  }

  get isEmpty(): boolean {
    return !this.#db.prepare('SELECT 1 FROM starred').get();
  }

  /** With those that start out starred. */
  among(hashes: readonly string[]): Set<string> {
    const starred = this.#db.prepare<[string], string>(`SELECT hash FROM starred WHERE ${IN_LIST}`);
    return new Set(starred.pluck().all(JSON.stringify(hashes)));
  }

  all(): Star[] {
    return this.#read('true');
  }

  /** Returns the function that undoes it. */
  set(pictures: readonly OwnPicture[], isOn: boolean): () => void {
    const hashes = JSON.stringify(pictures.map(({ hash }) => hash));
    const replace = (stars: readonly Star[]): Star[] =>
      this.#db.commit(() => {
        const before = this.#read(IN_LIST, hashes);
        this.#db.prepare(`DELETE FROM stars WHERE ${IN_LIST}`).run(hashes);
        this.merge(stars);
        return before;
      });
    const before = replace(pictures.map((picture) => ({ ...picture, isOn, madeAt: Date.now() })));
    return () => void replace(before);
  }

  /** Of two for one picture, the later holds. */
  merge(stars: readonly Star[]): void {
    const put = this.#db.prepare(
      `INSERT INTO stars VALUES (@hash, @isOn, @madeAt, @identity)
      ON CONFLICT DO UPDATE SET is_on = @isOn, made_at = @madeAt WHERE made_at < @madeAt`,
    );
    // Another computer's clock may be ahead.
    for (const star of stars)
      put.run({ ...star, isOn: +star.isOn, madeAt: Math.min(star.madeAt, Date.now()) });
  }

  #read(condition: string, ...values: string[]): Star[] {
    return this.#db
      .prepare<string[], Omit<Star, 'isOn'> & { isOn: number }>(
        `SELECT hash, is_on AS isOn, made_at AS madeAt, identity FROM stars WHERE ${condition}`,
      )
      .all(...values)
      .map((row) => ({ ...row, isOn: row.isOn === 1 }));
  }
}
