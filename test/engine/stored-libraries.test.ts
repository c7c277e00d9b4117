import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { MIGRATIONS } from '../../src/main/engine/db/schema.ts';
import { usableSettings } from '../../src/shared/contract/settings.ts';
import { parseQuery } from '../../src/shared/text/search.ts';
import { test } from '../support/engine-test.ts';
import { EVERYTHING, everythingIn, plainAlbum, withSqlite } from '../support/faults.ts';

const FIXTURES = join(import.meta.dirname, '../fixtures');
const DUMPS = readdirSync(FIXTURES).filter((name) => /^library-\d+\.sql$/.test(name));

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
  expect(await everythingIn(library, await plainAlbum(workspace))).toEqual(EVERYTHING);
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
    expect(await everythingIn(library, folder)).toEqual(EVERYTHING);
  },
);
