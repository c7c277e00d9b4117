import { expect } from '@playwright/test';
import { test } from '../support/browser-test.ts';
import { zip } from '../support/files.ts';
import { photos } from '../support/items.ts';
import { button, press } from '../support/screen.ts';

/** A busy window takes the keys that waited for it one after another, with no frame between. */
async function pressWhileBusy(page, ...keys) {
  await Promise.all([
    page.evaluate(() => {
      const until = performance.now() + 200;
      while (performance.now() < until);
    }),
    ...keys.map((key) => page.keyboard.down(key)),
    ...keys.map((key) => page.keyboard.up(key)),
  ]);
  await page.evaluate(
    () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
  );
}

test('a key that comes just after a dialog has closed is not lost', async ({
  launch,
  workspace,
}) => {
  const page = await launch(await workspace.file('a.zip', zip(photos(2))));
  const goTo = page.getByRole('textbox', { name: 'Go to page' });
  await expect(page.locator('img[data-decoded=true]')).toHaveCount(2);
  await button(page, 'Details').focus();

  await press(page, 'g');
  await goTo.fill('1');
  await pressWhileBusy(page, 'Escape', 'g');
  await expect(goTo).toHaveValue('');

  await press(page, 'Escape', '?');
  await expect(page.locator('.help-sheet')).toBeVisible();
  await pressWhileBusy(page, 'Escape', 'ControlOrMeta', ',');
  await expect(page.getByLabel('Time on each picture')).toBeVisible();

  await press(page, 'Escape');
  await expect(page.getByRole('dialog')).toBeHidden();
  await expect(button(page, 'Details')).toBeFocused();
});
