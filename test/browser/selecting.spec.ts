import { expect } from '@playwright/test';
import { test } from '../support/browser-test.ts';
import { hocrOfLines } from '../support/ocr.ts';
import { mosses } from '../support/items.ts';
import { textPdf, typeset } from '../support/pdf-files.ts';
import { currentPage, press } from '../support/screen.ts';

test.use({ permissions: ['clipboard-read', 'clipboard-write'] });

const word = (page, text) => page.locator('[data-word]', { hasText: new RegExp(`^${text}\\s*$`) });
const selected = (page) => page.evaluate(() => String(getSelection()).trim());
const expectAt = (page, number) =>
  expect(currentPage(page)).toHaveAttribute('data-page', `${number}`);

async function middleOf(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return [x + width / 2, y + height / 2];
}

async function drag(page, from, to) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to);
  await page.mouse.up();
}

async function expectCopied(page, text) {
  await page.evaluate(() => navigator.clipboard.writeText(''));
  await press(page, 'ControlOrMeta+c');
  await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toBe(text);
}

/** Page N says "aN bN cN", and so on to "lN", in lines that reach across it. */
function book(workspace, length, catalog = '') {
  const pages = Array.from({ length }, (_, at) => {
    const lines = ['abc', 'def', 'ghi', 'jkl'].map((letters) =>
      [...letters].map((letter) => `${letter}${at + 1}`.padEnd(16)).join(''),
    );
    return { drawing: typeset(lines, { top: 190 }) };
  });
  return workspace.file('book.pdf', textPdf(pages, [300, 300], catalog));
}
const said = (letters, number) => [...letters].map((letter) => letter + number).join(' ');
const whole = (number) => said('abcdefghijkl', number);

test('a drag copies the words that are printed under it, however the page is turned', async ({
  launch,
  workspace,
}) => {
  const lines = ['Mosses are a well-', 'known exam-', 'ple of rootless plants', 'that like rain'];
  const ways = [
    { rotate: 90, turned: 0, shown: 90 },
    { rotate: 0, turned: 90, shown: 270 },
    { rotate: 180, turned: 0, shown: 180 },
    { rotate: 90, turned: 90, shown: 0 },
  ];
  const pages = ways.map(({ rotate, turned }) => ({
    rotate,
    drawing: typeset(lines, { turned, top: 190 }),
  }));
  const page = await launch(await workspace.file('turned.pdf', textPdf(pages)));
  await expectAt(page, 1);
  await press(page, 'd');
  for (const [at, { shown }] of ways.entries()) {
    await expectAt(page, at + 1);
    for (const degrees of [shown, shown + 90]) {
      await word(page, 'rain').waitFor();
      const [x, y] = await middleOf(currentPage(page));
      const scale = (await currentPage(page).boundingBox()).width / 300;
      const [cos, sin] = [Math.cos, Math.sin].map((of) => of((degrees * Math.PI) / 180) * scale);
      const printedAt = (row, column) => {
        const [across, down] = [20 + 7.2 * column - 150, 107 + 14 * row - 150];
        return [x + across * cos - down * sin, y + across * sin + down * cos];
      };
      await drag(page, printedAt(0, 8), printedAt(2, 11));
      await expectCopied(page, 'are a well-known example of rootless');
      // Past the end of a short line, the next line's words are nearer.
      await drag(page, printedAt(0, 2), printedAt(1, 14));
      await expectCopied(page, 'Mosses are a well-known exam');
      if (degrees === shown) await press(page, 'r');
    }
    await press(page, 'ArrowRight');
  }
});

test('a drag follows a column of words', async ({ launch, workspace }) => {
  const columns = ['古い 本 を 売る', '小さ な 町 に'].map((text, column) =>
    text.split(' ').map((text, at) => ({
      text,
      box: [220 - 50 * column, 150 + 70 * at, 250 - 50 * column, 210 + 70 * at],
    })),
  );
  const files = { ...mosses(), 'mosses_hocr.html': hocrOfLines(columns) };
  const page = await launch(await workspace.folder('mosses', files));
  await currentPage(page).waitFor();
  await press(page, 'Home');
  await word(page, '町').waitFor();
  const { x, y, height } = await currentPage(page).boundingBox();
  const at = (across, down) => [x + (across * height) / 600, y + (down * height) / 600];
  await drag(page, at(235, 250), at(185, 320));
  await expectCopied(page, '本を売る小さな町');
});

for (const direction of ['L2R', 'R2L'])
  test(`a drag crosses a spread that is read ${direction}`, async ({ launch, workspace }) => {
    const page = await launch(
      await book(workspace, 3, `/ViewerPreferences << /Direction /${direction} >>`),
    );
    await expectAt(page, 1);
    await press(page, 'End');
    const [from, to] = [await middleOf(word(page, 'k2')), await middleOf(word(page, 'b3'))];
    expect(from[0] < to[0]).toBe(direction === 'L2R');
    await drag(page, from, to);
    await expectCopied(page, 'k2 l2\n\na3 b3');
    await drag(page, await middleOf(word(page, 'e3')), from);
    await expectCopied(page, `k2 l2\n\n${said('abcde', 3)}`);
  });

test('in the column, a drag takes every page that it passes, also those that have left', async ({
  launch,
  workspace,
}) => {
  const page = await launch(await book(workspace, 12));
  const column = page.locator('.strip');
  const centre = (number) =>
    column.evaluate((element, number) => {
      const height = element.querySelector('.page').getBoundingClientRect().height;
      element.scrollTo({ top: (number - 0.5) * height - element.clientHeight / 2 });
    }, number);
  await expectAt(page, 1);
  await press(page, 'v');
  await word(page, 'a2').waitFor();
  await page.mouse.move(...(await middleOf(word(page, 'k1'))));
  await page.mouse.down();

  const { x, y, width, height } = await column.boundingBox();
  await page.mouse.move(x + width / 2, y + height - 2);
  await expect.poll(() => selected(page)).toContain('a2');
  await page.mouse.move(x + width / 2, y + height / 2);
  await centre(8);
  await expect(word(page, 'e8')).toBeInViewport();
  await page.mouse.move(...(await middleOf(word(page, 'e8'))));
  await page.mouse.up();
  await expect(word(page, 'k1')).toHaveCount(0);
  const text = ['k1 l1', ...[2, 3, 4, 5, 6, 7].map(whole), said('abcde', 8)].join('\n\n');
  await expectCopied(page, text);

  await centre(12);
  await expect(word(page, 'e8')).toHaveCount(0);
  await expectCopied(page, text);
  await centre(1);
  await expect.poll(() => selected(page)).toMatch(/^k1\s+l1\s+a2/);
  await page.mouse.click(x + 5, y + height / 2);
  expect(await selected(page)).toBe('');
});

test('near a side, a double click on a word selects it, and other clicks turn', async ({
  launch,
  workspace,
  page,
}) => {
  await page.clock.install();
  await launch(await book(workspace, 15));
  await expectAt(page, 1);
  await press(page, 'ArrowRight');
  const onWord = await middleOf(word(page, 'f3'));
  const offText = [onWord[0], onWord[1] + 120];
  // From here on, a turn that waits comes only when the clock is moved.
  await page.clock.pauseAt(Date.now() + 3_600_000);

  await page.mouse.dblclick(...onWord);
  await page.clock.runFor(1000);
  expect(await selected(page)).toBe('f3');
  await page.mouse.click(...offText);
  await expectAt(page, 2);

  await page.mouse.click(...onWord);
  await expectAt(page, 2);
  await page.clock.runFor(1000);
  await expectAt(page, 4);
  await page.clock.resume();
  await word(page, 'f5').waitFor();
  await page.mouse.dblclick(...onWord);
  await expectAt(page, 8);
  expect(await selected(page)).toBe('');

  await page.mouse.click(...offText, { clickCount: 3 });
  await expectAt(page, 14);
});
