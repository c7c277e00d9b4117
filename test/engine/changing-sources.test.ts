import { rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { worded } from '../support/causes.ts';
import { test } from '../support/engine-test.ts';
import { withSqlite } from '../support/faults.ts';
import { zip } from '../support/files.ts';
import { jpeg, numberOf, pixelOf, png, withIptc } from '../support/pictures.ts';

test.for([
  ['ZIP', (workspace, files) => workspace.file('a.zip', zip(files, { compress: false })), 'a.zip'],
  ['folder', (workspace, files) => workspace.folder('a', files), 'a/1.png'],
])(
  'nothing of a %s that changes while open is kept under its old version',
  async ([, write, changed], { workspace, openEngine }) => {
    const become = async (picture, time) => {
      const path = await write(workspace, { '1.png': Buffer.concat([await picture], 2000) });
      utimesSync(workspace.path(changed), time, time);
      return path;
    };
    const library = openEngine();
    const path = await become(png(1, 60, 90), 1e9);
    const stale = await library.open([path]);
    await become(png(2, 90, 60), 2e9);
    await expect(stale.images.thumbnail(0, 400)).rejects.toThrow('1.png: it has changed since');
    const another = await library.load('id', stale.item);
    expect(worded((await another.index.shape(0)).reason)).toContain('it has changed since');

    await become(png(1, 60, 90), 1e9);
    const back = await library.open([path]);
    expect((await back.index.shape(0)).width).toBe(60);
    expect(numberOf(await pixelOf((await back.images.thumbnail(0, 400)).bytes))).toBe(1);

    rmSync(path, { recursive: true });
    await expect(back.images.page(0, { width: 6, height: 9 })).rejects.toThrow('no such file');
    back.savePosition(0);
    back.changeView({ direction: 'rtl' });
    expect(back.summary().view).toEqual({ direction: 'rtl' });
  },
);

test('an open item keeps its details when another process drops it from the index', async ({
  workspace,
  openEngine,
}) => {
  const picture = withIptc(await jpeg(1), [[90, 'Lund']]);
  const item = await openEngine().open([await workspace.folder('a', { '1.jpg': picture })]);
  await item.index.shape(0);
  item.index.flush();
  withSqlite(join(workspace.home, 'library.db'), (db) => db.exec('DELETE FROM items'));
  expect((await item.details(0)).iptc).toEqual({ city: ['Lund'] });
  item.index.flush();
  expect((await item.details(0)).iptc).toEqual({ city: ['Lund'] });
});
