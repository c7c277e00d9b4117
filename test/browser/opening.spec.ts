import { expect } from '@playwright/test';
import { test } from '../support/browser-test.ts';
import { zip } from '../support/files.ts';
import { mosses, photos } from '../support/items.ts';
import { jpeg } from '../support/pictures.ts';
import { button, drop, expectColour, expectShown, press } from '../support/screen.ts';

const title = (page) => page.getByRole('heading', { level: 1 });

test('a missing, empty or foreign file is named with its cause, and costs nothing', async ({
  launch,
  workspace,
}) => {
  const page = await launch('gone.zip');
  await expect(page.getByRole('alert')).toContainText('gone.zip: there is no such file');
  await drop(page, await workspace.file('good.zip', zip(photos(2))));
  await expect(title(page)).toHaveText('good');
  await expect(page.getByRole('alert')).toHaveCount(0);
  await drop(page, await workspace.file('empty.zip', ''));
  await expect(page.getByRole('alert')).toContainText('empty.zip: the file is empty');
  await drop(page, await workspace.folder('letters', { 'a.txt': 'x' }));
  await expect(page.getByRole('alert')).toContainText('letters: it holds no pictures');
  await button(page, 'Dismiss').click();
  await expectColour(button(page, 'IMG_2.jpg'), 2);
});

test('several things dropped at once all open', async ({ launch, workspace }) => {
  const page = await launch();
  await workspace.folder('loose', photos(3));
  const pictures = ['IMG_3.jpg', 'IMG_1.jpg'].map((name) => workspace.path('loose', name));
  await drop(
    page,
    ...pictures,
    await workspace.folder('mosses', mosses()),
    await workspace.file('c.cbz', zip(photos(2))),
  );
  await expect(page.locator('.tile')).toHaveCount(2);
  await expect(title(page)).toHaveText('Pictures');
  await drop(page, await workspace.file('a.txt', 'x'), await workspace.file('b.txt', 'x'));
  await expect(page.getByRole('alert')).toContainText(/a.txt: .*b.txt: /s);
  await button(page, 'Dismiss').click();
  await expectColour(button(page, 'IMG_3.jpg'), 3);
  await press(page, 'ControlOrMeta+ArrowRight');
  await expectShown(page, 2, 3);
  await page.getByRole('combobox').selectOption('c.cbz');
  await expectShown(page, 1);
});

test('Open file and Open folder ask, and open what is chosen', async ({ launch, workspace }) => {
  const page = await launch();
  const paths = [
    await workspace.folder('Trip', photos(2)),
    await workspace.file('Summer.zip', zip(photos(2))),
  ];
  // One listener for both: Playwright only catches dialogs from a while after one is added.
  page.on('filechooser', (chooser) => chooser.setFiles(paths.shift()));
  await button(page, 'Open folder').click();
  await expect(title(page)).toHaveText('Trip');
  await press(page, 'ControlOrMeta+o');
  await expect(title(page)).toHaveText('Summer');
});

test('one picture opens large, within its folder', async ({ launch, workspace }) => {
  await workspace.folder('Trip', photos(4));
  const page = await launch('Trip/IMG_3.jpg');
  await expectShown(page, 3);
  await press(page, 'ArrowLeft');
  await expectShown(page, 2);
  await press(page, 'Escape');
  await expect(page.getByText('4 pictures')).toBeVisible();
});

test('a reload keeps the item and the place', async ({ launch, workspace }) => {
  const page = await launch();
  await drop(page, await workspace.folder('mosses', mosses()));
  await expectShown(page, 2, 3);
  await press(page, 'End');
  await expectShown(page, 8);
  await page.reload();
  await expectShown(page, 8);
});

test('the next item in the folder is a key away, even past one that will not open', async ({
  launch,
  workspace,
}) => {
  await workspace.folder('.', {
    'v1.cbz': zip({ 'a.jpg': jpeg(1) }),
    'v2.cbz': '',
    'v10.cbz': zip({ 'a.jpg': jpeg(10) }),
  });
  const page = await launch('v1.cbz');
  await press(page, 'ControlOrMeta+ArrowRight');
  await expect(page.getByRole('alert')).toContainText('v2.cbz');
  await press(page, 'ControlOrMeta+ArrowRight');
  await expectShown(page, 10);
});

test('a warning is shown, and the book opens all the same', async ({ launch, workspace }) => {
  const page = await launch(
    await workspace.folder('mosses', { ...mosses(), 'mosses_meta.xml': '<metadata><ti' }),
  );
  await expect(page.getByRole('alert')).toContainText('mosses_meta.xml: the XML is damaged');
  await expectShown(page, 2, 3);
});

test('? lists the keys, which rest while it is open', async ({ launch, workspace }) => {
  const page = await launch(await workspace.file('a.cbz', zip(photos(3))));
  await press(page, '?');
  await expect(page.getByRole('dialog')).toContainText(/Two pages\s*D/);
  await press(page, 'End', 'Escape');
  await expect(page.getByRole('dialog')).toHaveCount(0);
  await expectShown(page, 1);
});

test('an item that is slow to list shows its first page meanwhile', async ({
  launch,
  workspace,
}) => {
  const page = await launch();
  const url = `data:image/jpeg;base64,${(await jpeg(4)).toString('base64')}`;
  const listed = Promise.withResolvers();
  await page.route('**/items.open', (route) => listed.promise.then(() => route.continue()));
  await page.route('**/items.preview', (route) => route.fulfill({ json: { value: url } }));
  await drop(page, await workspace.file('a.zip', zip({ '1.jpg': jpeg(1) })));
  await expectColour(page.locator('.opening-preview'), 4);
  listed.resolve();
  await expect(page.locator('.opening-preview')).toBeHidden();
  await expectColour(page.locator('.tile'), 1);
});
