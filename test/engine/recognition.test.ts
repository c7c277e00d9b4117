import sharp from 'sharp';
import { expect } from 'vitest';
import { SaveJob } from '../../src/main/engine/export/save-job.ts';
import { Languages, systemModelFolders } from '../../src/main/engine/text/languages.ts';
import { flowOf, plainText } from '../../src/shared/text/flow.ts';
import { parseQuery } from '../../src/shared/text/search.ts';
import { test } from '../support/engine-test.ts';
import { floatModel } from '../support/float-model.ts';
import { printed } from '../support/ocr.ts';
import { runTool } from '../support/tools.ts';

const LINES = ['Mosses grow in the shade', 'of very old stone walls'];

test(
  'a floating-point model that the system has is used by its name',
  { timeout: 90_000 },
  async ({ workspace, openEngine }) => {
    const folder = await workspace.folder('tessdata', { 'enm.traineddata': floatModel() });
    const library = openEngine({ modelFolders: systemModelFolders({ TESSDATA_PREFIX: folder }) });
    const { text } = await library.open([
      await workspace.folder('a', { '1.png': printed(...LINES) }),
    ]);
    await text.recognise(await library.language('enm'), 0, 1);
    expect(plainText(flowOf(text.page(0))).replace(/\s+/g, ' ')).toBe(LINES.join(' '));
  },
);

test("the system's languages are offered, without its other models", async ({ workspace }) => {
  const models = ['osd', 'deu', 'eng', 'chi_sim'].map((name) => [`${name}.traineddata`, '']);
  const languages = new Languages(workspace.home, [
    workspace.path('none'),
    await workspace.folder('t', models),
  ]);
  expect(await languages.names()).toEqual(['eng', 'chi_sim', 'deu']);
  expect((await languages.find('eng')).file).toContain('node_modules');
});

test(
  'pages that lie sideways or upside down are read, with each word in its place',
  { timeout: 180_000 },
  async ({ workspace, openEngine }) => {
    const upright = await printed(...LINES);
    const turns = [90, 180, 270, 0];
    const files = turns.map((degrees, at) => [
      `${at}.png`,
      sharp(upright).rotate(degrees).toBuffer(),
    ]);
    const library = openEngine();
    const loaded = await library.open([await workspace.folder('a', files)]);
    await loaded.text.recognise(await library.language('eng'), 0, 1);

    await new SaveJob(loaded, [0, 1, 2, 3], () => undefined, {
      format: 'pdf',
      quality: 'full',
      keepsPosition: true,
    }).toFile(workspace.path('a.pdf'));
    const pages = String(runTool('pdftotext', ['-bbox', workspace.path('a.pdf'), '-']))
      .split('<page ')
      .slice(1);
    // Where the middle of "Mosses" lies on each, as shares of the page.
    const middles = [
      [0.74, 0.16],
      [0.84, 0.74],
      [0.26, 0.84],
      [0.16, 0.26],
    ];
    for (const [index, middle] of middles.entries()) {
      expect(plainText(flowOf(loaded.text.page(index))).replace(/\s+/g, ' ')).toBe(LINES.join(' '));
      const near = middle.map((share) => expect.closeTo(share, 1));
      const middleOf = ([left, top, right, bottom], width, height) => [
        (left + right) / 2 / width,
        (top + bottom) / 2 / height,
      ];
      const { width, height } = await loaded.index.shape(index);
      expect(
        middleOf((await loaded.search.hit(index, parseQuery('mosses'))).boxes[0], width, height),
      ).toEqual(near);
      const numbers = (pattern) => pattern.exec(pages[index]).slice(1).map(Number);
      const box = numbers(/xMin="(\S+)" yMin="(\S+)" xMax="(\S+)" yMax="(\S+)">Mosses</);
      expect(middleOf(box, ...numbers(/width="(\S+)" height="(\S+)"/))).toEqual(near);
    }
  },
);
