import { renameSync } from 'node:fs';
import { expect, onTestFinished } from 'vitest';
import { CatalogBuilder } from '../../src/main/hosts/serve/catalog-builder.ts';
import { ServedLibrary } from '../../src/main/hosts/serve/served-library.ts';
import { parseQuery } from '../../src/shared/text/search.ts';
import { test } from '../support/engine-test.ts';
import { mossesWithText } from '../support/ocr.ts';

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
  await library.indexText();
  renameSync(`${path}.away`, path);
  await library.indexText();
  expect((await library.search(parseQuery('sphagnum'), 0, 10)).found).toHaveLength(1);
});
