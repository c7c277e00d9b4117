import { expect } from '@playwright/test';
import { test } from '../support/browser-test.ts';
import { zip } from '../support/files.ts';
import { photos } from '../support/items.ts';
import { button, expectColour, expectShown, press } from '../support/screen.ts';

const bar = (page) => page.getByRole('group', { name: 'Selection' });
const pick = (page, number, modifier = 'ControlOrMeta') =>
  button(page, `IMG_${number}.jpg`).click({ modifiers: [modifier] });
const gridTop = (page) => page.locator('.grid').evaluate((grid) => grid.scrollTop);

async function openAlbum(launch, workspace, count) {
  const page = await launch(
    await workspace.file('a.zip', zip(photos(count, 320, 240))),
    '--delay',
    '3600',
  );
  await expectColour(button(page, 'IMG_2.jpg'), 2);
  return page;
}

async function scrollGrid(page, top) {
  const ended = await page
    .locator('.grid')
    .evaluateHandle((grid) => [new Promise((resolve) => (grid.onscrollend = resolve))]);
  await page.mouse.move(500, 300);
  await page.mouse.wheel(0, top);
  await ended.evaluate(([promise]) => promise.then(() => undefined));
}

async function filterBy(page, text, shown) {
  await press(page, '/');
  await page.getByRole('searchbox').fill(text);
  await expect(page.locator('.tile')).toHaveCount(shown);
  await press(page, 'Enter');
}

test('a range runs from the photo that was selected, however far the grid has scrolled', async ({
  launch,
  workspace,
}) => {
  const page = await openAlbum(launch, workspace, 60);
  await pick(page, 3);
  await scrollGrid(page, 1600);
  await pick(page, 40, 'Shift');
  await expect(bar(page)).toContainText('38 selected');
});

test('a selection lasts through any filter, until its own X or Esc clears it', async ({
  launch,
  workspace,
}) => {
  const page = await openAlbum(launch, workspace, 6);
  await pick(page, 5);
  await pick(page, 2);
  await filterBy(page, 'typo', 0);
  await expect(bar(page)).toHaveText('2 selected2 not shown');
  await filterBy(page, '_3', 1);
  await pick(page, 3);
  await press(page, 'Space');
  for (const number of [3, 5, 2, 3]) {
    await expectShown(page, number);
    await press(page, 'ArrowRight');
  }
  await press(page, 'Escape');
  await expect(page.locator('.tile')).toHaveCount(1);

  await press(page, 'i', 'Escape');
  await expect(page.getByRole('complementary')).toBeHidden();
  await expect(bar(page)).toContainText('3 selected');
  await press(page, 'Escape');
  await expect(page.getByRole('searchbox')).toBeHidden();
  await expect(bar(page)).toHaveText('3 selected');
  await filterBy(page, '_2', 1);
  await button(page, 'Select none').click();
  await expect(bar(page)).toBeHidden();
  await expect(page.getByRole('searchbox')).toHaveValue('_2');
});

test('with nothing matching, there is nothing to save or to describe', async ({
  launch,
  workspace,
}) => {
  const page = await openAlbum(launch, workspace, 3);
  await press(page, 'i');
  await expect(page.getByRole('complementary')).toContainText('IMG_1.jpg');
  await filterBy(page, 'typo', 0);
  await expect(page.getByText('No picture matches')).toBeVisible();
  await expect(page.getByRole('complementary')).not.toContainText('IMG_1.jpg');
  await button(page, 'More').click();
  for (const name of ['Export…', 'Copy picture']) await expect(button(page, name)).toBeDisabled();
});

test('a slideshow of one selected photo stays on it', async ({ launch, workspace }) => {
  const page = await openAlbum(launch, workspace, 4);
  await pick(page, 2);
  await button(page, 'Slideshow of the selection').click();
  await expect(page.getByRole('group', { name: 'Slideshow' })).toContainText('1 of 1');
  await press(page, 'ArrowRight');
  await expectShown(page, 2);
});

test('the grid is as it was left after a picture, unless that has led out of view', async ({
  launch,
  workspace,
}) => {
  const page = await openAlbum(launch, workspace, 60);
  await scrollGrid(page, 1234);
  for (const y of [600, 70]) {
    await page.waitForFunction((y) => document.elementFromPoint(400, y).closest('.tile'), y);
    await page.mouse.click(400, y);
    await expect(page.locator('.stage')).toBeVisible();
    await press(page, 'Escape');
    await expect(page.locator('.tile[aria-current=true]')).toBeFocused();
    expect(await gridTop(page)).toBe(1234);
  }
  await press(page, 'Enter');
  await expect(page.locator('.stage')).toBeVisible();
  await press(page, 'End', 'Escape');
  await expect(button(page, 'IMG_60.jpg')).toBeInViewport({ ratio: 1 });
});
