/** Exports all that the user made, and merges an export into this library. */
import { readFile } from 'node:fs/promises';
import { isCancellation, withFileName } from '../../../shared/errors.ts';
import type { ImportReport } from '../../../shared/model/shelf.ts';
import { rethrow } from '../../containers/disk.ts';
import type { Connection } from '../db/connection.ts';
import { SavedItemStore } from '../db/saved-item-store.ts';
import { isSameContent, type SavedItem } from '../db/saved-item.ts';
import type { SettingsStore } from '../db/settings-store.ts';
import { digest } from '../ids.ts';
import type { WithBackgroundItem } from '../item/background-listing.ts';
import type { ItemStore } from '../item/item-store.ts';
import {
  FORMAT,
  type ItemLocation,
  parseExport,
  type ShelfExport,
  VERSION,
} from './export-file.ts';
import { ShelfStore } from './shelf-store.ts';
import type { Shelf } from './shelf.ts';

export interface TransferParts {
  db: Connection;
  items: ItemStore;
  settings: SettingsStore;
  shelf: Shelf;
  withItem: WithBackgroundItem;
}

export function exportShelf({ db, settings, shelf }: TransferParts): string {
  const identities = db.prepare<[], string>(
    `SELECT identity FROM progress UNION SELECT identity FROM bookmarks
     UNION SELECT identity FROM finished UNION SELECT identity FROM shelf_marks
     UNION SELECT identity FROM texts WHERE origin = 'recognised'
     UNION SELECT identity FROM items WHERE is_kept`,
  );
  const locations = db.prepare<[string], ItemLocation>(
    `SELECT path, nullif(volume, '') AS volume, picture, opened_at AS openedAt FROM shelved
     WHERE identity = ? AND is_kept ORDER BY path`,
  );
  const all = db.change<ShelfExport>(() => ({
    format: FORMAT,
    version: VERSION,
    folders: shelf.folders().map(({ path }) => path),
    settings: settings.all(),
    items: identities
      .pluck()
      .all()
      .map((identity) => ({
        ...new SavedItemStore(db, identity).read(),
        locations: locations.all(identity),
      })),
  }));
  return `${JSON.stringify(all)}\n`;
}

/** The item that is stored here with the very same pages, if any. */
function localTwin(
  db: Connection,
  { identity, fingerprints, samples, pageCount }: SavedItem,
): string | undefined {
  const known = db
    .prepare<[string, string], string>(
      `SELECT DISTINCT identity FROM fingerprints
       WHERE identity = ? OR fingerprint IN (SELECT value FROM json_each(?))`,
    )
    .pluck()
    .all(identity, JSON.stringify(fingerprints));
  return known.find((candidate) => {
    const local = new SavedItemStore(db, candidate).samples();
    if (local.samples.length === 0 || samples.length === 0) return true;
    return (
      local.pageCount === pageCount &&
      local.samples.every((ours) => samples.some((theirs) => isSameContent(ours, theirs)))
    );
  });
}

/** It waits under an identity of its own until a file with its pages is seen. Returns that identity. */
function addUnmatched(db: Connection, item: SavedItem): string {
  const isTaken = db.prepare('SELECT 1 FROM fingerprints WHERE identity = ?').get(item.identity);
  const identity = isTaken ? digest(item.identity, JSON.stringify(item.samples)) : item.identity;
  for (const fingerprint of item.fingerprints)
    db.prepare('INSERT OR IGNORE INTO fingerprints VALUES (?, ?)').run(fingerprint, identity);
  new SavedItemStore(db, identity).setSamples({ ...item, isImported: true });
  if (item.isRemoved) new ShelfStore(db).remove([identity]);
  return identity;
}

function mergeItems(db: Connection, items: readonly SavedItem[]): void {
  // First, so that two of the export's own items are never taken for one.
  const twins = items.map((item) => localTwin(db, item));
  for (const [at, item] of items.entries())
    new SavedItemStore(db, twins[at] ?? addUnmatched(db, item)).merge(item);
  if (twins.every(Boolean)) return;
  // An item here may be one of the unmatched, with other pages. Identifying it again will tell.
  db.prepare(
    `UPDATE items SET fingerprint = NULL, staleness = staleness + (identity IN (
       SELECT ours.identity FROM samples AS theirs JOIN samples AS ours USING (hash) WHERE theirs.is_imported))
     WHERE identity NOT IN (SELECT value FROM json_each(?))`,
  ).run(JSON.stringify(twins.filter(Boolean)));
}

/** Returns whether there is an item at that path here. */
async function shelve(
  { items, withItem }: TransferParts,
  location: ItemLocation,
): Promise<boolean> {
  try {
    await withItem(location, ({ row, loaded }) => {
      items.keep(row, loaded.identity);
      if (location.openedAt) items.markOpened(row, location.openedAt);
      return Promise.resolve();
    });
    return true;
  } catch (error) {
    if (isCancellation(error)) throw error;
    return false;
  }
}

/** The whole file is checked before anything is stored, and its data is stored in one transaction. */
export async function importShelf(parts: TransferParts, path: string): Promise<ImportReport> {
  const { db, settings, shelf } = parts;
  const imported = await readFile(path)
    .catch(rethrow)
    .then(parseExport)
    .catch((error: unknown) => Promise.reject(withFileName(path, error)));
  db.change(() => {
    mergeItems(db, imported.items);
    settings.save({ ...imported.settings, ...settings.all() });
  });

  const missing: string[] = [];
  for (const folder of imported.folders)
    await shelf.addFolder(folder).catch(() => missing.push(folder));
  for (const location of imported.items.flatMap(({ locations }) => locations))
    if (!(await shelve(parts, location))) missing.push(location.path);
  return { items: imported.items.length, missing };
}
