import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect } from 'vitest';
import { test } from '../support/engine-test.ts';
import { shippedModel } from '../support/float-model.ts';

const SLOW = { timeout: 90_000 };
const model = shippedModel();
const packed = gzipSync(model, { level: 1 });
const half = (bytes) => bytes.subarray(0, bytes.length >> 1);

test(
  'a bad language file is refused, and the good one stays',
  SLOW,
  async ({ workspace, openEngine }) => {
    const library = openEngine();
    const { file } = await library.language(await workspace.file('good/eng.traineddata', model));
    for (const [name, bytes, cause] of [
      ['eng.traineddata', half(model), 'it is cut short'],
      ['eng.traineddata', '', 'it is cut short'],
      ['eng.traineddata.gz', half(packed), 'it is cut short'],
      ['eng.traineddata.gz', gzipSync(half(model), { level: 1 }), 'it is cut short'],
      [
        'eng.traineddata.gz',
        Buffer.from(packed).fill(7, 9000, 9100),
        'its compressed data is damaged',
      ],
      ['eng.traineddata', '<!DOCTYPE html>', 'it is not a language file'],
      // A download that had its full length from the start.
      ['eng.traineddata', Buffer.from(model).fill(0, model.length >> 1), 'it is not language data'],
    ]) {
      await expect(library.language(await workspace.file(name, bytes))).rejects.toThrow(
        new RegExp(`^${name}: ${cause}`),
      );
    }
    expect(readdirSync(join(workspace.home, 'languages'))).toEqual(['eng.traineddata']);
    expect(readFileSync(file).equals(model)).toBe(true);

    await library.language(await workspace.file('eng.traineddata.gz', packed));
    expect(readdirSync(join(workspace.home, 'languages'))).toEqual(['eng.traineddata.gz']);
  },
);

test(
  "a bad file that was stored hides neither English nor the system's language",
  SLOW,
  async ({ workspace, openEngine }) => {
    const system = await workspace.folder('tessdata', { 'deu.traineddata': model });
    const library = openEngine({ modelFolders: [system] });
    mkdirSync(join(workspace.home, 'languages'));
    for (const name of ['eng', 'deu'])
      writeFileSync(join(workspace.home, 'languages', `${name}.traineddata`), half(model));
    expect((await library.language('eng')).file).toContain('@tesseract.js-data');
    expect((await library.language('deu')).file).toBe(join(system, 'deu.traineddata'));
  },
);
