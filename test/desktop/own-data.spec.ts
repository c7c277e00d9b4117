import { once } from 'node:events';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect } from '@playwright/test';
import { fallbackFolder } from '../../src/main/containers/fallback-folder.ts';
import german from '../../src/shared/strings/de/index.ts';
import { test } from '../support/desktop-test.ts';
import { filesHolding } from '../support/faults.ts';
import { zip } from '../support/files.ts';
import { photos } from '../support/items.ts';
import { button, expectShown, press } from '../support/screen.ts';

test("erasing from the shelf leaves no trace in any file, Electron's included", async ({
  start,
  workspace,
}) => {
  const comic = await workspace.file('Zanzibar/Zanzibar.cbz', zip(photos(4, 400, 600)));
  const { page, answerDialog, clickMenu } = await start();
  await answerDialog(comic);
  await clickMenu('Open file…');
  await expectShown(page, 1);
  await press(page, 'Escape');
  expect(filesHolding(workspace.home, 'Zanzibar')).toContainEqual(
    expect.stringContaining('desktop.json'),
  );

  await page.locator('.shelf-tile').click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Erase from Zipleaf…' }).click();
  await button(page, 'Erase').click();
  await expect(page.locator('.shelf-tile')).toHaveCount(0);
  await start();
  expect(filesHolding(workspace.home, 'Zanzibar')).toEqual([]);
});

test('an import applies its settings at once, and lists the paths that are missing', async ({
  start,
  workspace,
}) => {
  const folders = Array.from({ length: 300 }, (_, at) =>
    workspace.path(`old drive/Comics/Series ${at}`),
  );
  const settings = { language: 'de', theme: 'light', keys: { settings: ['Mod+J'] }, delay: 30 };
  const exported = { format: 'zipleaf-shelf', version: 1, folders, settings, items: [] };
  const { page, menuItem } = await start();
  await press(page, 'ControlOrMeta+,');
  await page.getByLabel('Time on each picture').selectOption('10 s');
  await page
    .locator('dialog input[type=file]')
    .setInputFiles(await workspace.file('all.json', JSON.stringify(exported)));

  await expect(page.getByRole('dialog', { name: 'Einstellungen' })).toBeVisible();
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'light');
  await expect(page.locator('dialog select').nth(1)).toHaveValue('10');
  await expect.poll(() => menuItem(german.commands.settings)).toMatchObject({ key: 'CmdOrCtrl+J' });
  await expect(page.getByRole('alert')).toContainText('300');
  await expect(page.getByRole('dialog').getByRole('listitem')).toHaveText(folders);
  await expect(page.getByRole('listitem').first()).toBeInViewport();
});

test("the Edit menu has one Undo: a field's own, or that of the last act", async ({
  start,
  workspace,
}) => {
  const { app, page } = await start(await workspace.file('a.cbz', zip(photos(4, 400, 600))));
  const shownUndo = (clicks = false) =>
    app.evaluate(({ Menu }, clicks) => {
      const items = ['undo', 'role:undo'].map((id) =>
        Menu.getApplicationMenu().getMenuItemById(id),
      );
      const shown = items.filter(({ visible }) => visible);
      if (clicks) shown[0].click();
      return shown.map(({ id }) => id);
    }, clicks);
  const note = page.getByRole('textbox');
  await expectShown(page, 1);
  await press(page, 'b', 'ControlOrMeta+b');
  await note.fill('heron');
  await page
    .locator('.bookmark')
    .getByRole('button', { name: /^Remove/ })
    .click();
  await expect.poll(shownUndo).toEqual(['undo']);
  await shownUndo(true);
  await expect(note).toHaveValue('heron');

  await note.fill('');
  await note.blur();
  await expect.poll(shownUndo).toEqual(['undo']);
  await note.focus();
  await expect.poll(shownUndo).toEqual(['role:undo']);
});

test('with nowhere to save, quitting asks first, and offers the export', async ({
  start,
  workspace,
  env,
}) => {
  // The temporary folder is the workspace, with a file in the way there too.
  Object.assign(env, { TMPDIR: workspace.root, TEMP: workspace.root });
  env.ZIPLEAF_HOME = join(await workspace.file('blocked', ''), 'home');
  writeFileSync(join(workspace.root, basename(fallbackFolder(env.ZIPLEAF_HOME))), '');
  const { app, page, answerDialog, recorded } = await start(
    await workspace.file('a.cbz', zip(photos(4, 400, 600))),
  );
  await expectShown(page, 1);
  await expect(page.getByText('Your changes cannot be saved')).toBeVisible();
  await press(page, 'b', 'ControlOrMeta+b');
  await page.getByRole('textbox').fill('heron');
  await page.getByRole('textbox').blur();

  await answerDialog(1);
  await Promise.all([app.waitForEvent('window'), app.evaluate(({ app }) => app.quit())]);
  expect(await recorded('dialogs')).toMatchObject([{ message: 'Your changes cannot be saved' }]);

  const file = workspace.path('rescued.json');
  for (const answer of [0, file]) await answerDialog(answer);
  const [[status]] = await Promise.all([
    once(app.process(), 'exit'),
    app.evaluate(({ app }) => void setTimeout(() => app.quit())),
  ]);
  expect([status, readFileSync(file, 'utf8')]).toEqual([0, expect.stringContaining('heron')]);
  if (process.platform !== 'win32') expect(statSync(file).mode & 0o077).toBe(0);
});
