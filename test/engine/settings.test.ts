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
