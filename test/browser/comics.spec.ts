import { renameSync } from 'node:fs';
import { expect } from '@playwright/test';
import sharp from 'sharp';
import { test } from '../support/browser-test.ts';
import { novel } from '../support/epub.ts';
import { zip } from '../support/files.ts';
import { photos } from '../support/items.ts';
import { flat, numberOf, pixelOf, quarters } from '../support/pictures.ts';
import { button, click, expectShown, press } from '../support/screen.ts';

const pixelAt = async (page, x, y) =>
  pixelOf(await page.screenshot({ clip: { x, y, width: 1, height: 1 } }));

test('pairing, rotation and notes survive a kill and a rename; the end offers the next', async ({
  launch,
  workspace,
}) => {
  await workspace.folder('.', { '1.cbz': zip(photos(8, 400, 600)), '3.cbz': zip(photos(1)) });
  const page = await launch('1.cbz');
  await expectShown(page, 1);
  await press(page, 'r', 'ArrowRight');
  await expectShown(page, 2, 3);
  await press(page, 's');
  await expectShown(page, 3, 4);
  await press(page, 'b', 'ControlOrMeta+b');
  const saved = page.waitForResponse((response) =>
    response.request().postData()?.includes('heron'),
  );
  await page.getByRole('textbox', { name: 'Note on Page 3' }).fill('<b>heron</b>');
  await saved;

  await launch.kill();
  renameSync(workspace.path('1.cbz'), workspace.path('2.cbz'));
  await launch('2.cbz');
  await expectShown(page, 3, 4);
  await expect(page.locator('[data-page="3"] > .ribbon')).toBeVisible();
  await press(page, 'b');
  await expect(page.getByRole('textbox')).toHaveValue('<b>heron</b>');
  await press(page, 'Escape', 'Home');
  await expect(page.locator('.spread[data-current=true]')).toHaveCSS('rotate', '90deg');

  await press(page, 'End', 'ArrowRight');
  await expect(page.locator('.up-next')).toContainText('Up next3');
  await button(page, 'Read it').click();
  await expect(page).toHaveTitle('3');
});

test('margins are cropped, colours changed, and the loupe enlarges', async ({
  launch,
  workspace,
}) => {
  const framed = (await quarters(600, 600)).extend({
    top: 150,
    bottom: 150,
    left: 150,
    right: 150,
    background: 'white',
  });
  const page = await launch(
    await workspace.file('a.cbz', zip({ 'a.png': framed.png().toBuffer() })),
  );
  const inMargin = () => pixelAt(page, 230, 200);
  await expect.poll(inMargin).toEqual([255, 255, 255]);
  await click(page, 'View');
  await button(page, 'Night').click();
  await expect.poll(async () => Math.max(...(await inMargin()))).toBeLessThan(40);
  await button(page, 'Plain').click();
  await page.getByRole('slider', { name: 'Brightness' }).fill('0.6');
  await expect.poll(inMargin).toEqual([153, 153, 153]);
  await page.getByRole('slider', { name: 'Brightness' }).fill('1');
  await press(page, 'Escape', 'c');
  await expect.poll(async () => numberOf(await inMargin())).toBe(1);

  // The border between two colours lies 40 pixels from the pointer, and 100 in the glass.
  await page.mouse.move(460, 200);
  expect(numberOf(await pixelAt(page, 540, 200))).toBe(2);
  await press(page, 'z');
  await page.mouse.move(460, 201);
  await expect
    .poll(async () => [
      numberOf(await pixelAt(page, 540, 200)),
      numberOf(await pixelAt(page, 580, 200)),
    ])
    .toEqual([1, 2]);
});

test.describe('on a screen of fractional density', () => {
  test.use({ deviceScaleFactor: 1.25 });

  test('a webtoon scrolls as one column, with no seam and few pages held', async ({
    launch,
    workspace,
  }) => {
    const strips = Array.from({ length: 230 }, (_, at) => [
      `${at}.png`,
      flat(at + 1, 97, 251 + (at % 7))
        .png()
        .toBuffer(),
    ]);
    const page = await launch(await workspace.file('a.cbz', zip(strips)));
    const column = async () => {
      const pixels = await sharp(
        await page.screenshot({ clip: { x: 500, y: 100, width: 1, height: 400 } }),
      )
        .removeAlpha()
        .extract({ left: 0, top: 0, width: 1, height: 500 })
        .raw()
        .toBuffer();
      const isBlend = (y) =>
        [0, 1, 2].every((channel) => {
          const [above, own, below] = [-1, 0, 1].map((step) => pixels[3 * (y + step) + channel]);
          return own >= Math.min(above, below) - 2 && own <= Math.max(above, below) + 2;
        });
      const rows = Array.from({ length: 498 }, (_, at) => at + 1);
      return [
        ...new Set(
          rows.flatMap((y) => numberOf(pixels.subarray(3 * y)) ?? (isBlend(y) ? [] : 'seam')),
        ),
      ];
    };
    await expect.poll(column).toEqual([1]);
    await page.mouse.move(500, 300);
    await page.mouse.wheel(0, 1100);
    await expect.poll(column).toEqual([1, 2]);

    // Past the point where the rows are laid out afresh.
    await press(page, 'g');
    await page.keyboard.type('200\n');
    await expect.poll(column).toEqual([200 % 24]);
    await page.mouse.wheel(0, 2600);
    await expect.poll(column).toEqual([201 % 24, 202 % 24]);
    await expect(page.getByRole('slider', { name: 'Page' })).toHaveValue('201');
    expect(await page.locator('.page').count()).toBeLessThan(6);
    await press(page, 'v');
    await expect(page.locator('.stage')).toBeVisible();
  });
});

test('a transparent page lies on paper in the dark theme', async ({ launch, page, workspace }) => {
  const clear = sharp({ create: { width: 400, height: 600, channels: 4, background: '#0000' } });
  await page.emulateMedia({ colorScheme: 'dark' });
  await launch(await workspace.file('a.cbz', zip({ '1.png': clear.png().toBuffer() })));
  const colourOf = async (selector) => pixelOf(await page.locator(selector).screenshot());
  await expect.poll(() => colourOf('.page')).toEqual([255, 255, 255]);
  await press(page, 't');
  await expect.poll(() => colourOf('.tile')).toEqual([255, 255, 255]);
});

test('an EPUB of text is offered to its own program', async ({ launch, workspace }) => {
  const page = await launch(await workspace.file('novel.epub', zip(novel())));
  await expect(page.getByRole('alert')).toContainText('novel.epub: it is an EPUB of text');
  // The engine's half is tested apart, as no test should start the system's reader.
  await page.route('**/others.openPath', (route) => route.fulfill({ json: { value: null } }));
  const [request] = await Promise.all([
    page.waitForRequest('**/others.openPath'),
    button(page, 'Open in its own program').click(),
  ]);
  expect(request.postDataJSON()).toEqual({ path: workspace.path('novel.epub') });
});
