import { renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { AxeBuilder } from '@axe-core/playwright';
import { expect } from '@playwright/test';
import { test } from '../support/browser-test.ts';
import { zip } from '../support/files.ts';
import { mossesWithText } from '../support/ocr.ts';
import { jpeg } from '../support/pictures.ts';
import { button, expectColour, expectShown, press } from '../support/screen.ts';

const comic = (name, colour) =>
  zip({
    [`${name} 1.jpg`]: jpeg(colour),
    'z2.jpg': jpeg(9),
    'z3.jpg': jpeg(10),
    'z4.jpg': jpeg(11),
  });
const titles = (page) => page.locator('.shelf-tile-face > strong');
const tile = (page, title) => page.locator('.shelf-tile', { hasText: title });
const focused = (page) => page.locator('.shelf-tile-face:focus > strong');

const leftEdges = (page, selector) =>
  page.locator(selector).evaluateAll((lines) =>
    lines.map((line) => {
      const text = document.createRange();
      text.selectNodeContents(line);
      return text.getBoundingClientRect().left;
    }),
  );

async function addFolder(page, path) {
  await button(page, 'Add a folder of comics and books').click();
  await page.getByLabel('Path of the folder').fill(path);
  await press(page, 'Enter');
}

async function choose(page, title, action) {
  await button(page, `Actions for ${title}`).click();
  await page.locator(':popover-open').getByText(action).click();
}

async function expectAccessible(page) {
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
  expect(violations.map(({ id, nodes }) => [id, nodes[0].html])).toEqual([]);
}

test('a folder is added, browsed, searched and tidied, and survives a restart', async ({
  launch,
  workspace,
}) => {
  await workspace.folder('all/mosses', mossesWithText());
  const all = await workspace.folder('all', {
    'Ferry 10.cbz': comic('ten', 12),
    'Ferry 2.cbz': comic('two', 13),
    'Alone.cbz': comic('alone', 14),
    'broken.cbz': '',
  });
  const page = await launch();
  await addFolder(page, all);
  await expect(titles(page)).toHaveText(['Alone', 'Ferry', 'Mosses & liverworts']);
  await expectColour(tile(page, 'Alone').locator('.cover'), 14);
  await button(page, '1 file could not be added').click();
  await expect(page.getByRole('dialog')).toContainText('broken.cbz: the file is empty');
  await press(page, 'Escape');

  await press(page, '/');
  await page.keyboard.type('last bog');
  await page.getByRole('button', { name: 'p. 3 The last bog.' }).click();
  await expectShown(page, 6, 7);
  await expect(page.getByRole('searchbox')).toHaveValue('last bog');
  await press(page, 'ArrowLeft');
  await expectShown(page, 4, 5);
  await press(page, 'Escape', 'Escape');
  await page.getByLabel('Search the shelf').fill('first auth');
  await expect(titles(page)).toHaveText(['Mosses & liverworts']);
  await press(page, 'Escape');
  await expect(page.getByRole('region', { name: 'Continue reading' })).toContainText('Mosses');
  await expectAccessible(page);

  await tile(page, 'Ferry').locator('.shelf-tile-face').click();
  await expect(titles(page)).toHaveText(['Ferry 2', 'Ferry 10']);
  await expect(page.locator('.shelf-tile-face > small')).toHaveText(['No. 2', 'No. 10']);
  await button(page, 'Slideshow').click();
  await expectShown(page, 13);
  await press(page, 'End');
  await expect(page).toHaveTitle('Ferry 2, Ferry 10');

  rmSync(join(workspace.path('all'), 'broken.cbz'));
  await launch();
  await choose(page, 'Alone', 'Rename…');
  await page.keyboard.type('Zebra');
  await press(page, 'Enter');
  await choose(page, 'Ferry', 'Mark as read');
  await button(page, 'Unread').click();
  await expect(titles(page)).toHaveText(['Mosses & liverworts', 'Zebra']);
  await choose(page, 'Mosses & liverworts', 'Remove from the shelf…');
  await button(page, 'Remove').click();
  await expect(titles(page)).toHaveText(['Zebra']);

  renameSync(all, `${all} away`);
  await launch();
  await expect(button(page, 'all is offline')).toBeVisible();
  await expect(page.locator('.shelf-tile')).toHaveText([/Zebra.*Offline/]);
});

test('a file that came while the window was in the background appears on coming back', async ({
  launch,
  workspace,
}) => {
  const all = await workspace.folder('all', { 'Alder.cbz': comic('alder', 12) });
  const page = await launch();
  await addFolder(page, all);
  await expect(titles(page)).toHaveText(['Alder']);
  await workspace.file('all/Birch.cbz', comic('birch', 13));
  await page.evaluate(() => dispatchEvent(new Event('focus')));
  await expect(tile(page, 'Birch')).toBeVisible();
});

const woods = (workspace) =>
  workspace.folder('all', {
    'Alder.cbz': comic('alder', 12),
    'Birch.cbz': comic('birch', 13),
    'Fir 1.cbz': comic('one', 14),
    'Fir 2.cbz': comic('two', 15),
  });

test('the selection holds only what is shown', async ({ launch, workspace }) => {
  const page = await launch();
  await addFolder(page, await woods(workspace));
  await expect(page.getByText('4 items')).toBeVisible();
  const selected = page.locator('.shelf-selection [role=status]');
  const search = page.getByLabel('Search the shelf');

  await choose(page, 'Alder', 'Select');
  await expect(selected).toHaveText('1 selected');
  await search.fill('birch');
  await expect(titles(page)).toHaveText(['Birch']);
  await expect(selected).toHaveCount(0);
  await search.clear();

  await tile(page, 'Fir').locator('.shelf-tile-face').click();
  await choose(page, 'Fir 1', 'Select');
  await expect(selected).toHaveText('1 selected');
  await button(page, 'Back to the shelf').click();
  await expect(titles(page)).toHaveText(['Alder', 'Birch', 'Fir']);
  await expect(selected).toHaveCount(0);

  await choose(page, 'Alder', 'Mark as read');
  await expect(tile(page, 'Alder')).toContainText('Read');
  await press(page, 'ControlOrMeta+a');
  await expect(selected).toHaveText('4 selected');
  await button(page, 'Unread').click();
  await expect(selected).toHaveText('3 selected');
  await page.locator('.shelf-selection').getByLabel('Mark as read').click();
  await expect(titles(page)).toHaveCount(0);
  await expect(selected).toHaveCount(0);
});

test('with the engine stopped, the shelf says so and nothing looks saved', async ({
  launch,
  workspace,
}) => {
  const page = await launch();
  await addFolder(page, await woods(workspace));
  await expect(page.getByText('4 items')).toBeVisible();
  await launch.kill();
  await expect(page.getByRole('alert')).toContainText('Zipleaf is no longer running');

  const notSaved = page.locator('.notice', { hasText: 'Your change was not saved' });
  const dismiss = () => notSaved.getByRole('button').click();
  await button(page, 'Books').click();
  await dismiss();
  await expect(button(page, 'All')).toHaveAttribute('aria-pressed', 'true');
  await choose(page, 'Alder', 'Mark as read');
  await dismiss();
  await choose(page, 'Birch', 'Remove from the shelf…');
  await button(page, 'Remove').click();
  await dismiss();
  await choose(page, 'Alder', 'Rename…');
  await page.getByRole('textbox', { name: 'Title' }).fill('Zebra');
  await press(page, 'Enter');
  await expect(page.getByRole('dialog')).toContainText('Zipleaf is no longer running');
  await expect(page.getByRole('textbox', { name: 'Title' })).toHaveValue('Zebra');
  await press(page, 'Escape');
  await expect(titles(page)).toHaveText(['Alder', 'Birch', 'Fir']);
  await expect(page.locator('.reading-status')).toHaveCount(0);

  await page.getByLabel('Search the shelf').fill('moss');
  await expect(page.getByText('The pages could not be searched')).toBeVisible();
});

test('a right-to-left title lines up with the line below it', async ({ launch, workspace }) => {
  const all = await workspace.folder('all', { 'שלום.cbz': comic('peace', 12) });
  const page = await launch();
  await addFolder(page, all);
  await expect(titles(page)).toHaveText(['שלום']);
  const [title, byline] = await leftEdges(page, '.shelf-tile-face > [dir]');
  expect(title).toBeCloseTo(byline, 0);
});

test('right-to-left names line up in the bar and the details', async ({ launch, workspace }) => {
  const info = '<ComicInfo><Title>שלום עולם גדול</Title><Writer>דן</Writer></ComicInfo>';
  const file = zip({ 'ספר/דף.jpg': jpeg(1), 'ComicInfo.xml': info });
  const page = await launch(await workspace.file('a.cbz', file));
  await expectShown(page, 1);
  await press(page, 'i');
  await expect(page.locator('.page-heading')).toBeVisible();
  for (const lines of ['.item-title > [dir]', '.page-heading > [dir]', 'dd[dir]']) {
    await expect(async () => {
      const [upper, lower] = await leftEdges(page, lines);
      expect(upper, lines).toBeCloseTo(lower, 0);
    }).toPass({ timeout: 5000 });
  }
});

test('the keyboard alone gets through a shelf that is longer than the window', async ({
  launch,
  workspace,
}) => {
  const names = Array.from({ length: 60 }, (_, at) => `Tale${at + 1}`);
  const picture = await jpeg(3);
  const all = await workspace.folder(
    'all',
    names.map((name) => [`${name}.cbz`, zip({ [`${name}.jpg`]: picture })]),
  );
  const page = await launch();
  await page.setViewportSize({ width: 390, height: 700 });
  await addFolder(page, all);
  await expect(page.locator('.shelf-tile[aria-setsize="60"]').first()).toBeVisible();
  expect(await titles(page).count()).toBeLessThan(20);

  await press(page, 'ArrowRight', 'ArrowRight', 'ArrowDown');
  await expect(focused(page)).toHaveText('Tale4');
  await press(page, 'End', 'ArrowUp');
  await expect(focused(page)).toHaveText('Tale58');
  await expect(focused(page)).toBeInViewport();
  await press(page, 'Enter');
  await expectShown(page, 3);
  await press(page, 'Escape');
  await expect(focused(page)).toHaveText('Tale58');

  await press(page, 'Shift+Space', 'ArrowRight', 'Shift+Space');
  await page.getByRole('group', { name: '2 selected' }).getByLabel('Slideshow').press('Enter');
  await expect(page).toHaveTitle('Tale58, Tale1');
});
