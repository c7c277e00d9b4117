import { copyFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'vitest';
import { StaleItems } from '../../src/main/engine/shelf/stale-items.ts';
import { DesktopState } from '../../src/main/system/desktop-state.ts';
import { parseQuery } from '../../src/shared/text/search.ts';
import { animatedAvif } from '../support/animated-avif.ts';
import { worded } from '../support/causes.ts';
import { test } from '../support/engine-test.ts';
import {
  backToSchema8,
  DROP_PHOTO_TABLES,
  filesHolding,
  withEarlierSchema,
  withSqlite,
} from '../support/faults.ts';
import { zip } from '../support/files.ts';
import { film, loci } from '../support/films.ts';
import { mossesWithText } from '../support/ocr.ts';
import { faceRegions } from '../support/photo-exports.ts';
import { flat, jpeg, withIptc } from '../support/pictures.ts';
import { withMovieBoxes, xmpOf } from '../support/positions.ts';

/** What the release of schema 5 would have stored: less of each file, and nothing left to do. */
const AS_SCHEMA_5 = `
  INSERT INTO bookmarks (identity, page_name, page_index, note)
    SELECT identity, page ->> 'pageName', 2, 'Look' FROM marks WHERE name = 'bookmark';
  INSERT INTO main.notes SELECT * FROM new.notes WHERE note NOT LIKE '%Heron%';
  INSERT INTO main.note_search (rowid, identity, tokens)
    SELECT id, identity, 'bog' FROM notes WHERE note LIKE '%Bog%';
  UPDATE pages SET taken = NULL, exif = '{}';
  UPDATE pages SET width = NULL, height = NULL, problem = 'damaged' WHERE name LIKE '%.avif';
  UPDATE items SET title = 'Old title', staleness = 0;
  DELETE FROM items WHERE path LIKE '%refused.zip';
  UPDATE finds SET failure = 'it holds no pictures' WHERE path LIKE '%refused.zip';
`;

test('items that were indexed under schema 5 are read again', async ({ workspace, openEngine }) => {
  const exif = {
    IFD0: { ImageDescription: 'Heron' },
    IFD2: { DateTimeDigitized: '2019:06:30 23:30:00' },
  };
  const album = async (number) =>
    zip({
      '1.jpg': flat(number).withExif(exif).jpeg().toBuffer(),
      '2.jpg': withIptc(await jpeg(number + 1), [[120, 'Bog']]),
      [`3-${number}.avif`]: animatedAvif(),
    });
  await workspace.file('shelf/found.zip', album(1));
  await workspace.file('shelf/refused.zip', zip({ '1.jpg': jpeg(7) }));
  const path = await workspace.file('opened.zip', album(4));
  const earlier = join(workspace.root, 'earlier');
  const before = openEngine({ home: { data: earlier, cache: earlier } });
  const opened = await before.open([path], { viewing: true });
  await opened.forEachPage((index) => opened.index.shape(index));
  opened.index.flush();
  await opened.setBookmark(2, 'Look');
  await before.services.shelf.addFolder(workspace.path('shelf'));
  await before.services.shelf.scan();
  before.close();
  withEarlierSchema(5, earlier, workspace.home, AS_SCHEMA_5);

  const library = openEngine();
  const { shelf } = library.services;
  const hits = (word) => shelf.matching(parseQuery(word), 0, 9).found.length;
  expect([hits('heron'), hits('bog')]).toEqual([0, 2]);
  await shelf.scan();
  expect([hits('heron'), hits('bog')]).toEqual([2, 2]);
  expect(
    shelf
      .items()
      .map(({ title }) => title)
      .sort(),
  ).toEqual(['found', 'opened', 'refused']);

  const again = await library.open([path]);
  expect(again.index.known(2)).toMatchObject({ width: 64, problem: null });
  expect((await again.details(0)).taken).toBe('2019-06-30T23:30:00');
  expect(again.userData.bookmarks()).toEqual([{ index: 2, note: 'Look' }]);
});

test('failures that were stored as sentences are worked out again', async ({
  workspace,
  openEngine,
}) => {
  await workspace.file('shelf/empty.zip', zip({ 'a.txt': 'a' }));
  const album = await workspace.file('shelf/a.zip', zip({ '1.jpg': jpeg(1), '2.jpg': 'no' }));
  const book = await workspace.folder('shelf/mosses', {
    ...mossesWithText(),
    'mosses_hocr.html': '<html',
    'mosses_djvu.xml': '<DjVuXML',
  });
  const failuresIn = async (library) => {
    await library.services.shelf.scan();
    const { text } = await library.open([book]);
    await text.read();
    const { reason } = await (await library.open([album])).index.shape(1);
    return [library.services.shelf.folders()[0].failures[0], reason, text.status().warnings[0]];
  };
  const before = openEngine();
  await before.services.shelf.addFolder(workspace.path('shelf'));
  const failures = await failuresIn(before);
  expect(failures.map(({ key }) => key)).toEqual([
    'onlyOtherFile',
    'notPicture',
    'xmlDamagedBecause',
  ]);
  before.close();
  backToSchema8(
    workspace.home,
    `UPDATE finds SET failure = 'empty.zip: in words' WHERE failure NOT NULL;
     UPDATE pages SET reason = 'in words' WHERE reason NOT NULL;
     UPDATE text_readings SET warnings = '["in words"]' WHERE warnings != '[]'`,
  );

  const library = openEngine();
  expect(worded(library.services.shelf.folders()[0].failures)).toEqual(['empty.zip: in words']);
  expect(await failuresIn(library)).toEqual(failures);
});

test.for(['sound', 'damaged'])(
  "upgrading a %s library moves the window's settings out, and deletes what Chromium kept",
  async (state, { workspace, openEngine }) => {
    const { home } = workspace;
    const before = openEngine();
    before.services.settings.save({ lastFolder: '/old', lastSaveFolder: '/saved', delay: 7 });
    before.close();
    backToSchema8(home);
    if (state === 'damaged') {
      copyFileSync(join(home, 'library.db'), join(home, 'library-backup.db'));
      writeFileSync(join(home, 'library.db'), 'not a database '.repeat(100));
    }
    const left = ['browser/Local State', 'electron/Session Storage/000003.log'];
    for (const name of left) {
      mkdirSync(dirname(join(home, name)), { recursive: true });
      writeFileSync(join(home, name), 'jabberwock');
    }
    const desktop = new DesktopState(join(home, 'electron'));
    desktop.update({ lastFolder: '/new' });

    expect(openEngine({ onWarning: () => {} }).services.settings.all()).toEqual({ delay: 7 });
    expect(desktop.values).toEqual({ lastFolder: '/new', lastSaveFolder: '/saved' });
    expect(filesHolding(home, 'jabberwock')).toEqual([]);
  },
);

test("the shelf's search follows a caption that was edited in an opened album", async ({
  workspace,
  openEngine,
}) => {
  const captioned = async (caption) => withIptc(await jpeg(1), [[120, caption]]);
  const path = await workspace.folder('Trip', { '1.jpg': captioned('bog'), '2.jpg': jpeg(2) });
  const library = openEngine();
  const { index, item } = await library.open([path], { viewing: true });
  await index.shape(0);
  index.flush();
  await workspace.file('Trip/1.jpg', captioned('a heron'));
  new StaleItems(library.services.storage.db).mark(library.services.items.rowOf(item).id);
  library.close();

  const later = openEngine();
  // A command that reads no header must not make the index forget that the page has changed.
  await later.open([path]);
  await later.services.shelf.scan();
  expect(later.services.shelf.matching(parseQuery('heron'), 0, 9).found).toHaveLength(1);
  const rows = later.services.storage.db
    .prepare('SELECT name FROM pages ORDER BY name')
    .pluck()
    .all();
  expect(rows).toEqual(['1.jpg', '2.jpg']);
});

test('what schema 9 indexed is read again, and found meanwhile', async ({
  workspace,
  openEngine,
}) => {
  const tagged = flat(1)
    .withXmp(xmpOf('', faceRegions('Marrow')))
    .jpeg()
    .toBuffer();
  const placed = withMovieBoxes(await film([1]), loci('\0', 57.63, 18.29));
  const path = await workspace.file('shelf/a.zip', zip({ 'كتاب.jpg': tagged, 'b.mp4': placed }));
  await workspace.file('shelf/refused.zip', zip({ '1.mpo': jpeg(2) }));
  const before = openEngine();
  await before.services.shelf.addFolder(workspace.path('shelf'));
  await before.services.shelf.scan();
  const { index } = await before.open([path]);
  await index.shape(1);
  index.flush();
  before.close();
  rmSync(join(workspace.home, 'library-backup.db'));
  withSqlite(join(workspace.home, 'library.db'), (db) =>
    db.exec(`${DROP_PHOTO_TABLES}
      UPDATE pages SET iptc = '{}', exif = '{}';
      UPDATE notes SET note = 'كتاب.jpg' WHERE note LIKE '%Marrow%';
            UPDATE notes SET note = 'b.mp4' WHERE note LIKE '%Visby%';
      UPDATE note_search SET identity = 'x', tokens = 'old';
      UPDATE items SET staleness = 0;
      DELETE FROM items WHERE path LIKE '%refused.zip';
      UPDATE finds SET failure = '{"key": "noPictures"}' WHERE path LIKE '%refused.zip';
      PRAGMA user_version = 9`),
  );

  const { shelf } = openEngine().services;
  const hits = () =>
    ['کتاب', 'marrow', 'visby'].map((word) => shelf.matching(parseQuery(word), 0, 9).found.length);
  expect(hits()).toEqual([1, 0, 0]);
  await shelf.scan();
  expect([hits(), shelf.items().length]).toEqual([[1, 1, 1], 2]);
});
