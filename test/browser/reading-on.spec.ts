import { rename } from 'node:fs/promises';
import { expect } from '@playwright/test';
import { test } from '../support/browser-test.ts';
import { zipleaf } from '../support/cli.ts';
import { zip } from '../support/files.ts';
import { meta, mosses, photos, stack } from '../support/items.ts';
import { hocr, mossesWithText } from '../support/ocr.ts';
import { jp2, jpeg } from '../support/pictures.ts';
import { button, click, currentPage, expectShown, press, title } from '../support/screen.ts';

const comic = (workspace, count = 5) => workspace.file('comic.cbz', zip(photos(count, 400, 600)));
const expectBox = (page, box) =>
  expect.poll(() => currentPage(page).boundingBox()).toMatchObject(box);
const savedOf = async (workspace, path) =>
  JSON.parse((await zipleaf(workspace, ['info', path, '--json'])).stdout).saved;

test('Space reads down a page and then turns, and Shift+Space retraces it', async ({
  launch,
  workspace,
}) => {
  const page = await launch(await comic(workspace));
  await expectShown(page, 1);
  await press(page, 'Space');
  await expectShown(page, 2, 3);
  await press(page, 'd', 'w');
  for (const [key, number, y] of [
    ['Space', 2, -544],
    ['PageDown', 2, -860],
    ['Space', 3, 0],
    ['Shift+Space', 2, -860],
    ['PageUp', 2, -316],
    ['PageUp', 2, 0],
    ['ArrowRight', 3, 0],
  ]) {
    await press(page, key);
    await expectShown(page, number);
    await expectBox(page, { y });
  }
  await press(page, 'F5');
  await expect(page.locator('.slideshow')).toBeVisible();
  await press(page, 'Space');
  await expect(page.getByText('Paused')).toBeVisible();
});

test('an enlarged spread is read page by page, in its direction', async ({ launch, workspace }) => {
  const page = await launch(await workspace.file('a.cbz', zip(photos(5, 1000, 1100))));
  await expectShown(page, 1);
  await press(page, 'm', '1', 'ArrowLeft');
  for (const number of [2, 2, 3, 3, 4]) {
    await expectShown(page, number);
    await press(page, 'Space');
  }
  await press(page, 'g');
  await page.keyboard.type('3\n');
  await expectShown(page, 3);
  await press(page, 'Shift+Space', 'Space', 'b');
  await expect(page.getByText('Bookmarked · Page 3')).toBeVisible();
  await expectShown(await launch('a.cbz'), 3);
});

test("looking through a comic's grid leaves the place, until a page is opened", async ({
  launch,
  workspace,
}) => {
  const page = await launch(await comic(workspace, 7));
  await expectShown(page, 1);
  await press(page, 'ArrowRight', 't', 'End', 'Escape', 't', 'End', 't');
  await expectShown(page, 2, 3);
  await press(page, 't', 'End');
  await expectShown(await launch('comic.cbz'), 2, 3);
  await press(page, 't', 'End', 'Enter');
  await expectShown(await launch('comic.cbz'), 6, 7);
});

test('zoom and fit last through the grid, a slideshow and a restart', async ({
  launch,
  workspace,
}) => {
  const page = await launch(await comic(workspace), '--delay', '3600');
  await expectShown(page, 1);
  await press(page, 'w', 'Space', 't');
  await expect(page.locator('.grid')).toBeVisible();
  await press(page, 't');
  await expectBox(page, { width: 1000, y: -544 });
  await press(page, 'ControlOrMeta+Enter');
  await expect(page.locator('.slideshow .stage')).toHaveAttribute('data-zoomed', 'false');
  await click(page, 'End the slideshow');
  await expectBox(page, { width: 1000, y: -544 });
  const saved = page.waitForResponse((response) =>
    response.request().postData()?.includes('"zoom":1'),
  );
  await press(page, '1');
  await saved;
  await launch('comic.cbz');
  await expectBox(page, { width: 400 });
});

test('a photo keeps its zoom, and another that is picked is shown whole', async ({
  launch,
  workspace,
}) => {
  const page = await launch(await workspace.folder('a', photos(2, 2000, 1600)));
  await button(page, 'IMG_1.jpg').click();
  await expectShown(page, 1);
  await press(page, '1', 'Escape');
  await button(page, 'IMG_1.jpg').click();
  await expectBox(page, { width: 2000 });
  await press(page, 'Escape');
  await button(page, 'IMG_2.jpg').click();
  await expectBox(page, { height: 640 });
});

test('the text view is read to its foot, which no control covers', async ({
  launch,
  workspace,
}) => {
  const long = (last) => `${'moss on stones\n\n'.repeat(24)}${last}`;
  const text = hocr({ 0: '', 1: '', 2: long('omega'), 3: long('finis') });
  const page = await launch(
    await workspace.folder('mosses', { ...mosses(), 'mosses_hocr.html': text }),
  );
  await expectShown(page, 2, 3);
  await press(page, 'x', 'g');
  await page.keyboard.type('#2\n');
  const [last, heading] = [page.getByText('omega'), page.locator('.text-view h2')];
  await expect(last).toBeAttached();
  await expect(last).not.toBeInViewport();
  await press(page, 'Space', 'Space');
  await expect(last).toBeInViewport({ ratio: 1 });
  const [article, slider] = await Promise.all(
    ['article', '.scrubber'].map((each) => page.locator(each).boundingBox()),
  );
  expect(article.y + article.height).toBeLessThanOrEqual(slider.y);
  await press(page, 'Space');
  await expect(heading).toHaveText('Page 3');
  await expect(heading).toBeInViewport();
  await press(page, 'Shift+Space');
  await expect(last).toBeInViewport({ ratio: 1 });
});

test('the text view shows a hit on its own page, and is read by scrolling to its end', async ({
  launch,
  workspace,
}) => {
  const long = (word) => `${'moss\n\n'.repeat(24)}${word}${'\n\nmoss'.repeat(24)}`;
  const text = hocr({ 8: long('omega'), 9: long('finis') }, { namesLeaves: true });
  const book = await workspace.folder('mosses', { ...mosses(), 'mosses_hocr.html': text });
  const page = await launch(book);
  await expectShown(page, 2, 3);
  await press(page, 'x', 'End', 'ArrowLeft', '/');
  await page.keyboard.type('omega');
  await expect(page.locator('.text-view mark')).toBeInViewport();
  await press(page, 'Escape', 'End');
  await expect(page.getByText('finis')).toBeAttached();
  expect(await savedOf(workspace, book)).toMatchObject({ finished: false });
  await page.mouse.move(500, 300);
  await page.mouse.wheel(0, 9000);
  await expect.poll(() => savedOf(workspace, book)).toMatchObject({ finished: true });
});

test("a book's page lies between the toolbar and the slider", async ({ launch, workspace }) => {
  const page = await launch(await workspace.folder('mosses', mosses()));
  await expectShown(page, 2, 3);
  const [bar, slider] = await Promise.all(
    ['.item-bar', '.scrubber'].map((each) => page.locator(each).boundingBox()),
  );
  const { y, height } = await currentPage(page).boundingBox();
  expect(y).toBeGreaterThanOrEqual(bar.height);
  expect(y + height).toBeLessThanOrEqual(slider.y);
  await press(page, 'w');
  await expectBox(page, { y, width: 500 });
});

test('an item is read once it is read to its end, and unread starts it again', async ({
  launch,
  workspace,
}) => {
  const book = await workspace.folder('mosses', {
    ...mosses(),
    'mosses_hocr.html': hocr({ 0: '', 9: 'colophon' }, { namesLeaves: true }),
  });
  const page = await launch(book);
  await expectShown(page, 2, 3);
  await press(page, 'r', '/');
  await page.keyboard.type('colophon\n');
  await expectShown(page, 8);
  await launch(book);
  await expectShown(page, 8);
  await launch();
  expect(await savedOf(workspace, book)).toMatchObject({ place: 8, finished: false });

  await launch(book);
  await expectShown(page, 8);
  await press(page, 'ArrowLeft', 'ArrowRight');
  await expectShown(page, 8);
  await launch();
  expect(await savedOf(workspace, book)).toMatchObject({ finished: true });
  await page.locator('.shelf-tile').click({ button: 'right' });
  await button(page, 'Mark as unread').click();
  await expect(page.locator('.reading-status')).toHaveCount(0);
  await expect(page.getByText('Continue reading')).toBeHidden();
  await page.locator('.shelf-tile').click();
  await expect(button(page, 'Go to page')).toContainText('2–3 of 8');
  expect(await savedOf(workspace, book)).toMatchObject({
    place: null,
    finished: false,
    rotations: [{ page: 2 }, { page: 3 }],
  });
});

for (const others of [[], ['other.cbz']])
  test(`a slideshow of a comic and ${others.length} more leaves its reading position`, async ({
    launch,
    workspace,
  }) => {
    await workspace.file('other.cbz', zip({ 'x.jpg': jpeg(9) }));
    const page = await launch(await comic(workspace, 7));
    await expectShown(page, 1);
    await press(page, 'ArrowRight');
    await expectShown(page, 2, 3);
    await launch('comic.cbz', ...others, '--slideshow', '--delay', '3600');
    await expect(currentPage(page)).toBeVisible();
    await press(page, 'Home', 'ArrowRight', 'ArrowRight', 'ArrowRight', 'ArrowRight');
    await expectShown(page, 5);
    await press(page, 'Escape');
    if (others.length === 0) await expectShown(page, 2, 3);
    await launch();
    expect(await savedOf(workspace, 'comic.cbz')).toMatchObject({ place: 2, finished: false });
  });

test('an item of several volumes reopens at the one being read', async ({ launch, workspace }) => {
  const volume = (name, first) => zip(stack(name, { 1: jp2(first), 2: jp2(first + 1) }));
  const set = await workspace.folder('set', {
    'set_meta.xml': meta({ title: 'Set' }),
    'v1_jp2.zip': volume('v1', 1),
    'v2_jp2.zip': volume('v2', 5),
  });
  const page = await launch(set);
  await expect(title(page)).toHaveText('Set');
  await press(page, 'u');
  await page.getByRole('combobox', { name: 'Volume' }).selectOption('v2');
  await expectShown(page, 5);
  await expectShown(await launch(set), 5);
  await expectShown(await launch('set/v1_jp2.zip'), 1);
  await expectShown(await launch('set/v2_jp2.zip'), 5);
  await rename(set, `${set} moved`);
  await expectShown(await launch(`${set} moved`), 5);
});

test('Contents marks a chapter that starts on the right, and Space reads on from a click in it', async ({
  launch,
  workspace,
}) => {
  const names = ['a/1', 'a/2', 'b/3', 'b/4', 'c/5', 'c/6', 'c/7'];
  const pages = names.map((name, at) => [`${name}.jpg`, jpeg(at + 1, 400, 600)]);
  const page = await launch(await workspace.file('a.cbz', zip(pages)));
  await expectShown(page, 1);
  await press(page, 'u', 'ArrowRight');
  await expectShown(page, 2, 3);
  await expect(page.locator('.contents-row[aria-current=true] bdi')).toHaveText('b');
  await page.locator('.contents-row').last().click();
  await expectShown(page, 4, 5);
  await press(page, 'Space');
  await expectShown(page, 6, 7);
});

test('a hit low on an enlarged page is shown, but does not interrupt reading', async ({
  launch,
  workspace,
}) => {
  const page = await launch(await workspace.folder('mosses', mossesWithText()));
  await expectShown(page, 2, 3);
  await press(page, 'd', 'w', '/');
  await page.keyboard.type('peat');
  await page.locator('.hit').click();
  await expect(page.locator('.highlight')).toBeInViewport({ ratio: 1 });
  await press(page, 'ArrowLeft', 'ArrowRight');
  await expect(page.locator('.highlight')).toBeAttached();
  await expectBox(page, { y: 56 });
});
