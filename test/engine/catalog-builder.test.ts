import { expect, onTestFinished, vi } from 'vitest';
import { CatalogBuilder } from '../../src/main/hosts/serve/catalog-builder.ts';
import { Uploads } from '../../src/main/hosts/serve/uploads.ts';
import { ZipleafError } from '../../src/shared/errors.ts';
import { test } from '../support/engine-test.ts';
import { zip } from '../support/files.ts';

test('a slow first listing does not put off the next scan', async ({ workspace, openEngine }) => {
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => void vi.useRealTimers());
  const pass = (seconds) => vi.setSystemTime(Date.now() + seconds * 1000);
  const engine = openEngine();
  const list = engine.listInBackground.bind(engine);
  vi.spyOn(engine, 'listInBackground').mockImplementation((path, options) => {
    if (path.endsWith('slow.zip')) pass(60);
    return list(path, options);
  });

  await workspace.file('served/slow.zip', zip({ '1.jpg': 'one' }));
  const catalogs = new CatalogBuilder({
    engine,
    given: [workspace.path('served')],
    salt: 'salt',
    how: {},
    uploads: undefined,
    onWarning: expect.unreachable,
  });
  const count = async () => (await catalogs.current()).items.length;
  expect(await count()).toBe(1);

  await workspace.file('served/new.zip', zip({ '1.jpg': 'two' }));
  pass(5);
  await vi.waitFor(async () => expect(await count()).toBe(2), { timeout: 10_000 });
});

test('an item or an upload that could not be read once is tried again', async ({
  workspace,
  openEngine,
}) => {
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => void vi.useRealTimers());
  const engine = openEngine();
  await workspace.file('served/a.zip', zip({ '1.jpg': 'one' }));
  await workspace.folder(`uploads/${'0'.repeat(32)}`, {
    'book.zip': zip({ '1.jpg': 'two' }),
    'book.json': '{"title":"Ferns"}',
  });
  const failing = vi
    .spyOn(engine, 'listInBackground')
    .mockRejectedValue(new ZipleafError('unreadable', { key: 'readError' }));
  const catalogs = new CatalogBuilder({
    engine,
    given: [workspace.path('served')],
    salt: 'salt',
    how: {},
    uploads: new Uploads(workspace.path('uploads'), engine, 'salt'),
    onWarning: () => {},
  });
  const titles = async () => (await catalogs.withUploads()).items.map(({ card }) => card.title);
  expect(await titles()).toEqual([]);

  failing.mockRestore();
  expect(await titles()).toEqual(['Ferns']);
  vi.setSystemTime(Date.now() + 5000);
  await expect.poll(titles, { timeout: 10_000 }).toEqual(['a', 'Ferns']);
});
