import { expect } from '@playwright/test';
import sharp from 'sharp';
import { test } from '../support/browser-test.ts';
import { zip } from '../support/files.ts';
import { shippedModel } from '../support/float-model.ts';
import { meta, scandata, stack } from '../support/items.ts';
import { boxAt, hocr, mossesWithText, OCR_SIZE, printed } from '../support/ocr.ts';
import { flat, jp2, png } from '../support/pictures.ts';
import { button, click, clickAt, expectColour, expectShown, press } from '../support/screen.ts';

test.use({ permissions: ['clipboard-read', 'clipboard-write'] });

const openMosses = async (launch, workspace) =>
  launch(await workspace.folder('mosses', mossesWithText()));
const word = (page, text) => page.locator('[data-word]', { hasText: text }).first();

async function copyFromTo(page, from, to) {
  await word(page, from).hover();
  await page.mouse.down();
  await word(page, to).hover({ force: true });
  await page.mouse.up();
  await press(page, 'ControlOrMeta+c');
  return page.evaluate(() => navigator.clipboard.readText());
}

/** A page on which one word is a patch of colour 9, at three times the size that the OCR saw. */
async function bookWithPatch(workspace) {
  const [left, top, right, bottom] = boxAt(9, 3).map((edge) => edge * 3);
  const picture = flat(1, OCR_SIZE.width * 3, OCR_SIZE.height * 3).composite([
    { input: await png(9, right - left, bottom - top), left, top },
  ]);
  return workspace.folder('b', {
    'b_tif.zip': zip(
      stack(
        'b',
        {
          1: sharp(await picture.png().toBuffer())
            .tiff()
            .toBuffer(),
        },
        'tif',
      ),
    ),
    'b_hocr.html': hocr({ 1: `${'x\n'.repeat(9)}a b c needle` }),
  });
}

/** The smallest rectangle on screen that holds all of the patch, with the highlight hidden. */
async function patchOnScreen(page) {
  const hidden = page.locator('.highlight, .fading, .messages');
  await hidden.evaluateAll((all) => all.forEach(({ style }) => (style.visibility = 'hidden')));
  const { data, info } = await sharp(await page.screenshot())
    .removeAlpha()
    .raw()
    .toBuffer({ resolveWithObject: true });
  await hidden.evaluateAll((all) => all.forEach(({ style }) => (style.visibility = '')));
  const { width: stageWidth } = await page.locator('.stage').boundingBox();
  const [xs, ys] = [new Set(), new Set()];
  for (let at = 0; at < data.length; at += 3) {
    const [x, y] = [(at / 3) % info.width, Math.floor(at / 3 / info.width)];
    if (x >= stageWidth || data[at] < 100) continue;
    xs.add(x);
    ys.add(y);
  }
  const [x, y] = [Math.min(...xs), Math.min(...ys)];
  return { x, y, width: xs.size, height: ys.size };
}

test('search lists hits by printed number, marks the scrubber, and steps through them', async ({
  launch,
  workspace,
}) => {
  const page = await openMosses(launch, workspace);
  await press(page, '/');
  await page.keyboard.type('BOG');
  const hits = page.getByRole('complementary', { name: 'Search' }).locator('.hit');
  await expect(hits).toHaveText([
    /^p\. ii.*bog is a negative space.*<b>peat/,
    /^p\. 1A café near the bog/,
    /^p\. 3/,
  ]);
  await expect(hits.locator('mark')).toHaveText(['bog', 'bog.', 'bog.']);
  await expect(page.locator('.hit-tick')).toHaveCount(3);

  await press(page, 'Enter');
  await expectShown(page, 4, 5);
  await expect(page.locator('.highlight')).toHaveCount(2);
  await press(page, 'Enter', 'Enter');
  await expectShown(page, 6, 7);
  await button(page, 'Previous hit').click();
  await expect(hits.nth(1)).toHaveAttribute('aria-current', 'true');
  await hits.nth(2).click();
  await expectShown(page, 6, 7);

  await page.getByRole('searchbox').fill('kodak');
  await expect(page.getByText('No pages')).toBeVisible();
  await press(page, 'Escape');
  await expect(page.locator('.highlight, .hit-tick, .panel')).toHaveCount(0);
});

test('the highlight lies on the word, at any zoom and rotation, and is brought into view', async ({
  launch,
  workspace,
}) => {
  const page = await launch(await bookWithPatch(workspace));
  await expectShown(page, 1);
  await press(page, '1', '/');
  await page.keyboard.type('needle');
  const mark = page.locator('.highlight');
  await expect(mark).toBeInViewport({ ratio: 1 });
  await page.getByRole('searchbox').blur();

  for (const keys of [[], ['ControlOrMeta+0'], ['r'], ['r', 'ControlOrMeta+=']]) {
    await press(page, ...keys);
    await expect(async () => {
      const box = Object.entries(await mark.boundingBox()).map(([side, value]) => [
        side,
        expect.closeTo(value, -0.7),
      ]);
      expect(await patchOnScreen(page)).toEqual(Object.fromEntries(box));
    }).toPass({ timeout: 15_000 });
  }
  await press(page, 'Escape');
  // The word lies under the title bar until that has faded.
  await expectColour(word(page, 'needle'), 9);
});

test('dragging selects, at any zoom and rotation, and a copy has real spaces and whole words', async ({
  launch,
  workspace,
}) => {
  const page = await openMosses(launch, workspace);
  await press(page, 'ArrowRight');
  expect(await copyFromTo(page, 'Sphagnum', 'space')).toBe('Sphagnum bog is a negative space.');
  expect(await copyFromTo(page, 'café', 'wet')).toBe('wet.\n\nSee <b>peat.\n\nA café');

  // The first click only clears the selection.
  await clickAt(page, 0.9);
  await expectShown(page, 4, 5);
  await press(page, 'd', 'w');
  expect(await copyFromTo(page, 'Sphagnum', 'nega')).toBe('Sphagnum bog is a nega');
  await press(page, 'w', 'r');
  expect(await copyFromTo(page, 'space', 'wet')).toBe('space. It is wet.');
});

test('the text shows reflowed, beside the scan or instead of it, at a size that is kept', async ({
  launch,
  workspace,
}) => {
  const page = await openMosses(launch, workspace);
  await press(page, 'ArrowRight', 'e');
  const paragraphs = page.getByRole('article').locator('p');
  await expect(paragraphs).toHaveText([
    'The Sphagnum bog is a negative space. It is wet.',
    'See <b>peat.',
  ]);
  await expectShown(page, 4);
  await button(page, 'Larger text').click();
  await press(page, 'x', 'ArrowRight');
  await expect(paragraphs).toHaveText(['A café near the bog.']);
  await expect(page.locator('.stage')).toHaveCount(0);

  await launch('mosses');
  await expect(paragraphs).toHaveCSS('font-size', '20px');
  await press(page, 'ArrowRight');
  await expect(paragraphs).toHaveText(['No text on this page']);
});

test.describe('read aloud', () => {
  /** Stands in for the platform's voices, which a test machine may or may not have. */
  function installVoices(voices) {
    window.spoken = [];
    window.voices = voices;
    window.SpeechSynthesisUtterance = class {
      constructor(text) {
        this.text = text;
      }
    };
    const synthesis = {
      getVoices: () => window.voices,
      speak: (one) => window.spoken.push((window.speaking = one)),
      cancel: () => (window.speaking = null),
    };
    Object.defineProperty(window, 'speechSynthesis', {
      value: Object.assign(new EventTarget(), synthesis),
    });
  }
  const expectSpeaking = (page, what) =>
    expect
      .poll(() =>
        page.evaluate(() => window.speaking && `${window.speaking.rate} ${window.speaking.text}`),
      )
      .toBe(what);
  const finishSentence = (page) => page.evaluate(() => window.speaking.onend());

  test('marks each sentence, turns pages, pauses, and takes a speed', async ({
    launch,
    workspace,
    page,
  }) => {
    await page.addInitScript(installVoices, [{ name: 'Local', lang: 'en-GB', localService: true }]);
    await openMosses(launch, workspace);
    await word(page, 'liverworts').waitFor();
    await press(page, 'a');
    await expectSpeaking(page, '1 Mosses and liverworts');
    await finishSentence(page);
    await expectSpeaking(page, '1 The Sphagnum bog is a negative space.');
    await expectShown(page, 4, 5);
    await expect(page.locator('.page[data-page="4"] .highlight')).toHaveCount(3);

    await press(page, 'Space');
    await expectSpeaking(page, null);
    await click(page, 'Next sentence');
    await page.getByRole('combobox', { name: 'Speed' }).selectOption('1.5');
    await click(page, 'Play');
    for (const sentence of [
      'It is wet.',
      'See <b>peat.',
      'A café near the bog.',
      'The last bog.',
    ]) {
      await expectSpeaking(page, `1.5 ${sentence}`);
      await finishSentence(page);
    }
    await expect(page.getByRole('group', { name: 'Read aloud' })).toHaveCount(0);
    await expectShown(page, 8);
  });

  test('waits for a voice, uses none from the network, and says so only while there is none', async ({
    launch,
    workspace,
    page,
  }) => {
    await page.addInitScript(installVoices, [
      { name: 'Remote', lang: 'en-GB', localService: false },
    ]);
    await openMosses(launch, workspace);
    await word(page, 'liverworts').waitFor();
    await press(page, 'a');
    await expect(page.getByText('Looking for voices…')).toBeVisible();
    await expect(page.getByRole('alert')).toContainText('No voice is installed');
    expect(await page.evaluate(() => window.spoken)).toEqual([]);

    await page.evaluate(() => {
      window.voices = [{ name: 'Late', lang: 'en-GB', localService: true }];
      speechSynthesis.dispatchEvent(new Event('voiceschanged'));
    });
    await expectSpeaking(page, '1 Mosses and liverworts');
    await expect(page.getByRole('alert')).toHaveCount(0);
  });
});

test('a ZIP of page photos is recognised on request, and can then be searched and copied', async ({
  launch,
  workspace,
}) => {
  test.slow();
  const page = await launch(
    await workspace.file(
      'notes.zip',
      zip({
        '1.png': printed('Mosses grow in the shade'),
        '2.png': sharp(await printed('Ferns grow by the river'))
          .rotate(90)
          .toBuffer(),
      }),
    ),
  );
  await press(page, '/');
  await button(page, 'Search text and descriptions').click();
  await button(page, 'Recognise text').click();
  await button(page, 'Stop').click();
  await page.getByRole('button', { name: /^(Resume|Recognise text)$/ }).click();
  await expect(page.getByText('2 of 2 pictures recognised')).toBeVisible({ timeout: 90_000 });
  await page.getByRole('searchbox', { name: 'Filter' }).fill('riv');
  await expect(button(page, '1.png')).toBeHidden();
  await expect(button(page, '2.png')).toBeVisible();
  await page.getByRole('searchbox', { name: 'Search' }).fill('river');
  await page.locator('.hit').click();
  await expect(page.locator('.page[data-page="2"] .highlight')).toBeVisible();
  expect(await copyFromTo(page, 'Ferns', 'river')).toBe('Ferns grow by the river');

  await page
    .locator('input[type=file]')
    .setInputFiles(await workspace.file('deu.traineddata', shippedModel()));
  await expect(page.getByRole('combobox', { name: 'Language' }).locator(':checked')).toHaveText(
    'German',
  );
});

test('contents lead to chapters and to the other volume; About shows the record as text', async ({
  launch,
  workspace,
}) => {
  const chapters = scandata({
    1: { pageType: 'Cover' },
    2: {},
    3: {},
    4: { pageType: 'Chapter', pageNumber: '7' },
  }).replace('<pageType>Chapter', '<pageType title="Bogs">Chapter');
  const page = await launch(
    await workspace.folder('set', {
      'set_meta.xml': meta({
        scanningcenter: 'iala',
        licenseurl: 'http://creativecommons.org/licenses/by/3.0/',
        rights: 'javascript:document.title=1',
        description:
          '&lt;b>Bold&lt;/b>&lt;img src="x" onerror="document.title=1">&lt;script>document.title=1&lt;/script> claims',
      }),
      'v1_jp2.zip': zip(stack('v1', { 1: jp2(1), 2: jp2(2), 3: jp2(3), 4: jp2(4) })),
      'v1_scandata.xml': chapters,
      'v2_jp2.zip': zip(stack('v2', { 1: jp2(9) })),
    }),
  );
  await click(page, 'Contents');
  await page.getByRole('button', { name: 'Bogs 7' }).click();
  await expectShown(page, 4);
  await page.getByRole('combobox', { name: 'Volume' }).selectOption('v2');
  await expectShown(page, 9);

  await press(page, 'i');
  const panel = page.getByRole('complementary');
  await expect(panel).toContainText('Scanning centreiala');
  await expect(panel.getByText('Bold claims', { exact: true })).toBeVisible();
  await expect(panel.getByRole('link')).toHaveAttribute(
    'href',
    'http://creativecommons.org/licenses/by/3.0/',
  );
  await expect(page).toHaveTitle('set');
});
