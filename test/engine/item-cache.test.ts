import { expect } from 'vitest';
import { ENGLISH } from '../../src/main/engine/engine.ts';
import { test } from '../support/engine-test.ts';
import { plainAlbum } from '../support/faults.ts';
import { printed } from '../support/ocr.ts';

test('recognition goes on however many other items are opened', async ({
  workspace,
  openEngine,
}) => {
  const engine = openEngine();
  const openOthers = async (prefix) => {
    for (let count = 0; count < 9; count++)
      await engine.open([await plainAlbum(workspace, `${prefix} ${count}`)]);
  };
  const path = await workspace.folder('scans', {
    '1.png': printed('Peat'),
    '2.png': printed('Moss'),
  });
  const { id, text } = await engine.open([path]);
  const recognising = text.recognise(await engine.language(ENGLISH), 0, 1);
  await openOthers('First');
  expect(text.status().work).toMatchObject({ kind: 'recognising' });
  expect((await engine.open([path])).text).toBe(text);
  await openOthers('Second');
  await recognising;
  expect(text.status()).toMatchObject({ origin: 'recognised', pages: 2 });

  await openOthers('Third');
  expect(() => engine.item(id)).toThrow('no longer open');
});
