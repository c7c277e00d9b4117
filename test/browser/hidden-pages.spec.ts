import { expect } from '@playwright/test';
import { test } from '../support/browser-test.ts';
import { unzipped, zip } from '../support/files.ts';
import { element, photos } from '../support/items.ts';
import { jpeg } from '../support/pictures.ts';
import { button, click, expectColour, expectShown, exportAs, press } from '../support/screen.ts';

const Pages = `<Page Image="0" Type="Deleted"/><Page Image="2" DoublePage="true"/>
  <Page Image="4" Type="Deleted"/><Page Image="6" Type="FrontCover"/>`;
const comic = () =>
  zip({ ...photos(7, 400, 600), 'ComicInfo.xml': element('ComicInfo', { Pages }) });

async function toggle(page, name) {
  await click(page, 'More');
  await button(page, name).click();
}

test('deleted pages are left out until asked for, and a double page stands alone', async ({
  launch,
  workspace,
}) => {
  const page = await launch(await workspace.file('a.cbz', comic()));
  await expectShown(page, 2);
  await press(page, 'PageDown');
  await expectShown(page, 3);
  await press(page, 'PageDown');
  await expectShown(page, 4, 6);

  await toggle(page, 'Show deleted pages');
  await expectShown(page, 4, 5);
  await press(page, 'Home', 'b');
  await expectShown(page, 1);
  await toggle(page, 'Show deleted pages');
  await expectShown(page, 2);
  await press(page, 'ControlOrMeta+b');
  await button(page, 'Deleted page').click();
  await expectShown(page, 1);
});

test("a visitor sees a comic's front cover, and not its deleted pages", async ({
  launch,
  workspace,
}) => {
  const page = await launch(
    'serve',
    await workspace.folder('all', { 'a.cbz': comic(), 'b.zip': zip(photos(1)) }),
  );
  const cover = page.locator('.cover[data-kind=comic] img');
  await expectColour(cover, 7);
  await cover.click();
  await expectShown(page, 2);
});

test('a RAW file and its JPEG are one picture', async ({ launch, workspace }) => {
  await workspace.folder('roll', {
    '1.jpg': jpeg(1),
    '2.jpg': jpeg(2),
    '2.nef': jpeg(9),
    '3.jpg': jpeg(3),
  });
  const page = await launch('roll/2.nef');
  await expectShown(page, 2);
  await toggle(page, 'Show RAW files separately');
  await press(page, 'PageDown');
  await expectShown(page, 9);
  await press(page, 'b');

  await launch('roll');
  await expect(page.locator('.tile')).toHaveText(['', 'RAW', '']);
  await expect(page.locator('.item-title p')).toHaveText('3 pictures');
  await expect(button(page, '2.jpg')).toHaveAttribute('aria-current', 'true');
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    exportAs(page, 'This picture', 'ZIP'),
  ]);
  expect(Object.keys(await unzipped(await download.path()))).toEqual(['2.jpg', '2.nef']);

  await press(page, 'Enter', 'Home', 'ControlOrMeta+b');
  await button(page, '2.nef 2 of 3').click();
  await expectShown(page, 2);
  await expect(page.locator('.ribbon')).toBeVisible();
});
