import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Database } from 'better-sqlite3';
import { about, type Cause } from '../../../shared/causes.ts';
import { cancelled, withFileName, ZipleafError } from '../../../shared/errors.ts';
import type { SavingState } from '../../../shared/contract/saving.ts';
import type { Home } from '../../system/home.ts';
import { backUp, backupPath } from './backup.ts';
import { type Access, Connection } from './connection.ts';
import {
  closing,
  makeReady,
  openFile,
  openForReading,
  refuseNewer,
  schemaVersion,
} from './database.ts';
import { databaseError, isDamage, writeFailureCause } from './errors.ts';
import { MemoryFallback } from './memory-fallback.ts';
import { needsUpgrade, upgradeHome } from './migrations/upgrade.ts';
import { fileIdentity, restore } from './restore.ts';
import { Unsaved } from './unsaved.ts';

/** A backup blocks the engine, so it waits for an interval with no changes, up to a limit. */
const CHECK_EVERY_MS = 15_000;
const MAX_BUSY_CHECKS = 20;
/** Waiting for a lock blocks the engine too, and the next check will try again. */
const RETURN_TIMEOUT_MS = 100;
/** How long reading goes on without a look at whether the file has been replaced. */
const TRUSTED_MS = 100;
/** Restoring the file, then a copy in memory, then an empty copy if the first was damaged too. */
const MAX_RECOVERIES = 3;

export interface LibraryFileEvents {
  onWarning: (warning: Cause) => void;
  onSaving: (state: SavingState) => void;
  /** The index was replaced, so open items must index their text again. */
  onIndexLost: () => void;
}

function changesOf(db: Database): number {
  return db.prepare<[], number>('SELECT total_changes()').pluck().get() ?? 0;
}

/**
 * Keeps library.db usable. A damaged file is restored, and one that cannot be written is replaced
 * by a copy in memory until it can be. Either way, the query that failed runs again.
 */
export class LibraryFile {
  readonly connection = new Connection((work, access) => this.#attempt(work, access));
  readonly path: string;
  readonly unsaved: Unsaved;
  readonly #home: Home;
  readonly #events: LibraryFileEvents;
  #db: Database | undefined;
  #identity: bigint | undefined;
  #fallback: MemoryFallback | undefined;
  #trustedUntil = 0;
  #changesSetAside = 0;
  #persistedChanges = 0;
  #lastCheck = { changes: 0, busyChecks: 0 };
  #timer: NodeJS.Timeout | undefined;
  #isAttempting = false;
  #isClosed = false;

  /** Throws only for a library from a newer release, or one that cannot be upgraded. */
  constructor(home: Home, events: LibraryFileEvents) {
    this.path = join(home.data, 'library.db');
    this.unsaved = new Unsaved(home, events.onSaving);
    this.#home = home;
    this.#events = events;
    this.#attempt(() => undefined);
  }

  /** Stores all that has changed, in the library or else aside. */
  flush(): void {
    if (this.#fallback?.changes.exist) this.#returnToFile();
    this.#setAside(true);
  }

  close(): void {
    if (this.#isClosed) return;
    this.flush();
    this.#persist();
    this.#isClosed = true;
    clearInterval(this.#timer);
    this.#release();
  }

  /** Runs `work` on the file itself. Returns false while that cannot be written. */
  onFile(work: (db: Database) => boolean): boolean {
    return this.#attempt((db) => !this.#fallback && work(db));
  }

  /** Updates the backup. */
  #persist(): void {
    try {
      this.#attempt((db) => {
        if (this.#fallback || changesOf(db) === this.#persistedChanges) return;
        if (!this.#backUp(db)) return;
        this.#persistedChanges = changesOf(db);
        this.unsaved.keepReserve();
      });
    } catch (error) {
      this.#events.onWarning(databaseError(error).cause);
    }
  }

  #check(): void {
    this.#returnToFile(RETURN_TIMEOUT_MS);
    this.#setAside();
    const changes = this.#db ? changesOf(this.#db) : 0;
    const busyChecks = changes === this.#lastCheck.changes ? 0 : this.#lastCheck.busyChecks + 1;
    this.#lastCheck = { changes, busyChecks };
    if (changes !== this.#persistedChanges && busyChecks % MAX_BUSY_CHECKS === 0) this.#persist();
  }

  #attempt<T>(work: (db: Database) => T, access: Access = 'write'): T {
    if (this.#isClosed) throw cancelled();
    // Inside a transaction, errors are left to the outer attempt, which runs all of it again.
    if (this.#isAttempting && this.#db) return work(this.#db);
    this.#isAttempting = true;
    this.#timer ??= setInterval(() => this.#check(), CHECK_EVERY_MS).unref();
    try {
      for (let recoveries = 0; ; recoveries++) {
        try {
          const result = work(this.#current(access === 'read'));
          if (access === 'commit') this.#setAside();
          return result;
        } catch (error) {
          if (recoveries === MAX_RECOVERIES || !this.#recover(error)) throw error;
        }
      }
    } catch (error) {
      if (!this.#db) clearInterval(this.#timer);
      throw withFileName(this.path, databaseError(error));
    } finally {
      this.#isAttempting = false;
    }
  }

  #current(onlyReads: boolean): Database {
    // Reading a replaced file for a moment does no harm, but writing to it would lose the change.
    if (this.#db && onlyReads && performance.now() < this.#trustedUntil) return this.#db;
    this.#trustedUntil = performance.now() + TRUSTED_MS;
    // Another process has restored it, and what we hold is the file that was set aside.
    if (this.#db && !this.#fallback && fileIdentity(this.path) !== this.#identity) {
      this.#release();
      this.#events.onIndexLost();
    }
    return (this.#db ??= this.#open());
  }

  #open(lockTimeoutMs?: number): Database {
    // Both are read first, as another process may be creating or replacing the file meanwhile.
    const hasBackup = existsSync(backupPath(this.path));
    this.#identity = fileIdentity(this.path);
    const db = openFile(this.path, lockTimeoutMs);
    try {
      this.#identity ??= fileIdentity(this.path);
      const version = schemaVersion(db);
      refuseNewer(version);
      if (version === 0 && hasBackup) throw new ZipleafError('damaged', { key: 'emptyFile' });
      if (needsUpgrade(db)) {
        this.#backUp(db);
        upgradeHome(this.#home, db);
      }
      // The copy in memory has taken them in already.
      if (!this.#fallback) {
        this.#takeUnsaved(db);
        this.unsaved.discard();
      }
      return makeReady(db);
    } catch (error) {
      db.close();
      throw error;
    }
  }

  #release(): void {
    this.#db?.close();
    this.#db = undefined;
    this.#persistedChanges = 0;
  }

  #recover(error: unknown): boolean {
    const cause = writeFailureCause(error);
    if (isDamage(error) && !this.#fallback) this.#restore();
    else if (isDamage(error)) this.#useFallback({ key: 'damaged' }, true);
    else if (cause && !this.#fallback) this.#useFallback(cause, false);
    else return false;
    return true;
  }

  #restore(): void {
    this.#release();
    // Restoring upgrades the library too.
    const backup = openForReading(backupPath(this.path));
    if (backup) closing(backup, (db) => upgradeHome(this.#home, db));
    const key = existsSync(backupPath(this.path)) ? 'libraryRebuiltFromBackup' : 'libraryRebuilt';
    let restored;
    try {
      restored = restore(this.path, this.#identity);
    } catch (error) {
      const cause = writeFailureCause(error);
      if (!cause) throw error;
      return this.#useFallback({ key: 'damagedAnd', cause }, true);
    }
    this.#events.onIndexLost();
    if (!restored) return;
    this.#events.onWarning(
      restored.aside
        ? { key, name: this.path, aside: basename(restored.aside) }
        : { key: 'libraryRestored', name: this.path },
    );
  }

  #useFallback(cause: Cause, isDamaged: boolean): void {
    this.#release();
    this.#fallback = new MemoryFallback(this.path, isDamaged);
    this.#db = this.#fallback.db;
    if (!this.#fallback.isWhole) this.#events.onIndexLost();
    this.#takeUnsaved(this.#db);
    this.#changesSetAside = -1;
    this.unsaved.fault = about(this.path, cause);
    this.#setAside();
  }

  #takeUnsaved(db: Database): void {
    for (const path of this.unsaved.takeInto(db))
      this.#events.onWarning({ key: 'unsavedUnreadable', name: path });
  }

  /** Keeps the changes to the copy in memory safe from a crash, if there is room anywhere. */
  #setAside(isLast = false): void {
    const fallback = this.#fallback;
    if (!fallback || (!isLast && changesOf(fallback.db) === this.#changesSetAside)) return;
    const isKept = this.unsaved.keep(fallback.changes.lasting(), isLast);
    if (isKept) this.#changesSetAside = changesOf(fallback.db);
  }

  /** The library stays in use even if its backup cannot be written. */
  #backUp(db: Database): boolean {
    try {
      backUp(db);
      return true;
    } catch (error) {
      if (isDamage(error)) throw error;
      this.#events.onWarning(about(backupPath(this.path), databaseError(error).cause));
      return false;
    }
  }

  /** Leaves the copy in memory, if the file takes all that has changed in it. */
  #returnToFile(lockTimeoutMs?: number): void {
    const fallback = this.#fallback;
    if (!fallback) return;
    try {
      closing(this.#open(lockTimeoutMs), (file) => fallback.writeBack(file));
    } catch {
      // The user has been told. It is tried again until the end.
      return;
    }
    this.#release();
    this.#fallback = undefined;
    // The backup has yet to get these changes.
    this.#persistedChanges = -1;
    this.#events.onIndexLost();
    this.unsaved.end();
  }
}
