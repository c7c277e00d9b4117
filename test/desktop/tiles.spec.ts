import { expect } from '@playwright/test';
import sharp from 'sharp';
import { test } from '../support/desktop-test.ts';
import { difference, patchwork } from '../support/fine-detail.ts';
import { press } from '../support/screen.ts';

/** Huge by its length. Its sides differ by an odd number, so its middle lies between pixels. */
const LONG = { width: 66_000, height: 301 };
/** What a JPEG's loss comes to in a patchwork. Half a pixel out of place gives over 5. */
const LOSS = 3.5;

/** How far the middle of the window is from the picture's own pixels, at 100%. */
async function errorOnScreen({ app, page }, picture, degrees) {
  const corner = await page.locator('[data-current=true] .whole-page').evaluate((element) => {
    const { x, y } = element.getBoundingClientRect();
    return { x: Math.round(x * devicePixelRatio), y: Math.round(y * devicePixelRatio) };
  });
  const shot = await app.evaluate(async ({ BrowserWindow }) =>
    (await BrowserWindow.getAllWindows()[0].capturePage()).toPNG().toString('base64'),
  );
  const screen = sharp(Buffer.from(shot, 'base64')).removeAlpha();
  const whole = await screen.metadata();
  const [width, height] = degrees % 180 === 0 ? [600, 200] : [200, 300];
  const [left, top] = [(whole.width - width) >> 1, (whole.height - height) >> 1];
  const expected = sharp(picture.data, { raw: picture.info })
    .rotate(degrees)
    .extract({ left: left - corner.x, top: top - corner.y, width, height });
  return difference(screen.extract({ left, top, width, height }), expected).catch(() => Infinity);
}

// A browser that only emulates a density lays out in whole CSS pixels, so this needs Electron.
for (const density of [1, 1.5])
  test(`a huge picture shows its own pixels, panned and rotated, at a density of ${density}`, async ({
    start,
    workspace,
  }) => {
    const image = () => patchwork(LONG.width, LONG.height);
    const picture = await image().raw().toBuffer({ resolveWithObject: true });
    const path = await workspace.file(
      'maps/map.png',
      image().png({ compressionLevel: 1 }).toBuffer(),
    );
    const window = await start(`--force-device-scale-factor=${density}`, path);
    const { page } = window;
    const expectExact = (degrees) =>
      expect.poll(() => errorOnScreen(window, picture, degrees)).toBeLessThan(LOSS);
    await page.locator('.whole-page > [data-decoded=true]').waitFor();
    expect(await page.evaluate(() => devicePixelRatio)).toBe(density);
    await press(page, '1');
    await expectExact(0);
    await press(page, ...Array(15).fill('Shift+ArrowRight'));
    await expectExact(0);
    expect(await page.locator('.page-tiles > *').count()).toBeLessThan(10);
    for (const degrees of [90, 180, 270]) {
      await press(page, 'r', 'ArrowDown', 'ArrowDown', 'ArrowDown');
      await expectExact(degrees);
    }
  });
