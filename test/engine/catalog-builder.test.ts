import { expect, onTestFinished, vi } from 'vitest';
import { CatalogBuilder } from '../../src/main/hosts/serve/catalog-builder.ts';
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
