/** The backup holds only user data and no index, so it stays small. */
import { rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Database } from 'better-sqlite3';
import { closing, FILE_SUFFIXES, openFile, refuseNewer, schemaVersion } from './database.ts';
import { isDamage } from './errors.ts';
import { backedUpTables, migrateTo } from './migrations/upgrade.ts';
import { checkTable, mirrorTable } from './user-tables.ts';

export function backupPath(libraryPath: string): string {
  return join(dirname(libraryPath), 'library-backup.db');
}

function isSound(path: string): boolean {
  try {
    return closing(openFile(path), (db) => db.pragma('quick_check', { simple: true })) === 'ok';
  } catch (error) {
    if (isDamage(error)) return false;
    throw error;
  }
}

function update(library: Database, backup: Database): void {
  refuseNewer(schemaVersion(backup));
  const copy = library.transaction(() => {
    migrateTo(backup, schemaVersion(library));
    for (const table of backedUpTables(library)) {
      checkTable(library, table);
      mirrorTable(library, backup, table);
    }
  });
  // The backup's lock comes first, so that of two processes the later copies the later state.
  backup.transaction(copy).immediate();
}

/**
 * Runs as one transaction. If the library is damaged, it rolls back and throws. A damaged backup is
 * replaced.
 */
export function backUp(library: Database): void {
  const path = backupPath(library.name);
  const attempt = (): void => closing(openFile(path), (backup) => update(library, backup));
  try {
    attempt();
  } catch (error) {
    if (!isDamage(error) || isSound(path)) throw error;
    for (const table of backedUpTables(library)) checkTable(library, table);
    for (const suffix of FILE_SUFFIXES) rmSync(path + suffix, { force: true });
    attempt();
  }
}
