import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import type { Database } from 'better-sqlite3';
import { naming, ZipleafError } from '../../../shared/errors.ts';
import { closing, makeReady, openFile, refuseNewer, schemaVersion } from '../database.ts';
import { MIGRATIONS } from '../migrations.ts';
import { backUp, backupPath } from './backup.ts';
import { Connection } from './connection.ts';
import { fileIdentity, restore } from './restore.ts';
import { StandIn } from './stand-in.ts';
import { databaseError, isDamage, obstacleIn } from './trouble.ts';

/** A backup holds up the engine, so it waits for one look that finds no change, if not for ever. */
const LOOK_EVERY_MS = 15_000;
const MAX_BUSY_LOOKS = 20;
/** Restoring, then a stand-in, then a stand-in without the damage that came along. */
const MAX_REMEDIES = 3;

export interface LibraryFileEvents {
  onWarning: (message: string) => void;
  /** The index has been lost from under whatever is open. */
  onIndexLost: () => void;
}

function changesOf(db: Database): number {
  return db.prepare<[], number>('SELECT total_changes()').pluck().get() ?? 0;
}

/**
 * library.db, kept in service. Damage is met by restoring it, and a file that cannot be written by
 * a stand-in in memory; either way, the query that met the fault runs again and is answered.
 */
export class LibraryFile {
  readonly connection = new Connection((work) => this.#attempt(work));
  readonly #path: string;
  readonly #events: LibraryFileEvents;
  #db: Database | undefined;
  #identity: bigint | undefined;
  #standIn: StandIn | undefined;
  #safeguardedChanges = 0;
  #lastLook = { changes: 0, busyLooks: 0 };
  #timer: NodeJS.Timeout | undefined;
  #isAttempting = false;
  #isClosed = false;

  /** Throws only for a library from a newer release, or one that cannot be upgraded. */
  constructor(path: string, events: LibraryFileEvents) {
    this.#path = path;
    this.#events = events;
    this.#attempt(() => undefined);
  }

  close(): void {
    if (this.#isClosed) return;
    this.#safeguard();
    this.#isClosed = true;
    clearInterval(this.#timer);
    this.#release();
  }

  /** Brings the backup up to date, or from a stand-in, the file itself if it can now be written. */
  #safeguard(): void {
    try {
      this.#attempt((db) => {
        const changes = changesOf(db);
        if (changes === this.#safeguardedChanges) return;
        if (this.#standIn ? this.#writeBack(this.#standIn) : this.#backUp(db))
          this.#safeguardedChanges = changesOf(db);
      });
    } catch (error) {
      this.#events.onWarning(databaseError(error).message);
    }
  }

  #safeguardIfQuiet(): void {
    const changes = this.#db ? changesOf(this.#db) : 0;
    const busyLooks = changes === this.#lastLook.changes ? 0 : this.#lastLook.busyLooks + 1;
    this.#lastLook = { changes, busyLooks };
    if (changes !== this.#safeguardedChanges && busyLooks % MAX_BUSY_LOOKS === 0) this.#safeguard();
  }

  #attempt<T>(work: (db: Database) => T): T {
    if (this.#isClosed) throw new ZipleafError('cancelled', 'the library is closed');
    // A fault inside a transaction is met outside it, where all of it can be run again.
    if (this.#isAttempting && this.#db) return work(this.#db);
    this.#isAttempting = true;
    this.#timer ??= setInterval(() => this.#safeguardIfQuiet(), LOOK_EVERY_MS).unref();
    try {
      for (let remedies = 0; ; remedies++) {
        try {
          return work(this.#current());
        } catch (error) {
          if (remedies === MAX_REMEDIES || !this.#remedy(error)) throw error;
        }
      }
    } catch (error) {
      if (!this.#db) clearInterval(this.#timer);
      throw naming(this.#path, databaseError(error));
    } finally {
      this.#isAttempting = false;
    }
  }

  #current(): Database {
    // Another process has restored it, and what we hold is the file that was set aside.
    if (this.#db && !this.#standIn && fileIdentity(this.#path) !== this.#identity) {
      this.#release();
      this.#events.onIndexLost();
    }
    return (this.#db ??= this.#open());
  }

  #open(): Database {
    // Both are read first, as another process may be creating or replacing the file meanwhile.
    const hasBackup = existsSync(backupPath(this.#path));
    this.#identity = fileIdentity(this.#path);
    const db = openFile(this.#path);
    try {
      this.#identity ??= fileIdentity(this.#path);
      const version = schemaVersion(db);
      refuseNewer(version);
      if (version === 0 && hasBackup) throw new ZipleafError('damaged', 'it is empty');
      if (version > 0 && version < MIGRATIONS.length) this.#backUp(db);
      return makeReady(db);
    } catch (error) {
      db.close();
      throw error;
    }
  }

  #release(): void {
    this.#db?.close();
    this.#db = undefined;
    this.#safeguardedChanges = 0;
  }

  #remedy(error: unknown): boolean {
    const obstacle = obstacleIn(error);
    if (isDamage(error) && !this.#standIn) this.#restore();
    else if (isDamage(error)) this.#useStandIn('it is damaged', true);
    else if (obstacle && !this.#standIn) this.#useStandIn(obstacle, false);
    else return false;
    return true;
  }

  #restore(): void {
    this.#release();
    const source = existsSync(backupPath(this.#path)) ? 'its backup and ' : '';
    let restored;
    try {
      restored = restore(this.#path, this.#identity);
    } catch (error) {
      const obstacle = obstacleIn(error);
      if (!obstacle) throw error;
      return this.#useStandIn(`it is damaged, and ${obstacle}`, true);
    }
    this.#events.onIndexLost();
    if (!restored) return;
    this.#events.onWarning(
      restored.aside
        ? `${this.#path} was damaged, and has been rebuilt from ${source}what could be read of it. The damaged file is now ${basename(restored.aside)}.`
        : `${this.#path} was missing or empty, and has been restored from its backup.`,
    );
  }

  #useStandIn(cause: string, isDamaged: boolean): void {
    this.#release();
    this.#standIn = new StandIn(this.#path, isDamaged);
    this.#db = this.#standIn.db;
    this.#safeguardedChanges = changesOf(this.#db);
    if (!this.#standIn.isWhole) this.#events.onIndexLost();
    this.#events.onWarning(
      `${this.#path}: ${cause}. Viewing works, but places, bookmarks, settings and text are not saved while that lasts.`,
    );
  }

  /** A backup that cannot be written is no reason to give up a library that can. */
  #backUp(db: Database): boolean {
    try {
      backUp(db);
      return true;
    } catch (error) {
      if (isDamage(error)) throw error;
      this.#events.onWarning(naming(backupPath(this.#path), databaseError(error)).message);
      return false;
    }
  }

  #writeBack(standIn: StandIn): boolean {
    try {
      closing(this.#open(), (file) => {
        standIn.writeBack(file);
        this.#backUp(file);
      });
      return true;
    } catch {
      // The user has been told that nothing is saved. It is tried again until the end.
      return false;
    }
  }
}
