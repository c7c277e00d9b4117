import { expect } from '@playwright/test';
import { test } from '../support/browser-test.ts';
import { photos } from '../support/items.ts';
import { click, currentPage, expectShown, pagesShown, press } from '../support/screen.ts';

const numberShown = async (page) => Number(await currentPage(page).getAttribute('data-page'));
// The page hears of a change at its next frame.
const isFullscreen = (page) =>
  page.evaluate(async () => {
    const isOn = document.fullscreenElement !== null;
    await new Promise(requestAnimationFrame);
    return isOn;
  });

async function step(page, key) {
  const before = await numberShown(page);
  await press(page, key);
  await expect(currentPage(page)).not.toHaveAttribute('data-page', String(before));
  await expectShown(page, await numberShown(page));
  return numberShown(page);
}

test('random shows each picture once, and Previous retraces it', async ({ launch, workspace }) => {
  const page = await launch(
    await workspace.folder('a', photos(7)),
    '--slideshow',
    '--random',
    '--delay',
    '3600',
  );
  const order = [await numberShown(page)];
  while (order.length < 7) order.push(await step(page, 'ArrowRight'));
  expect(order.toSorted()).toEqual([1, 2, 3, 4, 5, 6, 7]);
  for (const earlier of order.slice(3, 6).toReversed())
    expect(await step(page, 'ArrowLeft')).toBe(earlier);

  await press(page, 'o');
  await expect(page.getByText('In order')).toBeVisible();
  expect(await step(page, 'ArrowRight')).toBe((order[3] % 7) + 1);
});

test('bad pages are skipped, both ways', async ({ launch, workspace }) => {
  const files = { ...photos(4), 'IMG_1.jpg': 'bad', 'IMG_3.jpg': 'bad' };
  const page = await launch(await workspace.folder('a', files), '--slideshow', '--delay', '3600');
  await expectShown(page, 2);
  for (const [key, number] of [
    ['ArrowRight', 4],
    ['ArrowRight', 2],
    ['ArrowLeft', 4],
  ]) {
    await press(page, key);
    await expectShown(page, number);
  }
});

test('a show of nothing but bad pages says so, and can be left', async ({ launch, workspace }) => {
  const page = await launch(
    await workspace.folder('a', { '1.jpg': 'bad', '2.jpg': 'bad' }),
    '--slideshow',
  );
  await expect(currentPage(page)).toContainText('This picture cannot be read');
  await press(page, 'Escape');
  await expect(page.getByText('2 pictures')).toBeVisible();
});

test('the delay starts when the picture is on screen, and a pause holds it', async ({
  launch,
  workspace,
  page,
}) => {
  const released = Promise.withResolvers();
  await page.route('**/0/page/*', (route) => released.promise.then(() => route.continue()));
  await page.clock.install();
  await launch(await workspace.folder('a', photos(3)), '--slideshow', '--delay', '600');
  await expect(page.locator('.page-placeholder')).toBeAttached();
  await page.clock.fastForward('30:00');
  released.resolve();
  await expectShown(page, 1);
  await page.clock.fastForward('09:00');
  expect(await pagesShown(page)).toEqual([1]);
  await page.clock.fastForward('01:00');
  await expectShown(page, 2);

  await press(page, 'Space');
  await page.clock.fastForward('30:00');
  expect(await numberShown(page)).toBe(2);
});

test('it fills the screen while it lasts; F leaves it playing in the window', async ({
  launch,
  workspace,
}) => {
  const page = await launch(await workspace.folder('a', photos(3)));
  await click(page, 'Slideshow');
  await expect.poll(() => isFullscreen(page)).toBe(true);
  await press(page, 'f');
  await expect.poll(() => isFullscreen(page)).toBe(false);
  await press(page, 'j');
  await expect(page.getByRole('group', { name: 'Slideshow' })).toContainText('6 s');
  await press(page, 'f');
  await expect.poll(() => isFullscreen(page)).toBe(true);

  // What a browser does on Esc, which it keeps from the page.
  await page.evaluate(() => document.exitFullscreen());
  await expect(page.getByText('3 pictures')).toBeVisible();
});
