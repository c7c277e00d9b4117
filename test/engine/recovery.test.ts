import {
  copyFileSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  truncateSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, vi } from 'vitest';
import { openDatabase, schemaVersion } from '../../src/main/engine/db/database.ts';
import { MIGRATIONS } from '../../src/main/engine/db/migrations/schemas.ts';
import { parseQuery } from '../../src/shared/text/search.ts';
import { worded } from '../support/causes.ts';
import { test as base } from '../support/engine-test.ts';
import {
  damageTable,
  EVERYTHING,
  everythingIn,
  makeEverything,
  overwrite,
  plainAlbum,
  withSqlite,
} from '../support/faults.ts';
import { mossesWithText } from '../support/ocr.ts';

const test = base.extend({
  /** A library that has been used and closed. */
  used: async ({ workspace, openEngine }, use) => {
    const [file, backup] = ['library.db', 'library-backup.db'].map((name) =>
      join(workspace.home, name),
    );
    const [album, warnings] = [await plainAlbum(workspace), []];
    const start = () => openEngine({ onWarning: (message) => warnings.push(message) });
    const first = start();
    await makeEverything(first, album);
    first.close();
    const pause = () => readdirSync(workspace.home).filter((name) => /damaged.*db$/.test(name));
    await use({ file, backup, album, warnings, start, pause });
  },
});

describe('a damaged library.db', () => {
  test.for([
    ['its header', (file) => overwrite(file, 0, 100)],
    ['its schema', (file) => overwrite(file, 100, 3000)],
    ['its second half', (file) => truncateSync(file, statSync(file).size / 2)],
    ...['items SET metadata', 'marks SET value'].map((column) => [
      `the JSON of ${column.split(' ')[0]}`,
      (file) => withSqlite(file, (db) => db.exec(`UPDATE ${column} = '{?'`)),
    ]),
    ...['items', 'marks', 'sightings', 'settings', 'recognised', 'texts', 'text_search_data'].map(
      (table) => [`its table ${table}`, (file) => damageTable(file, table)],
    ),
  ])(
    'without %s is set aside, and all that the user made comes back',
    async ([, harm], { used, workspace }) => {
      harm(used.file);
      const damaged = readFileSync(used.file);
      const library = used.start();
      expect(await everythingIn(library, used.album)).toEqual(EVERYTHING);
      const [aside] = used.pause();
      expect(worded(used.warnings)).toEqual([expect.stringContaining(aside)]);
      expect(statSync(join(workspace.home, aside)).size).toBeGreaterThanOrEqual(damaged.length);
      library.close();
      expect(withSqlite(used.file, (db) => db.pragma('integrity_check', { simple: true }))).toBe(
        'ok',
      );
    },
  );

  test.for([rmSync, truncateSync])('that is gone or empty is restored', async (harm, { used }) => {
    harm(used.file);
    expect(await everythingIn(used.start(), used.album)).toEqual(EVERYTHING);
    expect(worded(used.warnings)).toEqual([expect.stringContaining('restored from its backup')]);
  });

  test('gives up what is newer than the backup, deletions too', async ({ used }) => {
    withSqlite(used.file, (db) =>
      db.exec(`DELETE FROM marks WHERE name IN ('bookmark', 'position');
        UPDATE settings SET value = '9' WHERE name = 'delay'`),
    );
    damageTable(used.file, 'items');
    expect(await everythingIn(used.start(), used.album)).toEqual({
      ...EVERYTHING,
      bookmarks: [],
      starred: [0],
      delay: 9,
      position: 0,
    });
  });

  test('with no backup, loses only the rows on the damaged page', async ({ used }) => {
    const library = used.start();
    for (let at = 1000; at < 1100; at++)
      library.services.settings.save({ [`n${at}`]: 'x'.repeat(200) });
    library.close();
    rmSync(used.backup);
    damageTable(used.file, 'settings');
    const restored = used.start();
    expect(await everythingIn(restored, used.album)).toEqual(EVERYTHING);
    const names = Object.keys(restored.services.settings.all());
    expect(names).toEqual(expect.arrayContaining(['n1000', 'n1099']));
    expect(names.length).toBeGreaterThan(75);
  });

  test('loses nothing while a second process has it open', async ({ used }) => {
    damageTable(used.file, 'marks');
    const [one, other] = [used.start(), used.start()];
    other.services.settings.save({ before: 1 });
    expect(await everythingIn(one, used.album)).toEqual(EVERYTHING);
    one.services.settings.save({ during: 2 });
    other.services.settings.save({ after: 3 });
    for (const engine of [one, other]) engine.close();
    const later = used.start();
    expect(await everythingIn(later, used.album)).toEqual(EVERYTHING);
    expect(later.services.settings.all()).toMatchObject({ before: 1, during: 2, after: 3 });
  });

  test('is restored once for two processes, which then share the new one', async ({
    used,
    skip,
  }) => {
    skip(process.platform === 'win32', 'Windows does not replace a file that is open');
    damageTable(used.file, 'marks');
    const [one, other] = [used.start(), used.start()];
    other.services.settings.save({ before: 1 });
    expect(await everythingIn(one, used.album)).toEqual(EVERYTHING);
    other.services.settings.save({ after: 2 });
    expect(one.services.settings.all()).toMatchObject({ before: 1, after: 2 });
    expect(await everythingIn(other, used.album)).toEqual(EVERYTHING);
    expect(used.pause()).toHaveLength(1);
  });

  test("has an open book's text and details read again", async ({ used, workspace }) => {
    damageTable(used.file, 'folders');
    const library = used.start();
    const book = await library.open([await workspace.folder('m', mossesWithText())]);
    await book.text.read();
    library.services.shelf.folders();
    await book.text.read();
    expect([used.pause().length, book.text.search(parseQuery('bog'))]).toEqual([1, [3, 4, 6]]);
  });
});

describe('the backup', () => {
  test('takes nothing from a damaged library, which is restored instead', async ({ used }) => {
    damageTable(used.file, 'marks');
    const library = used.start();
    library.services.settings.save({ delay: 9 });
    library.close();
    expect(used.pause()).toHaveLength(1);
    expect(await everythingIn(used.start(), used.album)).toEqual({ ...EVERYTHING, delay: 9 });
  });

  test('is brought up to date when changes pause, without waiting for the end', ({ used }) => {
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
    onTestFinished(() => vi.useRealTimers());
    const delay = (db) =>
      db.prepare("SELECT value FROM settings WHERE name = 'delay'").pluck().get();
    used.start().services.settings.save({ delay: 9 });
    vi.advanceTimersToNextTimer();
    expect(withSqlite(used.backup, delay)).toBe('7');
    vi.advanceTimersToNextTimer();
    expect(withSqlite(used.backup, delay)).toBe('9');
  });

  test('is made anew if it is damaged itself', async ({ used }) => {
    overwrite(used.backup, 0, 100);
    const library = used.start();
    library.services.settings.save({ delay: 9 });
    library.close();
    rmSync(used.file);
    expect(await everythingIn(used.start(), used.album)).toEqual({ ...EVERYTHING, delay: 9 });
  });

  test('neither holds nor reads the text of OCR files', async ({ used }) => {
    withSqlite(used.file, (db) => {
      const add = db.prepare(
        "INSERT INTO texts VALUES (NULL, 'book', ?, 'file', '', zeroblob(3000), NULL, NULL)",
      );
      for (let page = 0; page < 20; page++) add.run(String(page));
    });
    damageTable(used.file, 'texts');
    const library = used.start();
    library.services.settings.save({ delay: 9 });
    library.close();
    expect(used.warnings).toEqual([]);
    const kept = (db) =>
      db
        .prepare('SELECT origin FROM texts UNION ALL SELECT language FROM recognised')
        .pluck()
        .all();
    expect(withSqlite(used.backup, kept)).toEqual(['eng']);
  });

  base(
    'is taken before a migration, and restores from its older schema',
    ({ workspace, openEngine }) => {
      const [file, backup] = ['library.db', 'library-backup.db'].map((name) =>
        join(workspace.home, name),
      );
      openDatabase(file, MIGRATIONS.slice(0, 1))
        .exec(
          `INSERT INTO items VALUES (1, '/a', '', 'id', '[]', 'Old', 'album', '{}', 9, '', 5);
        INSERT INTO progress VALUES ('id', '5.jpg', 4, '{}', 5)`,
        )
        .close();
      openEngine();
      expect(withSqlite(backup, schemaVersion)).toBe(1);

      const other = join(workspace.root, 'other');
      mkdirSync(other);
      copyFileSync(backup, join(other, 'library-backup.db'));
      const { shelf } = openEngine({
        home: { data: other, cache: other },
        onWarning: () => {},
      }).services;
      expect(shelf.items()).toMatchObject([{ title: 'Old', position: 4 }]);
    },
  );

  test('does not take the place of a library from a newer release', ({ used, workspace }) => {
    withSqlite(used.file, (db) => db.pragma('user_version = 999'));
    const files = () => [
      readdirSync(workspace.home),
      readFileSync(used.file, 'hex'),
      readFileSync(used.backup, 'hex'),
    ];
    const before = files();
    expect(used.start).toThrow(/library.db: it was written by a newer Zipleaf/);
    expect(files()).toEqual(before);
  });
});
