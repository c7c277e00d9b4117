import { AxeBuilder } from '@axe-core/playwright';
import { expect } from '@playwright/test';
import { test } from '../support/browser-test.ts';
import { zip } from '../support/files.ts';
import { photos } from '../support/items.ts';
import { button, expectShown, press, title } from '../support/screen.ts';

const comic = (workspace, name = 'a', pages = 5) =>
  workspace.file(`comics/${name}.cbz`, zip(photos(pages, 400, 600)));
const snackbar = (page) => page.locator('.snackbar');
const note = (page) => page.getByRole('textbox');
const bin = (page) => page.locator('.bookmark').getByRole('button', { name: /^Remove/ });

async function writeNote(page, text) {
  await expectShown(page, 1);
  await press(page, 'b', 'ControlOrMeta+b');
  await note(page).fill(text);
  await note(page).blur();
}

for (const who of ['the owner', 'a visitor']) {
  test(`${who} undoes the bin and the clearing of a note, in turn`, async ({
    launch,
    workspace,
  }) => {
    const args = [...(who === 'a visitor' ? ['serve'] : []), await comic(workspace)];
    const page = await launch(...args);
    if (who === 'a visitor') await page.locator('.shelf-tile').click();
    await writeNote(page, 'heron');
    await expect(snackbar(page)).toBeHidden();
    await note(page).click();
    await bin(page).click();
    await expect(snackbar(page)).toContainText('Bookmark removed · Page 1');
    await press(page, 'ControlOrMeta+z');
    await expect(note(page)).toHaveValue('heron');

    await note(page).fill('');
    await bin(page).click();
    await expect(snackbar(page)).toContainText('Bookmark removed');
    await button(page, 'Undo').click();
    await expect(note(page)).toHaveValue('');
    await button(page, 'Dismiss').click();
    await press(page, 'ControlOrMeta+z');
    await expect(snackbar(page)).toHaveText('Undone: Note cleared · Page 1');
    await page.reload();
    await expectShown(page, 1);
    await press(page, 'ControlOrMeta+b');
    await expect(note(page)).toHaveValue('heron');
  });
}

test('a field keeps its own undo, and no undo destroys newer words', async ({
  launch,
  workspace,
}) => {
  const page = await launch(await comic(workspace));
  await writeNote(page, 'heron');
  await note(page).fill('egret');
  await note(page).blur();
  await button(page, 'Undo').click();
  await expect(note(page)).toHaveValue('heron');
  await button(page, 'Redo').click();
  await expect(note(page)).toHaveValue('egret');

  await bin(page).click();
  await expect(snackbar(page)).toContainText('Bookmark removed');
  await press(page, 'b');
  await note(page).pressSequentially('x');
  await press(page, 'ControlOrMeta+z');
  await expect(note(page)).toHaveValue('');
  await note(page).fill('stork');
  await button(page, 'Undo').click();
  await expect(note(page)).toHaveValue('egret\nstork');
});

test('a note that is typed and wiped out before its panel closes comes back', async ({
  launch,
  workspace,
}) => {
  const page = await launch(await comic(workspace));
  await expectShown(page, 1);
  await press(page, 'b', 'ControlOrMeta+b');
  await note(page).pressSequentially('heron');
  await press(page, 'ControlOrMeta+a', 'Delete');
  await page
    .getByRole('complementary')
    .getByRole('button', { name: /^Close/ })
    .click();
  await button(page, 'Undo').click();
  await press(page, 'ControlOrMeta+b');
  await expect(note(page)).toHaveValue('heron');
});

for (const others of [1, 9]) {
  test(`a bookmark comes back after ${others} other items were opened`, async ({
    launch,
    workspace,
  }) => {
    for (let at = 1; at <= others; at++) await comic(workspace, `b${at}`, 5 + at);
    const page = await launch(await comic(workspace));
    await writeNote(page, 'heron');
    await bin(page).click();
    await expect(snackbar(page)).toBeVisible();
    for (let at = 1; at <= others; at++) {
      await press(page, 'ControlOrMeta+ArrowRight');
      await expect(title(page)).toHaveText(`b${at}`);
    }
    await press(page, 'ControlOrMeta+z');
    await expect(snackbar(page)).toContainText('Undone');
    await launch(workspace.path('comics/a.cbz'));
    await expectShown(page, 1);
    await press(page, 'ControlOrMeta+b');
    await expect(note(page)).toHaveValue('heron');
  });
}

test('an undo that fails says so, and can be tried again', async ({ launch, workspace }) => {
  const page = await launch(await comic(workspace));
  await expectShown(page, 1);
  await press(page, 'b', 'b');
  await expect(snackbar(page)).toBeVisible();
  await page.route('**/calls/bookmarks.set', (route) => route.abort(), { times: 1 });
  await button(page, 'Undo').click();
  await expect(page.getByRole('alert')).toContainText('not saved');
  await expect(page.locator('.ribbon')).toHaveCount(0);
  await press(page, 'ControlOrMeta+z');
  await expect(page.locator('.ribbon')).toHaveCount(1);
});

test('taking a key and resetting all are undone inside the dialog', async ({ launch, page }) => {
  await page.emulateMedia({ reducedMotion: 'reduce' });
  await page.setViewportSize({ width: 360, height: 640 });
  await launch();
  await press(page, 'ControlOrMeta+,');
  await page.getByRole('radio', { name: 'Keys' }).check();
  await button(page, 'Change I for Details').click();
  await press(page, 'r', 'Enter');
  await expect(snackbar(page)).toContainText('Keys changed for “Details”');
  await button(page, 'Reset all').click();
  await button(page, 'Reset').click();
  await expect(snackbar(page)).toContainText('All keys reset');
  await expect(snackbar(page)).toBeInViewport({ ratio: 1 });
  const { violations } = await new AxeBuilder({ page })
    .include('.snackbar')
    .setLegacyMode()
    .analyze();
  expect(violations).toEqual([]);
  await button(page, 'Undo').click();
  await expect(button(page, 'Change R for Details')).toBeVisible();
  await press(page, 'ControlOrMeta+z');
  await expect(button(page, 'Change I for Details')).toBeVisible();
  await expect(button(page, 'Change R for Rotate')).toBeVisible();
});
