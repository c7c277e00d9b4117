import { expect } from '@playwright/test';
import sharp from 'sharp';
import { test } from '../support/browser-test.ts';
import { stripedPdf } from '../support/fine-detail.ts';
import { onePagePdf } from '../support/pdf-files.ts';
import { flat, jpeg } from '../support/pictures.ts';
import { expectShown, press } from '../support/screen.ts';

/** Huge by its length. */
const LONG = { width: 66_000, height: 301 };

/** Across stripes: how many pixels an edge takes to go from white to black. */
async function edgeWidth(page, x) {
  const row = await sharp(await page.screenshot({ clip: { x, y: 320, width: 240, height: 1 } }))
    .greyscale()
    .raw()
    .toBuffer();
  const edges = row.filter((grey, at) => at > 0 && grey < 128 !== row[at - 1] < 128).length;
  return edges < 2 ? Infinity : row.filter((grey) => grey > 30 && grey < 225).length / edges;
}

const expectCrisp = (page, x = 380) => expect.poll(() => edgeWidth(page, x)).toBeLessThan(0.5);

test('a tall PDF page is sharp for a visitor: scrolled, under the loupe and zoomed', async ({
  launch,
  workspace,
}) => {
  // At 300 pixels to the inch it would be too long, so its own width is only 111.
  await workspace.file('books/tall.pdf', stripedPdf(200, 14_400, 4));
  const page = await launch('serve', workspace.path('books'));
  await page.getByText('tall').first().click();
  await page.locator('.strip [data-decoded=true]').first().waitFor();
  await press(page, 'w');
  await expectCrisp(page);
  await page.locator('.strip').evaluate((strip) => strip.scrollBy(0, 30_000));
  await expectCrisp(page);
  await press(page, 'z');
  await page.locator('.loupe').waitFor();
  await expectCrisp(page);
  await press(page, 'z', 'v');
  await page.locator('.stage [data-decoded=true]').first().waitFor();
  await press(page, 'ControlOrMeta+=');
  await expectCrisp(page);
});

test('a page of very many words lays out those in view, and they can be selected', async ({
  launch,
  workspace,
}) => {
  const lines = Array.from({ length: 1100 }, (_, at) => `(line${at} of moss and fern) '`);
  const file = onePagePdf({
    size: [300, 14_400],
    page: '/Resources << /Font << /F << /Type /Font /Subtype /Type1 /BaseFont /Helvetica >> >> >>',
    drawing: `BT /F 10 Tf 13 TL 40 14390 Td ${lines.join(' ')} ET`,
  });
  const page = await launch(await workspace.file('long.pdf', file));
  const word = (text) => page.locator('[data-word]', { hasText: new RegExp(`^${text}\\s`) });
  await expect(word('line5')).toBeVisible();
  await expect(word('line1099')).toBeHidden();
  await page.locator('.strip').evaluate((strip) => strip.scrollTo(0, strip.scrollHeight));
  await word('line1095').dblclick();
  expect(await page.evaluate(() => getSelection().toString().trim())).toBe('line1095');
  await expect(word('line5')).toBeHidden();
});

test('facing pages with cropped margins are both sharp', async ({ launch, workspace }) => {
  // Stripes that fill the middle of a page whose own size is 125 by 167 pixels.
  const page = await launch(
    await workspace.file('small.pdf', stripedPdf(30, 40, 1, { margin: 5, pages: 3 })),
  );
  await page.locator('.whole-page > [data-decoded=true]').first().waitFor();
  await press(page, 'End', 'c', 'w');
  await expect(page.locator('[data-current=true] .page')).toHaveCount(2);
  await expect
    .poll(
      async () =>
        (await page.locator('[data-current=true] .whole-page').first().boundingBox()).width,
    )
    .toBeGreaterThan(550);
  await expectCrisp(page, 130);
  await expectCrisp(page, 630);
});

test('the soft picture stays, with progress, while tiles are awaited and if they fail', async ({
  launch,
  page,
  workspace,
}) => {
  const failing = Promise.withResolvers();
  await page.route('**/tile/**', async (route) => {
    await failing.promise;
    await route.fulfill({
      status: 422,
      json: { error: { code: 'unreadable', cause: { key: 'diskFull', files: ['map.png'] } } },
    });
  });
  await page.route('**/pages.preparation', (route) => route.fulfill({ json: { value: 0.4 } }));
  await launch(
    await workspace.file('maps/map.png', flat(3, LONG.width, LONG.height).png().toBuffer()),
  );
  await page.locator('.whole-page > [data-decoded=true]').waitFor();
  await press(page, '1');
  await expect(page.getByLabel('Preparing full detail')).toHaveAttribute('value', '0.4');
  await expectShown(page, 3);
  failing.resolve();
  await expect(page.getByRole('alert')).toContainText('map.png: the disk is full');
  await expect(page.getByLabel('Preparing full detail')).toBeHidden();
  await expectShown(page, 3);
});

test('a picture stays on screen when a sharper render of it fails', async ({
  launch,
  workspace,
}) => {
  const page = await launch(await workspace.file('photos/1.jpg', jpeg(1, 3000, 2000)));
  await expectShown(page, 1);
  await page.locator('.whole-page > [data-decoded=true]').waitFor();
  let refusals = 0;
  await page.route('**/page/*', (route) => route.abort().then(() => refusals++));
  await press(page, '1');
  await expect.poll(() => refusals).toBe(3);
  await page.waitForTimeout(200);
  await expect(page.locator('.bad-page')).toBeHidden();
  await expectShown(page, 1);
});
