import { AxeBuilder } from '@axe-core/playwright';
import { expect } from '@playwright/test';
import { test } from '../support/browser-test.ts';
import { zip } from '../support/files.ts';
import { element, photos } from '../support/items.ts';
import { mossesWithText } from '../support/ocr.ts';
import { jpeg, withIptc } from '../support/pictures.ts';
import { expectShown, press } from '../support/screen.ts';
import { ownersParts, writeTakeout } from '../support/takeout.ts';

const MARKUP = '<img src=x onerror="document.title=1">';

/** Only contrast depends on the theme, so the other rules run once. */
async function expectAccessible(page, screen) {
  await page.mouse.move(300, 300, { steps: 2 });
  for (const colorScheme of ['light', 'dark']) {
    await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
    const axe = new AxeBuilder({ page }).setLegacyMode();
    const { violations } = await (
      colorScheme === 'dark' ? axe : axe.withRules('color-contrast')
    ).analyze();
    const serious = violations.filter(
      ({ impact }) => impact === 'serious' || impact === 'critical',
    );
    expect(
      serious.map(({ id, nodes }) => [id, nodes[0].html]),
      `${screen}, ${colorScheme}`,
    ).toEqual([]);
  }
}

test("a book's screens have no serious finding, and its text stands for its pages", async ({
  launch,
  workspace,
}) => {
  const page = await launch(await workspace.folder('mosses', mossesWithText()));
  await expectShown(page, 2, 3);
  for (const [screen, ...keys] of [
    ['search and text', 'e', '/', 'b', 'o', 'g', 'Enter'],
    ['details', 'Escape', 'i'],
    ['bookmarks, scrolling', 'e', 'v', 'b', 'ControlOrMeta+b'],
    ['the end, contents', 'v', 'u', 'End', 'ArrowRight'],
    ['the grid, help', 't', '?'],
  ]) {
    await press(page, ...keys);
    if (screen === 'details') await expect(page.getByRole('img', { name: /bog/i })).toBeVisible();
    await expectAccessible(page, screen);
  }
});

test('the screens of the photo library have no serious finding', async ({ launch, workspace }) => {
  const [part] = await writeTakeout(workspace, ownersParts());
  const page = await launch(part);
  await expect(page.locator('.tile')).toHaveCount(4);
  await press(page, 'Shift+Space');
  await expectAccessible(page, 'the timeline, with a selection');
  await press(page, 'Escape');
  await page.getByRole('button', { name: 'Places' }).click();
  await expect(page.locator('.card')).toHaveCount(1);
  await expectAccessible(page, 'the places');
});

test("an album's screens have no serious finding, and what its files say stays text", async ({
  launch,
  workspace,
}) => {
  const described = withIptc(await jpeg(1, 600, 400), [[120, `Caption ${MARKUP}`]]);
  await workspace.folder('.', {
    'a.zip': zip({ ...photos(2), [`0 ${MARKUP}.jpg`]: described }),
    'b.cbz': zip({
      [`${MARKUP}/1.jpg`]: jpeg(1),
      'z/2.jpg': jpeg(2),
      'ComicInfo.xml': element('ComicInfo', { Title: `<![CDATA[${MARKUP}]]>` }),
    }),
  });
  const page = await launch('a.zip', '--delay', '3600');
  await press(page, 'Shift+Space', '/', 'Enter');
  await page.getByRole('button', { name: 'More' }).press('Enter');
  await expectAccessible(page, 'the grid, with a filter, a selection and a menu');
  await press(page, 'Escape');
  await page.locator('.tile').first().press('Enter');
  await expect(page.getByRole('img', { name: `Caption ${MARKUP}` })).toBeVisible();
  await page.getByRole('button', { name: 'View' }).press('Enter');
  await expectAccessible(page, 'the view menu');
  await press(page, 'Escape');
  await page.getByRole('button', { name: 'Slideshow' }).press('Enter');
  await press(page, 'q');
  await expect(page.locator('.slideshow-caption')).toHaveText(`Caption ${MARKUP}`);
  await expectAccessible(page, 'the slideshow');
  await press(page, 'ArrowRight');
  await expect(page.getByRole('status').filter({ hasText: '2 of 3' })).toBeAttached();

  await press(page, 'ControlOrMeta+ArrowRight');
  await expect(page).toHaveTitle(MARKUP);
  await press(page, 'u');
  await expect(page.locator('.contents-row bdi')).toHaveText([MARKUP, 'z']);
  await press(page, 'Escape', 'Escape');
  await expect(page.locator('.shelf-tile-face strong').first()).toHaveText(MARKUP);
});
