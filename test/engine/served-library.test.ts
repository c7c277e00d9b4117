import { renameSync } from 'node:fs';
import { expect, onTestFinished, vi } from 'vitest';
import { CatalogBuilder } from '../../src/main/hosts/serve/catalog-builder.ts';
import { ServedLibrary } from '../../src/main/hosts/serve/served-library.ts';
import { parseQuery } from '../../src/shared/text/search.ts';
import { sevenZip } from '../support/archives.ts';
import { worded } from '../support/causes.ts';
import { test } from '../support/engine-test.ts';
import { photos } from '../support/items.ts';
import { mossesWithText } from '../support/ocr.ts';
import { jpeg, withIptc } from '../support/pictures.ts';

async function serve(engine, path) {
  const parts = { engine, given: [path], salt: 'salt', how: {}, onWarning: () => {} };
  const library = new ServedLibrary(engine, new CatalogBuilder(parts));
  onTestFinished(() => library.close());
  return { library, served: (await library.catalogs.current()).items[0] };
}

test('a book that was away when its text was indexed is found later', async ({
  workspace,
  openEngine,
}) => {
  const path = await workspace.folder('mosses', mossesWithText());
  const { library } = await serve(openEngine(), path);
  renameSync(path, `${path}.away`);
  await library.search.indexText();
  renameSync(`${path}.away`, path);
  await library.search.indexText();
  expect((await library.search.shelf(parseQuery('sphagnum'), 0, 10)).found).toHaveLength(1);
});

test('a search says that it is partial while an item is still being read', async ({
  workspace,
  openEngine,
}) => {
  const path = await workspace.folder('trip', { 'a.jpg': withIptc(await jpeg(1), [[25, 'fox']]) });
  const { library, served } = await serve(openEngine(), path);
  const [{ open }, slowDrive] = [served, Promise.withResolvers()];
  served.open = () => slowDrive.promise.then(open);
  const search = () => library.search.shelf(parseQuery('fox'), 0, 10);
  expect(await search()).toMatchObject({ found: [], isPartial: true });
  slowDrive.resolve();
  await expect
    .poll(search, { timeout: 20_000 })
    .toMatchObject({ found: [{ id: served.id }], isPartial: false });
});

test('a served 7z that was away while it unpacked is unpacked again', async ({
  workspace,
  openEngine,
}) => {
  const path = await workspace.file('a.7z', sevenZip('7z', photos(2)));
  const { library, served } = await serve(openEngine(), path);
  const loaded = await library.load(served);
  renameSync(path, `${path}.away`);
  expect(worded((await loaded.shape(1)).reason)).toContain('no such file');
  renameSync(`${path}.away`, path);

  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 10_000 });
  onTestFinished(() => void vi.useRealTimers());
  expect(await (await library.load(served)).shape(1)).toMatchObject({ width: 600 });
});
