import { randomUUID } from 'node:crypto';
import { ZipleafError } from '../../../shared/errors.ts';
import type { Connection } from './connection.ts';
import type { OwnPicture } from './stars.ts';

export interface StoredAlbum {
  key: string;
  title: string;
  changedAt: number;
  /** In the user's order. */
  pictures: OwnPicture[];
}

type Placed = OwnPicture & { position: number };
type Undo = () => void;

/** The user's albums. Each change returns the function that takes back that change, and no other. */
export class Albums {
  readonly #db: Connection;

  constructor(db: Connection) {
    this.#db = db;
  }

  /** The one that was changed last comes first. */
  all(): StoredAlbum[] {
    return this.#db
      .prepare<[], Omit<StoredAlbum, 'pictures'>>(
        'SELECT key, title, changed_at AS changedAt FROM albums ORDER BY changed_at DESC, title',
      )
      .all()
      .map((album) => ({
        ...album,
        pictures: this.#pictures(album.key).map(({ hash, identity }) => ({ hash, identity })),
      }));
  }

  create(title: string, pictures: readonly OwnPicture[]): Undo {
    const key = randomUUID();
    this.#db.commit(() =>
      this.merge({ key, title, pictures: [...pictures], changedAt: Date.now() }),
    );
    return () => void this.delete(key);
  }

  /** They go to the end. Those that it has already stay where they are. */
  add(key: string, pictures: readonly OwnPicture[]): Undo {
    const added = this.#change(key, () => this.#append(key, pictures));
    return () => void this.remove(key, added);
  }

  remove(key: string, hashes: readonly string[]): Undo {
    const removed = this.#change(key, () =>
      this.#db
        .prepare<[string, string], Placed>(
          `DELETE FROM album_pictures WHERE album = ? AND hash IN (SELECT value FROM json_each(?))
          RETURNING hash, identity, position`,
        )
        .all(key, JSON.stringify(hashes)),
    );
    return () => void this.#change(key, () => this.#insert(key, removed));
  }

  /** Puts them before the first of the pictures in `before`, or at the end if it has none of those. */
  move(key: string, hashes: readonly string[], before: readonly string[]): Undo {
    const moved = new Set(hashes);
    const was = this.#change(key, () => {
      const all = this.#pictures(key);
      const target = all.findIndex(({ hash }) => before.includes(hash));
      const [head, tail] = target === -1 ? [all, []] : [all.slice(0, target), all.slice(target)];
      const stays = ({ hash }: Placed): boolean => !moved.has(hash);
      const order = [
        ...head.filter(stays),
        ...all.filter((each) => !stays(each)),
        ...tail.filter(stays),
      ];
      // The same positions are dealt out again, so a removed picture can go back into its gap.
      this.#place(
        key,
        order.map((each, at) => ({ ...each, position: all[at]?.position ?? at })),
      );
      return all;
    });
    return () => this.#change(key, () => this.#place(key, was));
  }

  rename(key: string, title: string): Undo {
    const was = this.#change(key, (old) => {
      this.#db.prepare('UPDATE albums SET title = ? WHERE key = ?').run(title, key);
      return old;
    });
    return () => void this.rename(key, was);
  }

  delete(key: string): Undo {
    const album = this.#change(key, (title) => {
      const pictures = this.#pictures(key);
      this.#db.prepare('DELETE FROM album_pictures WHERE album = ?').run(key);
      this.#db.prepare('DELETE FROM albums WHERE key = ?').run(key);
      return { key, title, pictures, changedAt: Date.now() };
    });
    return () =>
      this.#db.commit(() => {
        this.merge({ ...album, pictures: [] });
        this.#insert(key, album.pictures);
      });
  }

  /** An album that is here already keeps its title and its order, and gains the pictures that it lacks. */
  merge({ key, title, changedAt, pictures }: StoredAlbum): void {
    this.#db
      .prepare('INSERT OR IGNORE INTO albums VALUES (?, ?, ?)')
      .run(key, title, Math.min(changedAt, Date.now()));
    this.#append(key, pictures);
  }

  /** `work` is given the album's title. */
  #change<T>(key: string, work: (title: string) => T): T {
    const touch = this.#db.prepare<[number, string], string>(
      'UPDATE albums SET changed_at = ? WHERE key = ? RETURNING title',
    );
    return this.#db.commit(() => {
      const title = touch.pluck().get(Date.now(), key);
      if (title === undefined) throw new ZipleafError('not-found', { key: 'albumDeleted' });
      return work(title);
    });
  }

  #pictures(key: string): Placed[] {
    return this.#db
      .prepare<[string], Placed>(
        'SELECT hash, identity, position FROM album_pictures WHERE album = ? ORDER BY position, id',
      )
      .all(key);
  }

  #append(key: string, pictures: readonly OwnPicture[]): string[] {
    const last = this.#db.prepare<[string], number | null>(
      'SELECT max(position) FROM album_pictures WHERE album = ?',
    );
    const next = (last.pluck().get(key) ?? 0) + 1;
    return this.#insert(
      key,
      pictures.map((picture, at) => ({ ...picture, position: next + at })),
    );
  }

  /** Returns the hashes of those that were new. */
  #insert(key: string, pictures: readonly Placed[]): string[] {
    const insert = this.#db.prepare(
      'INSERT OR IGNORE INTO album_pictures VALUES (NULL, @key, @hash, @position, @identity)',
    );
    return pictures
      .filter((each) => insert.run({ ...each, key }).changes > 0)
      .map(({ hash }) => hash);
  }

  #place(key: string, pictures: readonly Placed[]): void {
    const update = this.#db.prepare(
      'UPDATE album_pictures SET position = @position WHERE album = @key AND hash = @hash AND position != @position',
    );
    for (const picture of pictures) update.run({ ...picture, key });
  }
}
