import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect } from 'vitest';
import { test } from '../support/engine-test.ts';

const picture = { type: 'image/png', bytes: Buffer.alloc(100_000, 1) };

const cacheOnDisk = ({ home }) =>
  readdirSync(home)
    .filter((name) => name.startsWith('cache.db'))
    .reduce((sum, name) => sum + statSync(join(home, name)).size, 0);

test('a bad stored setting costs only itself', ({ openEngine, workspace }) => {
  const library = openEngine();
  const keys = { help: ['F1'], rotate: 'R' };
  library.services.settings.save({
    theme: 'light',
    delay: -1,
    cacheBytes: 'much',
    random: true,
    keys,
  });
  const db = new Sqlite(join(workspace.home, 'library.db'));
  db.exec(`INSERT INTO settings (name, value) VALUES ('voice', '{not JSON')`).close();
  expect(library.handlers({})['settings.get']({})).toEqual({
    theme: 'light',
    random: true,
    keys: { help: ['F1'] },
  });
});

test('a lower limit and clearing both free the disk, while another library has the cache open', ({
  openEngine,
  workspace,
}) => {
  const [calls, other] = [openEngine().handlers({}), openEngine().services.storage];
  for (let key = 0; key < 30; key++) other.cache.put(`${key}`, picture);
  expect(calls['cache.size']({})).toBe(3_000_000);

  calls['settings.set']({ cacheBytes: 500_000 });
  expect([other.cache.has('24'), other.cache.has('25')]).toEqual([false, true]);
  expect(cacheOnDisk(workspace)).toBeLessThan(600_000);
  other.cache.put('more', picture);
  expect(calls['cache.size']({})).toBe(500_000);

  calls['cache.clear']({});
  expect([calls['cache.size']({}), other.cache.has('more')]).toEqual([0, false]);
  expect(cacheOnDisk(workspace)).toBeLessThan(100_000);
  other.cache.put('after', picture);
  expect(calls['cache.size']({})).toBe(100_000);
});

test('two processes that change keys and the arrangement keep both changes', ({ openEngine }) => {
  const [first, second] = [openEngine(), openEngine()];
  const [one, other] = [first.handlers({}), second.handlers({})];
  first.services.settings.save({ keys: { 'from-a-newer-release': ['F9'] } });
  one['settings.set']({ keys: { rotate: ['F2', 'F4'] } });
  other['settings.set']({ keys: { details: ['R', 'F4'] } });
  const heard = [];
  first.listen(({ name, payload }) => name === 'settings.changed' && heard.push(payload));
  const keys = { 'from-a-newer-release': ['F9'], rotate: ['F2'], details: ['R', 'F4'] };
  expect([one['settings.get']({}), one['settings.get']({})]).toEqual([{ keys }, { keys }]);
  expect(heard).toEqual([{ keys }]);

  one['shelf.arrange']({ sort: 'title' });
  other['shelf.arrange']({ filter: 'book' });
  expect(one['shelf.list']({}).arrangement).toEqual({
    sort: 'title',
    filter: 'book',
    groupsSeries: true,
  });
});
