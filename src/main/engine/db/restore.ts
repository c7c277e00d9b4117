/** Makes a sound library out of the backup and whatever can still be read of a damaged one. */
import { existsSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Database } from 'better-sqlite3';
import { renameSync } from '../../containers/disk-writes.ts';
import { backupPath } from './backup.ts';
import {
  closing,
  FILE_SUFFIXES,
  migrate,
  openFile,
  openForReading,
  schemaVersion,
} from './database.ts';
import { writeFailureCause } from './errors.ts';
import { backedUpTables, migrateTo } from './migrations/upgrade.ts';
import type { UserTable } from './schema.ts';
import { checkTable, mirrorTable, putRow, rowsOf, withBlob } from './user-tables.ts';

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
      for (const row of rowsOf(from, table, order))
        survives(() => putRow(to, table.name, withBlob(from, table, row)));
    });
  }
}

function rescue(from: Database, to: Database): void {
  const tables = backedUpTables(from);
  if (!migrateTo(to, schemaVersion(from))) return;
  for (const table of tables) rescueTable(from, to, table);
}

/** Fills an empty database from the backup, then from the library at `path`, which is newer. */
export function gather(path: string, to: Database): Database {
  to.transaction(() => {
    for (const source of [backupPath(path), path]) {
      const from = openForReading(source);
      if (from) closing(from, () => rescue(from, to));
    }
    // Marks every item as stale, with a count that running indexers have not seen and so will not
    // clear.
    migrate(to).exec('UPDATE items SET staleness = unixepoch()');
  })();
  return to;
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
  return closing(openFile(`${path}.lock`, LOCK_TIMEOUT_MS), (lock) => {
    lock.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
    if (fileIdentity(path) !== damaged) return undefined;
    const draft = `${path}.restoring`;
    const removeDraft = (): void => {
      for (const suffix of FILE_SUFFIXES) rmSync(draft + suffix, { force: true });
    };
    try {
      removeDraft();
      closing(openFile(draft), (db) => gather(path, db));
      const aside = setAside(path);
      renameSync(draft, path);
      return { aside };
    } finally {
      removeDraft();
    }
  });
}
