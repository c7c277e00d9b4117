import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { test } from '../support/desktop-test.ts';
import { zip } from '../support/files.ts';
import { photos } from '../support/items.ts';
import { button, expectShown, press } from '../support/screen.ts';

function filesHolding(folder, word) {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .filter((path) =>
      ['utf8', 'utf16le'].some((encoding) => readFileSync(path).includes(word, 0, encoding)),
    );
}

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
