import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect } from 'vitest';
import { MIGRATIONS } from '../../src/main/engine/db/migrations/schemas.ts';
import { usableSettings } from '../../src/shared/contract/settings.ts';
import { parseQuery } from '../../src/shared/text/search.ts';
import { sevenZip } from '../support/archives.ts';
import { test } from '../support/engine-test.ts';
import {
  EVERYTHING,
  EVERYTHING_EARLIER,
  everythingIn,
  filesHolding,
  plainAlbum,
  withSqlite,
} from '../support/faults.ts';
import { shots } from '../support/shots.ts';

const FIXTURES = join(import.meta.dirname, '../fixtures');
const DUMPS = readdirSync(FIXTURES).filter((name) => /^library-\d+\.sql$/.test(name));

/** With its paths moved into the workspace. */
function fixtureIn(workspace, name) {
  return readFileSync(join(FIXTURES, name), 'utf8').replace(/\/pictures([\w/]*)/g, (_, rest) =>
    name.endsWith('.json')
      ? JSON.stringify(workspace.path(rest)).slice(1, -1)
      : workspace.path(rest),
  );
}

test("there is a dump of today's schema", () => {
  expect(DUMPS).toContain(`library-${MIGRATIONS.length}.sql`);
});

test.for(DUMPS)('%s opens whole', async (dump, { workspace, openEngine }) => {
  mkdirSync(workspace.home);
  const sql = readFileSync(join(FIXTURES, dump), 'utf8');
  // The full-text index is in tables that only FTS5 itself may otherwise write.
  withSqlite(join(workspace.home, 'library.db'), (db) => db.unsafeMode().exec(sql));

  const library = openEngine();
  expect(library.services.shelf.folders()).toMatchObject([{ path: '/pictures/Trip' }]);
  expect(usableSettings(library.services.settings.all())).toMatchObject({
    theme: 'dark',
    keys: { bookmark: ['x'] },
  });
  expect(library.services.shelf.matching(parseQuery('moss'), 0, 9).found).toMatchObject([
    { first: [{ index: 1 }] },
  ]);
  // The albums are now at other paths, and are known by their content.
  expect(await everythingIn(library, await plainAlbum(workspace))).toEqual(
    Number(/\d+/.exec(dump)) < 11 ? EVERYTHING_EARLIER : EVERYTHING,
  );
  const removed = await library.open([await plainAlbum(workspace, 'Removed')]);
  expect(removed.summary()).toMatchObject({ position: 1, view: { shifts: [1] } });
});

test.for(['nothing', 'a selection'])(
  'an album of schema 4 opens whole in its old place, after %s',
  async (first, { workspace, openEngine }) => {
    const folder = await plainAlbum(workspace);
    mkdirSync(workspace.home);
    const sql = readFileSync(join(FIXTURES, 'library-4.sql'), 'utf8').replaceAll(
      '/pictures/Trip',
      folder,
    );
    withSqlite(join(workspace.home, 'library.db'), (db) => db.unsafeMode().exec(sql));
    const library = openEngine();
    if (first !== 'nothing') await library.open([join(folder, '1.jpg'), join(folder, '3.jpg')]);
    expect(await everythingIn(library, folder)).toEqual(EVERYTHING_EARLIER);
  },
);

test('a removed item of schema 6 keeps its text when another with that picture is erased', async ({
  workspace,
  openEngine,
}) => {
  mkdirSync(workspace.home);
  const sql = fixtureIn(workspace, 'library-6.sql');
  withSqlite(join(workspace.home, 'library.db'), (db) =>
    db
      .unsafeMode()
      .exec(sql)
      .exec(
        `INSERT INTO texts SELECT NULL, shelf_marks.identity, page, origin, detail, words, ref
       FROM texts, shelf_marks WHERE is_removed`,
      ),
  );
  const library = openEngine();
  await library.erase([workspace.path('Trip')]);
  expect(JSON.parse(library.exportShelf()).items).toMatchObject([
    { isRemoved: true, texts: [{ language: 'eng' }] },
  ]);
});

/**
 * Schema 6 lost a huge folder's data whenever one of its loose pictures was opened. It did so once to
 * one folder here, and twice to another, which was marked again each time.
 */
describe.each(['orphans-6.sql', 'export-1.json'])('%s', (name) => {
  async function restored(workspace, openEngine) {
    const text = fixtureIn(workspace, name);
    mkdirSync(workspace.home);
    if (name.endsWith('.sql'))
      withSqlite(join(workspace.home, 'library.db'), (db) => db.unsafeMode().exec(text));
    const library = openEngine();
    if (name.endsWith('.json')) await library.importShelf(await workspace.file(name, text));
    return library;
  }

  test.for([
    ['Once', 1, ['first']],
    ['Twice', 3, ['first', 'second', 'third']],
  ])(
    'gives back all that the folder %s had lost',
    async ([folder, roll, notes], { workspace, openEngine }) => {
      const below = Object.entries(shots(roll + 1, 2100)).map(([name, file]) => [
        `2019/${name}`,
        file,
      ]);
      const path = await workspace.folder(folder, [...Object.entries(shots(roll, 5)), ...below]);
      const library = await restored(workspace, openEngine);
      const loaded = await library.open([path], { viewing: true });
      expect(loaded.userData.bookmarks()).toEqual(
        notes.map((note, at) => ({ index: 900 + at, note })),
      );
      const { title, position, view } = loaded.summary();
      expect([title, position, view.rotations.length]).toEqual([
        `My ${folder}`,
        899 + notes.length,
        notes.length,
      ]);

      await loaded.setBookmark(900);
      await workspace.file(`${folder}/new.jpg`, 'new');
      expect((await library.open([path])).userData.bookmarks()).toHaveLength(notes.length - 1);
    },
  );

  test("has an encrypted item's note locked when that is opened, with no trace", async ({
    workspace,
    openEngine,
  }) => {
    const path = await workspace.file('Diary.zip', sevenZip('zip', shots(9, 6), '-pswordfish'));
    (await restored(workspace, openEngine)).close();
    expect(filesHolding(workspace.home, 'jabberwock')).toEqual(['library-backup.db', 'library.db']);
    const library = openEngine();
    const { userData } = await library.open([path], { password: 'swordfish' });
    expect(userData.bookmarks()).toEqual([{ index: 2, note: 'jabberwock' }]);
    expect(filesHolding(workspace.home, 'jabberwock')).toEqual([]);
    expect(library.exportShelf()).not.toContain('jabberwock');
  });
});
