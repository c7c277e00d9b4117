import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect } from '@playwright/test';
import { test } from '../support/browser-test.ts';
import { sevenZip } from '../support/archives.ts';
import { zipleaf } from '../support/cli.ts';
import { zip } from '../support/files.ts';
import { photos } from '../support/items.ts';
import { jpeg } from '../support/pictures.ts';
import { button, expectShown, press, title } from '../support/screen.ts';

test('an item is exported, erased from its menu, and brought back by an import', async ({
  launch,
  workspace,
}) => {
  const page = await launch(await workspace.file('Fox.cbz', zip(photos(6, 400, 600))));
  await expectShown(page, 1);
  await press(page, 'End');
  await expectShown(page, 6);
  await press(page, 'Escape', 'ControlOrMeta+,');
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    button(page, 'Export…').click(),
  ]);
  const exported = await workspace.file('all.json', readFileSync(await download.path()));
  await press(page, 'Escape');

  const tile = page.locator('.shelf-tile');
  await tile.click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Erase from Zipleaf…' }).click();
  await button(page, 'Erase').click();
  await expect(tile).toHaveCount(0);

  await press(page, 'ControlOrMeta+,');
  const chooser = page.locator('dialog input[type=file]');
  await chooser.setInputFiles(await workspace.file('bad.json', '{}'));
  await expect(page.getByRole('alert')).toContainText('bad.json: it is not a Zipleaf export');
  await chooser.setInputFiles(exported);
  await expect(page.getByText('Imported 1 item')).toBeVisible();
  await press(page, 'Escape');
  await tile.click();
  await expectShown(page, 6);
});

test('rotating a selection saves once, and turns each picture from its own angle', async ({
  launch,
  workspace,
}) => {
  const page = await launch(await workspace.file('a.zip', zip(photos(30))));
  const saves = [];
  await expect(page.locator('img[data-decoded=true]').first()).toBeVisible();
  page.on(
    'request',
    (request) => request.url().endsWith('view.change') && saves.push(request.postData()),
  );
  await press(page, 'r', 'ControlOrMeta+a', 'r');
  await expect.poll(() => saves.at(-1)).toContain('[29,90]');
  expect(saves).toEqual([
    expect.stringContaining('[[0,90]]'),
    expect.stringContaining('[[0,180],[1,90]'),
  ]);
});

test('the tile of a single picture opens at that picture', async ({ launch, workspace }) => {
  const below = Array.from({ length: 2100 }, (_, at) => [`deep/${at}.jpg`, '']);
  await workspace.folder('Home', [['1.jpg', jpeg(1)], ['2.jpg', jpeg(2)], ...below]);
  const page = await launch(workspace.path('Home/2.jpg'));
  await expectShown(page, 2);
  await launch();
  await page.locator('.shelf-tile').click();
  await expectShown(page, 2);
  await press(page, 'Escape');
  await expect(page.locator('[data-page]')).toHaveCount(2);
});

test('a slow opening is cancelled by its button, and does not come up later', async ({
  launch,
  workspace,
}) => {
  const page = await launch(await workspace.file('a.zip', zip(photos(2))));
  await expect(title(page)).toHaveText('a');
  await press(page, 'Escape');
  const held = Promise.withResolvers();
  await page.route('**/calls/items.open', (route) => held.resolve(route));
  await page.locator('.shelf-tile').click();
  await button(page, 'Cancel opening').click();
  await expect(page.locator('.opening')).toHaveCount(0);
  await Promise.all([
    page.waitForResponse('**/calls/entries.list'),
    (await held.promise).continue(),
  ]);
  await press(page, 'ControlOrMeta+,');
  await expect(page.getByRole('dialog')).toBeVisible();
  await expect(page.locator('.item')).toHaveCount(0);
});

test("a turn in one window leaves another's rotation and view alone", async ({
  launch,
  workspace,
  browser,
}) => {
  const path = await workspace.file('a.cbz', zip(photos(6, 900, 600)));
  const page = await launch(path);
  await expectShown(page, 1);
  const other = await browser.newPage();
  await other.goto(page.url());
  await expectShown(other, 1);
  const saved = (where, call, key) =>
    Promise.all([where.waitForResponse(`**/calls/${call}`), press(where, key)]);
  await saved(other, 'view.change', 'r');
  await saved(page, 'progress.save', 'ArrowRight');
  await expectShown(page, 2);
  await saved(page, 'view.change', 'r');
  await other.close();
  const { saved: stored } = JSON.parse((await zipleaf(workspace, ['info', path, '--json'])).stdout);
  expect(stored).toMatchObject({
    place: 2,
    rotations: [
      { page: 1, degrees: 90 },
      { page: 2, degrees: 90 },
    ],
  });
});

test("the shelf's acts are undone one by one", async ({ launch, workspace }) => {
  const page = await launch(await workspace.file('Alder.cbz', zip(photos(6, 900, 600))));
  await expectShown(page, 1);
  await press(page, 'ArrowRight');
  await expectShown(page, 2);
  await press(page, 'Escape');
  const tile = page.locator('.shelf-tile');
  const choose = async (name) => {
    await tile.last().click({ button: 'right' });
    await page.getByRole('menuitem', { name }).click();
  };
  await choose('Mark as read');
  await expect(page.getByText('Marked as read')).toBeVisible();
  await choose('Mark as unread');
  await expect(page.getByText('Marked as unread')).toBeVisible();
  await choose('Remove from the shelf…');
  await button(page, 'Remove').click();
  await expect(tile).toHaveCount(0);
  await button(page, 'Undo').click();
  await expect(tile).toHaveCount(1);
  await press(page, 'ControlOrMeta+z');
  await expect(page.getByText('Undone: Marked as unread')).toBeVisible();
  await press(page, 'ControlOrMeta+z');
  await expect(page.getByText('Undone: Marked as read')).toBeVisible();

  await choose('Rename…');
  await page.getByRole('dialog').getByRole('textbox').fill('Mine');
  await press(page, 'Enter');
  for (const [key, title] of [
    [null, 'Mine'],
    ['ControlOrMeta+z', 'Alder'],
    ['ControlOrMeta+Shift+Z', 'Mine'],
  ]) {
    if (key) await press(page, key);
    await expect(tile.last()).toContainText(title);
    await expect(page.getByRole('dialog')).toHaveCount(0);
  }
  await tile.last().click();
  await expectShown(page, 2);
});

test('an item that was unpacked asks once for the password of its notes', async ({
  launch,
  workspace,
}) => {
  const files = photos(3, 900, 600);
  const page = await launch(
    await workspace.file('a.cbz', sevenZip('zip', files, '-pswordfish')),
    '--password',
    'swordfish',
  );
  await expectShown(page, 1);
  await press(page, 'b', 'ControlOrMeta+b');
  await page.getByRole('textbox').fill('heron');
  await page.getByRole('textbox').blur();

  await launch(await workspace.file('b.cbz', zip(files)));
  await button(page, 'Enter that password…').click();
  for (const password of ['wrong', 'swordfish']) {
    await page.getByRole('dialog').getByLabel('Password').fill(password);
    await press(page, 'Enter');
    await expect(page.getByText('opens none of the notes')).toBeVisible({
      visible: password === 'wrong',
    });
  }
  await launch(workspace.path('b.cbz'));
  await expectShown(page, 1);
  await press(page, 'ControlOrMeta+b');
  await expect(page.getByRole('textbox')).toHaveValue('heron');
});

test('the window says when the library is locked, and when saving works again', async ({
  launch,
  workspace,
}) => {
  const path = await workspace.file('a.cbz', zip(photos(3, 900, 600)));
  const page = await launch(path);
  await expectShown(page, 1);
  const holder = new Sqlite(join(workspace.home, 'library.db')).exec('BEGIN IMMEDIATE');
  await press(page, 'b');
  await expect(page.getByRole('alert')).toContainText('another program is holding it');
  holder.close();
  await expect(page.getByRole('alert')).toContainText('Saving works again', { timeout: 30_000 });
  const { saved } = JSON.parse((await zipleaf(workspace, ['info', path, '--json'])).stdout);
  expect(saved.bookmarks).toEqual([{ page: 1, note: '' }]);
});
