/** Exports all that the user made, and merges an export into this library. */
import { usableSettings } from '../../../shared/contract/settings.ts';
import { isCancellation, withFileName } from '../../../shared/errors.ts';
import type { ImportReport } from '../../../shared/model/shelf.ts';
import { pack, unpack } from '../../text/jobs.ts';
import { Albums } from '../db/albums.ts';
import type { Connection } from '../db/connection.ts';
import { Marks, type PageRef } from '../db/marks.ts';
import { RecognisedStore } from '../db/recognised-store.ts';
import type { SettingsStore } from '../db/settings-store.ts';
import { type Samples, Sightings, UNPLACED } from '../db/sightings.ts';
import { Stars } from '../db/stars.ts';
import { digest } from '../ids.ts';
import type { WithBackgroundItem } from '../item/background-listing.ts';
import type { ItemStore } from '../item/item-store.ts';
import {
  type ExportedItem,
  FORMAT,
  fromMarks,
  type ItemLocation,
  readExport,
  type ShelfExport,
  toMarks,
  VERSION,
} from './export-file.ts';
import type { Shelf } from './shelf.ts';

export interface TransferParts {
  db: Connection;
  items: ItemStore;
  settings: SettingsStore;
  shelf: Shelf;
  withItem: WithBackgroundItem;
}

function exportItem(db: Connection, identity: string, isRemoved: boolean): ExportedItem {
  const [sightings, marks] = [new Sightings(db), new Marks(db, identity)];
  const exported = fromMarks(marks.read(), isRemoved);
  const keys = sightings
    .where('identity', identity)
    .flatMap(({ fingerprint, place }) => [fingerprint, place]);
  const texts = [identity, ...marks.waitingSources()].flatMap((each) =>
    new RecognisedStore(db).madeIn(each),
  );
  const locations = db.prepare<[string], ItemLocation>(
    `SELECT path, nullif(volume, '') AS volume, picture, opened_at AS openedAt FROM items
     WHERE identity = ? AND is_kept ORDER BY path`,
  );
  return {
    ...{
      identity,
      fingerprints: [...new Set(keys)],
      ...sightings.samplesOf(identity),
      ...exported,
    },
    texts: texts.map(({ page, language, words }) => ({
      ...{ key: `${page.size} ${page.pageName}`, page, language },
      text: unpack(words),
    })),
    locations: isRemoved ? [] : locations.all(identity),
  };
}

export function exportShelf({ db, settings, shelf }: TransferParts): string {
  // A waiting record goes out as part of the item that shows it.
  const identities = db.prepare<[], string>(
    `SELECT identity FROM marks UNION SELECT identity FROM recognised
     UNION SELECT identity FROM items WHERE is_kept
     UNION SELECT identity FROM waiting_heirs WHERE is_same
     EXCEPT SELECT source FROM waiting_heirs WHERE is_same`,
  );
  const removed = new Set(db.prepare('SELECT identity FROM removed').pluck().all());
  const all = db.change<ShelfExport>(() => ({
    format: FORMAT,
    version: VERSION,
    folders: shelf.folders().map(({ path }) => path),
    settings: settings.all(),
    items: identities
      .pluck()
      .all()
      .map((identity) => exportItem(db, identity, removed.has(identity))),
    stars: new Stars(db).all(),
    albums: new Albums(db).all(),
  }));
  return `${JSON.stringify(all)}\n`;
}

function pageOfKey(key: string): PageRef {
  return { pageName: key.slice(key.indexOf(' ') + 1), pageIndex: 0, size: parseInt(key, 10) };
}

/** The identity that it has here, or else a new one, under which it waits until its pages are seen. */
function identityFor(sightings: Sightings, item: ExportedItem, seenAt: number): string {
  const proofs = ({ samples }: Samples): string[] =>
    samples.flatMap(({ hash, checksum }) => [hash ?? [], checksum ?? []].flat());
  const theirs = proofs(item);
  let { identity } = item;
  for (; sightings.where('identity', identity).length > 0; identity = digest(identity)) {
    const ours = proofs(sightings.samplesOf(identity));
    if (!ours[0] || !theirs[0] || ours.some((proof) => theirs.includes(proof))) return identity;
  }
  // The export does not say which of its keys are places.
  for (const key of new Set([...item.fingerprints, identity]))
    sightings.record({ ...UNPLACED, place: key, fingerprint: key, identity, seenAt });
  sightings.setSamples(identity, item);
  return identity;
}

function addItem(db: Connection, item: ExportedItem, seenAt: number): void {
  const identity = identityFor(new Sightings(db), item, seenAt);
  const [marks, recognised] = [new Marks(db, identity), new RecognisedStore(db)];
  const hasTitle = marks.latest('title');
  const hasHeirs = db
    .prepare('SELECT 1 FROM waiting_heirs WHERE source = ? AND is_same')
    .get(identity);
  marks.settle();
  // Its heirs have what it held, and must not get back what they have since deleted.
  if (hasHeirs)
    db.prepare("DELETE FROM marks WHERE identity = ? AND name != 'title'").run(identity);
  marks.add(toMarks(item).filter(({ name }) => name !== 'title' || !hasTitle));
  db.prepare('UPDATE heirs SET since = 0 WHERE source = ?').run(identity);
  for (const { key, page, language, text } of item.texts)
    recognised.add({ identity, page: page ?? pageOfKey(key), language, words: pack(text).bytes });
}

function addItems(db: Connection, items: readonly ExportedItem[]): void {
  const latest = db.prepare<[], number>('SELECT max(seen_at) FROM sightings').pluck().get() ?? 0;
  const seenAt = Math.max(Date.now(), latest + 1);
  // One with no keys is a record that an item has lost, and not an item beside the others.
  let lost = 0;
  for (const item of items)
    addItem(db, item, item.fingerprints.length > 0 ? seenAt : seenAt + ++lost);
  // The scan then looks at those that have any of their pages.
  db.prepare(
    `WITH theirs AS (SELECT identity, fingerprint FROM sightings WHERE seen_at >= ? AND NOT is_placed)
     UPDATE items SET staleness = staleness + 1 WHERE identity IN (
       SELECT identity FROM sightings WHERE fingerprint IN (SELECT fingerprint FROM theirs)
       UNION SELECT identity FROM samples
       WHERE hash IN (SELECT hash FROM samples WHERE identity IN (SELECT identity FROM theirs)))`,
  ).run(seenAt);
}

/** Returns whether there is an item at that path here. */
async function shelve(
  { items, withItem }: TransferParts,
  location: ItemLocation,
): Promise<boolean> {
  try {
    await withItem(location, ({ row }) => {
      items.keep(row, location.openedAt);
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
  const imported = await readExport(path).catch((error: unknown) =>
    Promise.reject(withFileName(path, error)),
  );
  db.commit(() => {
    addItems(db, imported.items);
    new Stars(db).merge(imported.stars ?? []);
    for (const album of imported.albums ?? []) new Albums(db).merge(album);
    settings.update((ours) => {
      // Each command's keys are a setting of their own.
      const keys = { ...usableSettings(imported.settings).keys, ...usableSettings(ours).keys };
      return { ...imported.settings, ...ours, ...(Object.keys(keys).length > 0 && { keys }) };
    });
  });

  const missing: string[] = [];
  for (const folder of imported.folders)
    await shelf.addFolder(folder).catch(() => missing.push(folder));
  for (const location of imported.items.flatMap(({ locations }) => locations))
    if (!(await shelve(parts, location))) missing.push(location.path);
  return { items: imported.items.length, missing };
}
