import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, onTestFinished, vi } from 'vitest';
import { parseQuery } from '../../src/shared/text/search.ts';
import { worded } from '../support/causes.ts';
import { test } from '../support/engine-test.ts';
import { addText, plainAlbum, withSqlite } from '../support/faults.ts';
import { mossesWithText } from '../support/ocr.ts';

const titlesOn = (engine) =>
  engine
    .shelfItems()
    .map(({ title }) => title)
    .toSorted();

/** Starts an engine, and takes its library's write lock. */
function lockedEngine(workspace, openEngine) {
  const warnings = [];
  const engine = openEngine({ onWarning: (message) => warnings.push(message) });
  engine.services.storage.db.prepare('PRAGMA busy_timeout = 10').get();
  const holder = new Sqlite(join(workspace.home, 'library.db')).exec('BEGIN IMMEDIATE');
  return { engine, warnings, unlock: () => holder.close() };
}

test('once a lock is gone, the library goes back to its file with all that was done', async ({
  workspace,
  openEngine,
}) => {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  onTestFinished(() => void vi.useRealTimers());
  const view = async (engine, name) =>
    engine.open([await plainAlbum(workspace, name)], { viewing: true });
  const other = openEngine();
  const { engine, warnings, unlock } = lockedEngine(workspace, openEngine);
  const during = await view(engine, 'During');
  expect(worded(warnings)).toEqual([expect.stringContaining('another program is holding it')]);
  during.savePosition(1);
  await plainAlbum(workspace, 'added/Found');
  await engine.addFolders([workspace.path('added')]);
  vi.advanceTimersByTime(15_000);
  expect(titlesOn(other)).toEqual([]);

  unlock();
  // This takes the row number that the copy in memory gave to another item.
  await view(other, 'Other');
  vi.advanceTimersByTime(15_000);
  expect(worded(warnings.at(-1))).toContain('can be written again');
  await view(engine, 'Later');
  during.userData.setBookmark({ index: 2 }, 'Afterwards');

  for (const each of [engine, other])
    expect(titlesOn(each)).toEqual(['During', 'Found', 'Later', 'Other']);
  const again = await other.open([during.item.path]);
  expect(again.summary().position).toBe(1);
  expect(again.userData.bookmarks()).toEqual([{ index: 2, note: 'Afterwards' }]);
});

test('what was indexed under a lock is stored at exit', async ({ workspace, openEngine }) => {
  const { engine, unlock } = lockedEngine(workspace, openEngine);
  const book = await engine.open([await workspace.folder('mosses', mossesWithText())], {
    shelves: true,
  });
  await book.text.read();
  await book.index.shape(0);
  const hits = book.text.search(parseQuery('sphagnum'));
  expect(hits).not.toEqual([]);
  unlock();
  engine.close();

  const later = openEngine();
  expect(titlesOn(later)).toEqual(['Mosses & liverworts']);
  const stored = await later.open([book.item.path]);
  expect(stored.text.search(parseQuery('sphagnum'))).toEqual(hits);
  expect(stored.index.known(0)).toEqual(book.index.known(0));
});

test('what another process stored meanwhile is kept, even of the same item', async ({
  workspace,
  openEngine,
}) => {
  const other = openEngine();
  const album = await plainAlbum(workspace, 'added/Trip');
  await other.addFolders([workspace.path('added')]);
  const theirs = await other.open([album]);
  theirs.userData.setBookmark({ index: 0 }, 'Old');

  const { engine, unlock } = lockedEngine(workspace, openEngine);
  const ours = await engine.open([album]);
  ours.userData.setBookmark({ index: 0 }, 'Ours');
  engine.services.storage.db.prepare('UPDATE folders SET device = 7').run();
  unlock();
  theirs.userData.setBookmark({ index: 1 }, 'Theirs');
  await other.open([album], { viewing: true });
  engine.close();

  expect(theirs.userData.bookmarks().map(({ note }) => note)).toEqual(['Ours', 'Theirs']);
  expect(other.recent()).toHaveLength(1);
  expect(
    withSqlite(join(workspace.home, 'library.db'), (db) =>
      db.prepare('SELECT device FROM finds JOIN folders ON folder = folders.path').pluck().all(),
    ),
  ).toEqual([7]);
});

test.for(['closed', 'killed'])(
  'what was done under a lock is taken in by the next start, after it was %s',
  async (end, { workspace, openEngine }) => {
    const album = await plainAlbum(workspace);
    const before = openEngine();
    const old = await before.open([album], { viewing: true });
    for (const index of [0, 1]) await old.setBookmark(index, 'Old');
    before.close();

    const { engine, unlock } = lockedEngine(workspace, openEngine);
    const during = await engine.open([album], { viewing: true });
    await addText(engine, during, 1, 'Wet moss');
    during.savePosition(2);
    await during.setBookmark(0);
    await during.setBookmark(1, 'New');
    if (end === 'closed') {
      engine.close();
      expect(() => engine.checkSaved(true)).not.toThrow();
    }
    unlock();

    const later = await openEngine().open([album]);
    await later.text.read();
    expect([later.summary().position, later.text.search(parseQuery('moss'))]).toEqual([2, [1]]);
    expect(later.userData.bookmarks()).toEqual([{ index: 1, note: 'New' }]);
    expect(readdirSync(workspace.home).join()).not.toContain('unsaved');
  },
);

test('a bookmark waits for the disk, and a turn does not', async ({ workspace, openEngine }) => {
  const engine = openEngine();
  const loaded = await engine.open([await plainAlbum(workspace)]);
  const { db } = engine.services.storage;
  db.prepare('CREATE TEMP TABLE syncs (name, level)').run();
  db.prepare(
    `CREATE TEMP TRIGGER noted AFTER INSERT ON marks BEGIN
       INSERT INTO syncs SELECT new.name, synchronous FROM pragma_synchronous;
     END`,
  ).run();
  await loaded.setBookmark(0, 'Here');
  loaded.savePosition(1);
  // SQLite's numbers for FULL and NORMAL.
  expect(db.prepare('SELECT * FROM syncs').raw().all()).toEqual([
    ['bookmark', 2],
    ['position', 1],
  ]);
});
