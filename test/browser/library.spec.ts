import { renameSync } from 'node:fs';
import { expect } from '@playwright/test';
import { test } from '../support/browser-test.ts';
import { zip } from '../support/files.ts';
import { jpeg } from '../support/pictures.ts';
import {
  button,
  click,
  expectColour,
  expectShown,
  exportAs,
  press,
  title,
} from '../support/screen.ts';
import { ownersParts, takenAt, TIMELINE, writeTakeout } from '../support/takeout.ts';

const expectTiles = (page, ...names) =>
  expect
    .poll(() => page.locator('.tile').evaluateAll((all) => all.map((tile) => tile.ariaLabel)))
    .toEqual(names.map((name) => expect.stringContaining(name)));
const tile = (page, name) => page.locator(`.tile[aria-label*="${name}"]`);
const card = (page, name) => page.locator('.card', { hasText: name });

test('an export opens as the gallery that it was', async ({ launch, workspace }) => {
  const page = await launch((await writeTakeout(workspace, ownersParts()))[1]);
  await expect(title(page)).toHaveText('Google Photos, January 2025');
  await expectTiles(page, ...TIMELINE);
  await expectColour(tile(page, 'temple'), 4);

  await tile(page, 'quay').click();
  await expectShown(page, 3);
  await press(page, 'ControlOrMeta+e');
  await expectShown(page, 2);
  await press(page, 'ControlOrMeta+e');
  await expectShown(page, 3);
  await press(page, 'ControlOrMeta+e');
  await expectShown(page, 2);
  await expect(button(page, 'Go to page')).toHaveText('4 of 4');
  await press(page, 'ArrowLeft');
  await expectShown(page, 4);
  await press(page, 'Escape');

  await button(page, 'Favourites').click();
  await expectTiles(page, 'lanterns');
  await button(page, 'Albums').click();
  await card(page, 'Japan: summer').click();
  await expectTiles(page, 'lanterns', 'temple');
  await click(page, 'More');
  await button(page, 'Hidden and deleted').click();
  await expectTiles(page, 'receipt', 'blurred');
  await press(page, 'Escape', '/');
  await page.keyboard.type('june 2019\n');
  await expectTiles(page, 'temple', 'quay');

  await press(page, 'Escape', 'Escape');
  await expect(page.locator('.shelf-tile-face > strong')).toHaveText([/^Google Photos/]);
  await press(page, '/');
  await page.keyboard.type('dusk');
  await page.locator('.found-photos').getByRole('button', { name: 'lanterns.jpg' }).click();
  await expectShown(page, 1);
});

test('stars and an album are made, undone, kept and shared', async ({
  launch,
  workspace,
  context,
}) => {
  const [part] = await writeTakeout(workspace, ownersParts());
  const page = await launch(part);
  await expectTiles(page, ...TIMELINE);
  await press(page, '.');
  await expect(tile(page, 'snow').locator('.tile-star')).toHaveAttribute('data-on', 'true');
  await press(page, 'ControlOrMeta+z');
  await expect(tile(page, 'snow').locator('.tile-star')).toHaveAttribute('data-on', 'false');
  await press(page, '.', 'ControlOrMeta+a', 'ControlOrMeta+g');
  await page.getByRole('textbox', { name: 'Title of a new album' }).fill('Prints');
  await press(page, 'Enter');
  await expect(page.getByText('Added to “Prints”')).toBeVisible();

  await launch();
  await press(page, 'ControlOrMeta+l');
  await button(page, 'Favourites').click();
  await expectTiles(page, 'snow', 'lanterns');
  await button(page, 'Albums').click();
  await card(page, 'Prints').click();
  await tile(page, 'quay').dragTo(tile(page, 'snow'), { targetPosition: { x: 5, y: 60 } });
  await expectTiles(page, 'quay', 'snow', 'lanterns', 'temple');
  await tile(page, 'snow').click({ modifiers: ['ControlOrMeta'] });
  await press(page, 'Delete');
  await expectTiles(page, 'quay', 'lanterns', 'temple');

  await click(page, 'More');
  await button(page, 'Share on this network…').click();
  const phone = await context.newPage();
  await phone.goto(await page.getByRole('status', { name: 'Link' }).textContent());
  await expect(title(phone)).toHaveText('Prints');
  await expectColour(tile(phone, 'temple'), 4);
  // Their dates have been read by now, and must not change the album's order.
  await press(phone, '/');
  await phone.keyboard.type('2019-');
  await expect(phone.getByText('Still looking…')).toBeHidden();
  await expectTiles(phone, 'quay', 'lanterns', 'temple');
  await phone.close();
  await button(page, 'Stop sharing').click();

  await press(page, 'ControlOrMeta+z');
  await expectTiles(page, 'quay', 'snow', 'lanterns', 'temple');
});

test('an album is added to and ordered by keys, and opens whole from an export', async ({
  launch,
  workspace,
}) => {
  const [part] = await writeTakeout(workspace, ownersParts());
  const page = await launch(await workspace.file('Old.zip', zip({ 'pier.jpg': jpeg(9) })));
  await expectTiles(page, 'pier');
  await press(page, 'ControlOrMeta+g');
  await page.getByRole('textbox', { name: 'Title of a new album' }).fill('For Gran');
  await press(page, 'Enter');
  await expect(page.getByText('Added to “For Gran”')).toBeVisible();

  await launch(part);
  await expectTiles(page, ...TIMELINE);
  await press(page, 'ControlOrMeta+a', 'ControlOrMeta+g');
  await page.getByRole('textbox', { name: 'Title of a new album' }).fill('gran');
  await expect(page.getByRole('button', { name: /For Gran/ })).toBeVisible();
  await press(page, 'ArrowDown', 'Enter');
  await expect(page.getByText('Added to “For Gran”')).toBeVisible();
  await button(page, 'Albums').click();
  await card(page, 'For Gran').click();
  await expectTiles(page, 'pier', ...TIMELINE);
  await press(page, 'Home');
  for (const place of [1, 2]) {
    await press(page, 'ControlOrMeta+Shift+ArrowRight');
    await expectTiles(page, ...TIMELINE.toSpliced(place, 0, 'pier'));
  }
  await press(page, 'ControlOrMeta+s');
  await expect(page.getByRole('checkbox', { name: /Number the files/ })).toBeChecked();
  await press(page, 'Escape');
  const [download] = await Promise.all([page.waitForEvent('download'), exportAs(page, 'ZIP')]);
  expect(download.suggestedFilename()).toBe('For Gran.zip');
});

test('a photo that is read later arrives with its bookmark', async ({ launch, workspace }) => {
  const parts = await writeTakeout(workspace, ownersParts());
  const page = await launch(await workspace.file('Other/copy.jpg', jpeg(4, 400, 600)));
  await expectShown(page, 4);
  await press(page, 'b');
  await launch(parts[1]);
  await press(page, 'ControlOrMeta+b');
  await expect(page.getByRole('complementary')).toContainText('temple.jpg');
});

test('a photo says that its drive is away, until it is back', async ({ launch, workspace }) => {
  const page = await launch(await workspace.file('Drive/a.zip', zip({ 'pier.jpg': jpeg(9) })));
  await expectColour(tile(page, 'pier'), 9);
  await press(page, 'ControlOrMeta+l');
  await expect(page.getByRole('navigation').getByText('1 photo')).toBeVisible();
  await expectColour(tile(page, 'pier'), 9);

  renameSync(workspace.path('Drive'), workspace.path('Away'));
  await launch();
  await press(page, 'ControlOrMeta+l');
  await expect(tile(page, 'pier')).toContainText('not connected');
  await expectColour(tile(page, 'pier'), 9);
  renameSync(workspace.path('Away'), workspace.path('Drive'));
  await expect(tile(page, 'pier')).not.toContainText('not connected');
});

test('a dated album opens by date, and the timeline zooms and scrubs', async ({
  launch,
  workspace,
}) => {
  const yearly = Array.from({ length: 60 }, (_, at) => [
    `IMG_${at}.jpg`,
    takenAt(1 + (at % 9), `${2020 - at}:05:01 12:00:00`, 300 + at, 200),
  ]);
  const page = await launch(await workspace.file('a.zip', zip(yearly)));
  await expect(page.locator('.grid h2 bdi').first()).toContainText('1961');

  await press(page, 'ControlOrMeta+l');
  await expect(page.getByText('60 photos')).toBeVisible();
  // Short days share a row.
  const top = async (name) => (await tile(page, name).boundingBox()).y;
  expect(await top('IMG_1.jpg')).toBe(await top('IMG_0.jpg'));
  const scrubber = page.getByRole('slider', { name: 'Date' });
  await scrubber.click({ position: { x: 10, y: (await scrubber.boundingBox()).height - 2 } });
  await expect(tile(page, 'IMG_59.jpg')).toBeInViewport();
  await page.getByRole('radio', { name: 'Years' }).check();
  await card(page, '2001').click();
  await page.locator('.card[aria-current=true]').click();
  await expect(tile(page, 'IMG_19.jpg')).toBeInViewport();
});
