import { expect } from '@playwright/test';
import { test } from '../support/browser-test.ts';
import { zip } from '../support/files.ts';
import { film } from '../support/films.ts';
import { photos } from '../support/items.ts';
import { quarters } from '../support/pictures.ts';
import { button, click, expectColour, expectShown, press } from '../support/screen.ts';

const comic = (workspace) => workspace.file('a.cbz', zip(photos(5, 400, 600)));
const expectMarked = (page, ...numbers) =>
  expect
    .poll(() =>
      page
        .locator('.ribbon')
        .evaluateAll((all) => all.map((one) => Number(one.parentElement.dataset.page))),
    )
    .toEqual(numbers);

test('each page of a spread has a bookmark of its own', async ({ launch, workspace }) => {
  const page = await launch(await comic(workspace));
  await expectShown(page, 1);
  await press(page, 'ArrowRight');
  await expectShown(page, 2, 3);
  await press(page, 'b');
  await expectMarked(page, 2);
  await page.mouse.move(600, 300, { steps: 2 });
  await press(page, 'b');
  await expectMarked(page, 2, 3);
  await button(page, 'Remove the bookmark on Page 2').click({ position: { x: 12, y: 70 } });
  await expectMarked(page, 3);
  await expectShown(page, 2, 3);
  await press(page, 'ControlOrMeta+b');
  await page.getByRole('complementary').getByRole('button', { name: 'Bookmark Page 2' }).click();
  await expectMarked(page, 2, 3);
});

test('the ribbon hangs upright from a turned page, and below the toolbar', async ({
  launch,
  workspace,
}) => {
  const page = await launch(await comic(workspace));
  await expectShown(page, 1);
  await press(page, 'ArrowRight');
  await expectShown(page, 2, 3);
  await press(page, 'b');
  const [ribbon, marked] = [page.locator('.ribbon'), page.locator('.page[data-page="2"]')];
  for (const degrees of [0, 90, 180, 270]) {
    await expect(page.locator('.spread[data-current=true]')).toHaveCSS(
      'rotate',
      degrees ? `${degrees}deg` : 'none',
    );
    await expect(ribbon).toBeVisible();
    const [own, under] = [await ribbon.boundingBox(), await marked.boundingBox()];
    expect(own.y).toBeCloseTo(under.y, -1);
    expect(own.y + own.height).toBeGreaterThan(56 + 30);
    expect(own.x + own.width).toBeCloseTo(under.x + 0.95 * under.width, -1);
    await press(page, 'r');
  }
});

test('the list shows photos and films as the viewer does, and leaves a slideshow alone', async ({
  launch,
  workspace,
}) => {
  const files = {
    ...photos(3),
    'IMG_1.jpg': (await quarters(600, 600)).jpeg().toBuffer(),
    'IMG_4.mp4': film([7]),
  };
  const page = await launch(await workspace.folder('a', files), '--delay', '3600');
  await expectColour(button(page, 'IMG_2.jpg'), 2);
  await press(page, 'r', 'ControlOrMeta+b');
  await button(page, 'Bookmark this page').click();
  await press(page, 'End', 'b');
  await expect(page.locator('.tile-ribbon')).toHaveCount(2);
  await click(page, 'More');
  await button(page, 'Z to A').click();

  const rows = page.locator('.bookmark > button:first-child');
  await expect(rows).toHaveText(['IMG_4.mp4 1 of 4', 'IMG_1.jpg 4 of 4']);
  await expectColour(rows.first().locator('img'), 7);
  const turned = await rows.last().locator('img').boundingBox();
  await expectColour(
    {
      boundingBox: () => ({ ...turned, width: turned.width / 2, height: turned.height / 2 }),
      page: () => page,
    },
    3,
  );
  await press(page, '/');
  await page.keyboard.type('jpg\n');
  await expect(rows).toHaveText(['IMG_4.mp4', 'IMG_1.jpg 3 of 3']);

  await press(page, 'Space');
  await expect(page.locator('.slideshow')).toBeVisible();
  await expect(rows).toHaveCount(0);
  await click(page, 'End the slideshow');
  await expect(rows).toHaveCount(2);
});

test('with the engine stopped, nothing looks saved', async ({ launch, workspace }) => {
  const page = await launch(await comic(workspace));
  await expectShown(page, 1);
  await press(page, 'b', 'ControlOrMeta+b');
  await expect(page.getByText('Bookmarked · Page 1')).toBeVisible();
  await launch.kill();
  const expectTold = async () => {
    await expect(page.getByRole('alert')).toContainText('Your change was not saved');
    await button(page, 'Dismiss').click();
  };

  await press(page, 'r');
  await expectTold();
  await expect(page.locator('.spread[data-current=true]')).toHaveCSS('rotate', 'none');
  await press(page, 'b');
  await expectTold();
  await expectMarked(page, 1);
  await page.getByRole('textbox').fill('heron');
  await expectTold();
  await expect(page.locator('.bookmark')).toContainText('not saved');
  await expect(page.getByRole('textbox')).toHaveValue('heron');
  await click(page, 'View');
  await button(page, 'Night').click();
  await expect(page.getByRole('alert')).toContainText('Your change was not saved');
  await expect(button(page, 'Plain')).toBeChecked();
});

test('a change that the engine does not answer is said not to be saved yet', async ({
  launch,
  workspace,
  page,
}) => {
  await page.clock.install();
  await launch(await comic(workspace));
  await expectShown(page, 1);
  const held = Promise.withResolvers();
  await page.route('**/calls/bookmarks.set', (route) => held.resolve(route));
  await press(page, 'b');
  const route = await held.promise;
  await page.clock.fastForward(8000);
  await expect(page.getByRole('alert')).toContainText('has not been saved yet');
  await route.continue();
  await expect(page.getByRole('alert')).toBeHidden();
});
