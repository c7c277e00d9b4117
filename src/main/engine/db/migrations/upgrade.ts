/** All that an upgrade needs besides the schemas. */
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Database } from 'better-sqlite3';
import { DesktopState } from '../../../system/desktop-state.ts';
import { desktopProfile, type Home } from '../../../system/home.ts';
import { Connection } from '../connection.ts';
import { migrate, refuseNewer, schemaVersion } from '../database.ts';
import { succeeds } from '../errors.ts';
import { BACKED_UP_TABLES, type UserTable } from '../schema.ts';
import { SettingsStore } from '../settings-store.ts';
import { migrateToMarks, tablesBeforeMarks } from './marks.ts';
import { MIGRATIONS } from './schemas.ts';

/** The first schema that came with nothing of the window's in the library. */
const HOME_UPGRADED = 9;

export function needsUpgrade(db: Database): boolean {
  return schemaVersion(db) > 0 && schemaVersion(db) < MIGRATIONS.length;
}

/**
 * Rows are copied in the schema that they were written in, and are then upgraded as any library is.
 * False if `db` is past that schema already.
 */
export function migrateTo(db: Database, version: number): boolean {
  return schemaVersion(migrate(db, MIGRATIONS.slice(0, version))) === version;
}

/** The tables that a backup of this database holds. */
export function backedUpTables(db: Database): readonly UserTable[] {
  const version = schemaVersion(db);
  refuseNewer(version);
  if (version <= MIGRATIONS.indexOf(migrateToMarks)) return tablesBeforeMarks(version);
  return BACKED_UP_TABLES.filter(({ since = 0 }) => version >= since);
}

/** Upgrades the files beside the library. It comes before the schemas, and can be repeated. */
export function upgradeHome(home: Home, db: Database): void {
  if (schemaVersion(db) >= HOME_UPGRADED) return;
  // Chromium kept titles, paths and thumbnails in these, where erasing an item does not look.
  const browser = join(home.cache, 'browser');
  const folders = [join(desktopProfile(home), 'Session Storage')];
  if (existsSync(join(browser, 'Local State'))) folders.push(browser);
  // Neither a folder that is in use nor a damaged backup may stop the rest, or the upgrade.
  for (const folder of folders)
    succeeds(() => rmSync(folder, { recursive: true, force: true, maxRetries: 2 }));
  const desktop = new DesktopState(desktopProfile(home));
  succeeds(() =>
    desktop.update({ ...new SettingsStore(Connection.to(db)).all(), ...desktop.values }),
  );
}
