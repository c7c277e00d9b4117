import { expect } from '@playwright/test';
import { test } from '../support/browser-test.ts';
import { zipleaf } from '../support/cli.ts';
import { zip } from '../support/files.ts';
import { photos } from '../support/items.ts';
import { mossesWithText } from '../support/ocr.ts';
import { button, press } from '../support/screen.ts';

/** Each strip is 6000 pixels long on screen. */
const webtoon = (workspace, strips) =>
  workspace.file('episode 1.cbz', zip(photos(strips, 600, 6000)));
const sequel = (workspace) => workspace.file('episode 2.cbz', zip(photos(3, 600, 5000)));
const expectTop = (page, top) =>
  expect.poll(() => page.locator('.strip').evaluate((strip) => strip.scrollTop)).toBe(top);
const isFinished = async (workspace, path) =>
  JSON.parse((await zipleaf(workspace, ['info', path, '--json'])).stdout).saved.finished;

async function scrollBy(page, distance, top) {
  await expect(page.locator('.strip .page').first()).toBeVisible();
  await page.mouse.move(500, 300);
  await page.mouse.wheel(0, distance);
  await expectTop(page, top);
}

test('the position and bookmarks hold the place in a strip, and Home and End go all the way', async ({
  launch,
  workspace,
}) => {
  const page = await launch(await webtoon(workspace, 2));
  await scrollBy(page, 1500, 1500);
  await press(page, 'b');
  await expect(page.locator('.ribbon')).toBeInViewport();
  const saved = page.waitForResponse(
    (response) =>
      response.url().endsWith('progress.save') && response.request().postDataJSON().depth === 0.75,
  );
  await scrollBy(page, 3000, 4500);
  await press(page, 'b');
  await expect(page.locator('.ribbon')).toHaveCount(2);
  await saved;

  await launch('episode 1.cbz');
  await expectTop(page, 4500);
  await press(page, 'Home');
  await expectTop(page, 0);
  await press(page, 'End');
  await expectTop(page, 12_000 - 640);
  await press(page, 'b');
  await expect(page.locator('[data-page="2"] > .ribbon')).toBeInViewport({ ratio: 1 });
  await press(page, 'b', 'ControlOrMeta+b');
  await button(page, 'Page 1 25%').click();
  await expectTop(page, 1500);
  await press(page, 't', 'ArrowRight', 'ArrowLeft', 'Enter');
  await expectTop(page, 1500);
  await press(page, 'b');
  await expect(page.locator('.bookmark > button:first-child')).toHaveText(['Page 1 75%']);
});

test('one strip is read when it has been scrolled to its foot', async ({ launch, workspace }) => {
  const path = await webtoon(workspace, 1);
  const page = await launch(path);
  await scrollBy(page, 3000, 3000);
  const saved = page.waitForResponse(
    (response) =>
      response.url().endsWith('progress.save') &&
      response.request().postDataJSON().depth === 3544 / 6000,
  );
  await press(page, 'Space');
  await expectTop(page, 3544);
  await saved;
  await press(page, 'Escape');
  await page.getByRole('region', { name: 'Continue reading' }).getByRole('button').click();
  await expectTop(page, 3544);
  await scrollBy(page, 100, 3644);
  await press(page, 'v');
  await expect(page.locator('.stage .page')).toBeVisible();
  await press(page, 'v');
  await expectTop(page, 3644);
  expect(await isFinished(workspace, path)).toBe(false);
  await scrollBy(page, 3000, 6000 - 640);
  await expect.poll(() => isFinished(workspace, path)).toBe(true);
});

test('a place just above a seam is kept', async ({ launch, workspace }) => {
  const page = await launch(await webtoon(workspace, 2));
  const saved = page.waitForResponse(
    (response) =>
      response.url().endsWith('progress.save') &&
      response.request().postDataJSON().depth === -100 / 6000,
  );
  await scrollBy(page, 5900, 5900);
  await saved;
  await launch('episode 1.cbz');
  await expectTop(page, 5900);
});

test('the head of the last of two strips is halfway', async ({ launch, workspace }) => {
  const page = await launch(await webtoon(workspace, 2));
  const saved = page.waitForResponse(
    (response) =>
      response.url().endsWith('progress.save') && response.request().postDataJSON().index === 1,
  );
  await scrollBy(page, 5900, 5900);
  await saved;
  await press(page, 'Escape');
  await expect(page.getByRole('region', { name: 'Continue reading' })).toContainText('50%');
});

test('the scroll that opens the next episode does not move it', async ({
  launch,
  workspace,
  page,
}) => {
  await sequel(workspace);
  await page.clock.install();
  await launch(await webtoon(workspace, 1));
  await scrollBy(page, 6000, 6000 - 640);
  await page.mouse.wheel(0, 120);
  await expect(page.locator('.up-next')).toBeVisible();
  await page.clock.pauseAt(await page.evaluate(() => Date.now() + 5000));
  await page.mouse.wheel(0, 120);
  await expect(page).toHaveTitle('episode 2');
  for (let notch = 0; notch < 3; notch++) await page.mouse.wheel(0, 120);
  await page.clock.resume();
  await expectTop(page, 0);
  await page.clock.runFor(1000);
  await scrollBy(page, 100, 100);
});

test('each hit is brought into view in turn', async ({ launch, workspace }) => {
  const page = await launch(await workspace.folder('mosses', mossesWithText()));
  await expect(page.locator('.stage')).toBeVisible();
  await press(page, 'v', 'w', '/');
  await page.keyboard.type('peat\n');
  await expect(page.locator('.page[data-page="4"] .highlight')).toBeInViewport({ ratio: 1 });
  await page.getByRole('searchbox').fill('bog');
  for (const number of [5, 7, 4]) {
    await press(page, 'Enter');
    await expect(page.getByRole('slider', { name: 'Page' })).toHaveValue(String(number));
    await expect(page.locator(`.page[data-page="${number}"] .highlight`)).toBeInViewport({
      ratio: 1,
    });
  }
});

test.describe('on a phone', () => {
  test.use({ viewport: { width: 390, height: 780 }, hasTouch: true, isMobile: true });

  test('pulling on at the foot offers the next episode', async ({ launch, workspace }) => {
    await sequel(workspace);
    const page = await launch(await webtoon(workspace, 1));
    await expect(page.locator('.strip .page')).toBeVisible();
    await press(page, 'End');
    await expectTop(page, 3900 - 780);
    const devTools = await page.context().newCDPSession(page);
    for (const [type, ...ys] of [
      ['touchStart', 500],
      ['touchMove', 420],
      ['touchMove', 300],
      ['touchEnd'],
    ])
      await devTools.send('Input.dispatchTouchEvent', {
        type,
        touchPoints: ys.map((y) => ({ x: 200, y })),
      });
    await button(page, 'Read it').tap();
    await expect(page).toHaveTitle('episode 2');
  });
});
