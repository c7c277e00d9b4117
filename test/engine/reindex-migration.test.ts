import { join } from 'node:path';
import { expect } from 'vitest';
import { parseQuery } from '../../src/shared/text/search.ts';
import { animatedAvif } from '../support/animated-avif.ts';
import { test } from '../support/engine-test.ts';
import { withEarlierSchema } from '../support/faults.ts';
import { zip } from '../support/files.ts';
import { flat, jpeg, withIptc } from '../support/pictures.ts';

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
