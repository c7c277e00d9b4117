import { join } from 'node:path';
import { expect } from 'vitest';
import { parseQuery } from '../../src/shared/text/search.ts';
import { test } from '../support/engine-test.ts';
import { withEarlierSchema } from '../support/faults.ts';
import { mossesWithText } from '../support/ocr.ts';
import { jpeg, withIptc } from '../support/pictures.ts';

test('a library of the first schema comes onto the shelf, and can be searched', async ({
  workspace,
  openEngine,
}) => {
  const earlier = join(workspace.root, 'earlier');
  const before = openEngine({ home: { data: earlier, cache: earlier } });
  const files = { '1.jpg': jpeg(1), '2.jpg': withIptc(await jpeg(2), [[120, 'By the bog']]) };
  const album = await before.open([await workspace.folder('Trip', files)], { viewing: true });
  await album.index.shape(1);
  const book = await before.open([await workspace.folder('m', mossesWithText())], {
    viewing: true,
  });
  await book.text.read();
  withEarlierSchema(
    1,
    earlier,
    workspace.home,
    `INSERT INTO progress VALUES ('${book.identity}', '${book.item.pages[4].entry.name}', 4, '{}', 1);
     INSERT INTO main.text_search (rowid, identity, tokens)
     SELECT id, identity, 'bog' FROM texts WHERE id IN (SELECT rowid FROM new.text_search('bog'))`,
  );

  const { shelf } = openEngine().services;
  expect(shelf.items()).toMatchObject([{ title: 'Trip' }, { author: 'First Author', position: 4 }]);
  await shelf.scan();
  const { found } = shelf.matching(parseQuery('bog'), 0, 9);
  const pages = found.map(({ first }) => first.map(({ index }) => index));
  expect(pages).toEqual([[1], [3, 4, 6]]);
});
