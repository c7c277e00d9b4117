/** Makes a sound library out of the backup and whatever can still be read of a damaged one. */
import { existsSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Sqlite, { type Database } from 'better-sqlite3';
import { backupPath } from './backup.ts';
import {
  closing,
  FILE_SUFFIXES,
  migrate,
  openForReading,
  refuseNewer,
  schemaVersion,
} from './database.ts';
import { writeFailureCause } from './errors.ts';
import { USER_TABLES, type UserTable } from './schema.ts';
import {
  checkTable,
  copyRecognised,
  mirrorTable,
  putRow,
  recognisedPages,
  rowsOf,
} from './user-tables.ts';

const LOCK_TIMEOUT_MS = 60_000;

/** The file's inode, which changes when another process replaces the file. */
export function fileIdentity(path: string): bigint | undefined {
  return statSync(path, { bigint: true, throwIfNoEntry: false })?.ino;
}

/** Damage may surface as any error. Only a failure to write the new library is passed on. */
function survives(read: () => void): boolean {
  try {
    read();
    return true;
  } catch (error) {
    const isOfReading = String((error as { code?: unknown }).code).includes('_READ');
    if (writeFailureCause(error) && !isOfReading) throw error;
    return false;
  }
}

/**
 * An undamaged table replaces the backup's. A damaged one is read from both ends, as far as
 * possible.
 */
function rescueTable(from: Database, to: Database, table: UserTable): void {
  const isWhole = survives(() => {
    checkTable(from, table);
    to.transaction(() => mirrorTable(from, to, table))();
  });
  if (isWhole) return;
  for (const order of ['ASC', 'DESC']) {
    survives(() => {
      for (const row of rowsOf(from, table, order)) survives(() => putRow(to, table.name, row));
    });
  }
}

function rescue(from: Database, to: Database): void {
  for (const table of USER_TABLES) rescueTable(from, to, table);
  survives(() => {
    for (const page of recognisedPages(from)) survives(() => copyRecognised(from, to, page));
  });
}

/** Fills an empty library from the backup, then from the library at `path`, which is newer. */
export function gather(path: string, to: Database): void {
  to.transaction(() => {
    for (const source of [backupPath(path), path]) {
      const from = openForReading(source);
      if (!from) continue;
      closing(from, () => {
        refuseNewer(schemaVersion(from));
        rescue(from, to);
      });
    }
    // Marks every item as stale, with a count that running indexers have not seen and so will not
    // clear.
    to.exec('UPDATE items SET staleness = unixepoch()');
    // These come from a schema that had no shelf.
    to.exec('UPDATE items SET is_kept = 1, added_at = opened_at WHERE opened_at AND NOT added_at');
  })();
}

function setAside(path: string): string | undefined {
  if (!statSync(path, { throwIfNoEntry: false })?.size) {
    for (const suffix of FILE_SUFFIXES.slice(1)) rmSync(path + suffix, { force: true });
    return undefined;
  }
  const time = new Date().toISOString().replace(/[-:.Z]/g, '');
  const aside = join(dirname(path), `library-damaged-${time}.db`);
  for (const suffix of FILE_SUFFIXES)
    if (existsSync(path + suffix)) renameSync(path + suffix, aside + suffix);
  return aside;
}

/**
 * Replaces the damaged file, and returns its new path unless it was empty. It locks through SQLite,
 * whose lock is released if the process dies. A process that waited finds the work done.
 */
export function restore(path: string, damaged: bigint | undefined): { aside?: string } | undefined {
  return closing(new Sqlite(`${path}.lock`, { timeout: LOCK_TIMEOUT_MS }), (lock) => {
    lock.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
    if (fileIdentity(path) !== damaged) return undefined;
    const draft = `${path}.restoring`;
    const removeDraft = (): void => {
      for (const suffix of FILE_SUFFIXES) rmSync(draft + suffix, { force: true });
    };
    try {
      removeDraft();
      closing(new Sqlite(draft), (db) => gather(path, migrate(db)));
      const aside = setAside(path);
      renameSync(draft, path);
      return { aside };
    } finally {
      removeDraft();
    }
  });
}
