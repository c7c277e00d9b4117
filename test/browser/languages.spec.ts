import { expect } from '@playwright/test';
import german from '../../src/shared/strings/de/index.ts';
import japanese from '../../src/shared/strings/ja/index.ts';
import { test } from '../support/browser-test.ts';
import { zip } from '../support/files.ts';
import { photos } from '../support/items.ts';
import { photoAt } from '../support/pictures.ts';
import { button, press } from '../support/screen.ts';

test.use({ locale: 'de-AT' });

test('the window follows the system, and Settings changes the language at once and for good', async ({
  launch,
  page,
  workspace,
}) => {
  const album = await workspace.file('a.zip', zip(photos(3)));
  const fetched = [];
  page.on('response', (response) => {
    if (response.url().endsWith('.js')) fetched.push(response.text().catch(() => ''));
  });
  await launch(album);
  await expect(button(page, german.grid.slideshow)).toBeVisible();
  await expect(page.getByText(german.item.pictures(3))).toBeVisible();

  await press(page, 'ControlOrMeta+,');
  const choice = page.getByRole('combobox', { name: german.settings.language });
  await expect(choice).toBeVisible();
  const scripts = (await Promise.all(fetched)).join('');
  expect(scripts).toContain(german.shelf.markUnread);
  expect(scripts).not.toContain(japanese.shelf.markUnread);

  await choice.selectOption('日本語');
  await expect(page.getByRole('heading', { name: japanese.settings.appearance })).toBeVisible();
  await expect(page.locator('html')).toHaveAttribute('lang', 'ja');
  await press(page, 'Escape');
  await expect(page.getByText(japanese.item.pictures(3))).toBeVisible();

  await launch(album);
  await expect(button(page, japanese.grid.slideshow)).toBeVisible();
});

test("a failure's cause is translated, and the file's name is not", async ({
  launch,
  workspace,
}) => {
  const page = await launch(await workspace.file('it is damaged.zip', Buffer.alloc(0)));
  await expect(page.getByRole('alert')).toContainText(
    `it is damaged.zip: ${german.causes.emptyFile}`,
  );
});

test("a visitor gets their browser's language", async ({ launch, workspace }) => {
  await workspace.folder('served/Sea', photos(2));
  const page = await launch('serve', 'served');
  await expect(page.getByLabel(german.shelf.search.label)).toBeVisible();
});

test('long words are not clipped in a narrow window', async ({ launch, page, workspace }) => {
  const expectWhole = (selector) =>
    expect
      .poll(() =>
        page.locator(selector).evaluate((box) => {
          const { left, right } = box.getBoundingClientRect();
          return box.scrollWidth <= box.clientWidth && left >= 0 && right <= innerWidth;
        }),
      )
      .toBe(true);
  await page.setViewportSize({ width: 360, height: 640 });
  await launch();
  await expectWhole('.welcome');
  const photo = photoAt(1, 48.14, 11.58, '2019:09:26 09:00:00');
  await launch(await workspace.file('a.zip', zip({ 'IMG_1.jpg': photo })));
  await button(page, german.reader.more).click();
  await expectWhole('.menu:popover-open');
  await button(page, german.grid.sorts.taken).click();
  await expect(page.locator('.grid h2')).toContainText('26. September 2019, ');
  await expectWhole('.grid h2 bdi');
  await button(page, german.reader.more).click();
  await page.getByRole('menuitem', { name: german.commands.settings }).click();
  await expectWhole('.settings-scroller');
});
