/** What Zipleaf is for, by keyboard and by mouse. Every kind of window must pass these. */
import { expect } from '@playwright/test';
import { zip } from './files.ts';
import { mosses, photos } from './items.ts';
import {
  button,
  click,
  clickAt,
  drop,
  expectColour,
  expectShown,
  pagesShown,
  press,
} from './screen.ts';

async function openZip(launch, workspace) {
  const page = await launch(await workspace.file('Summer.zip', zip(photos(11))));
  await expect(page.getByRole('heading', { name: 'Summer' })).toBeVisible();
  await expect(page.getByText('11 pictures')).toBeVisible();
  await expectColour(button(page, 'IMG_2.jpg'), 2);
  return page;
}

async function dropFolder(launch, workspace) {
  const page = await launch();
  await expect(button(page, 'Open folder')).toBeVisible();
  const { 'IMG_4.jpg': last, ...first } = photos(4);
  await drop(
    page,
    await workspace.folder('Trip', { ...first, 'later/IMG_4.jpg': last, 'notes.txt': '' }),
  );
  await expect(page.getByText('4 pictures')).toBeVisible();
  return page;
}

async function openBook(launch, workspace) {
  const page = await launch(await workspace.folder('mosses', mosses()));
  await expectShown(page, 2, 3);
  await expect(page).toHaveTitle('Mosses & liverworts');
  return page;
}

async function expectToPlayOnFrom(page, number) {
  const seen = new Set([number]);
  const look = async () => (await pagesShown(page)).reduce((all, each) => all.add(each), seen).size;
  await expect.poll(look, { intervals: [30], timeout: 30_000 }).toBeGreaterThanOrEqual(4);
  await expectShown(page, number);
}

export function testTheThreeUses(test) {
  test('browse a ZIP of photos, by keyboard', async ({ launch, workspace }) => {
    const page = await openZip(launch, workspace);
    await press(page, 'ArrowRight', 'Enter');
    await expectShown(page, 2);
    await press(page, 'ArrowRight', 'l', 'PageDown', 'h');
    await expectShown(page, 4);
    await press(page, 'End');
    await expectShown(page, 11);
    await press(page, 'Escape');
    await expect(button(page, 'IMG_11.jpg')).toBeFocused();
    await expectColour(button(page, 'IMG_11.jpg'), 11);
  });

  test('browse a ZIP of photos, by mouse', async ({ launch, workspace }) => {
    const page = await openZip(launch, workspace);
    await button(page, 'IMG_3.jpg').click();
    await expectShown(page, 3);
    await clickAt(page, 0.9);
    await expectShown(page, 4);
    await click(page, 'Turn left');
    await expectShown(page, 3);
    await click(page, 'Back');
    await click(page, 'Back');
    await expect(page.getByRole('button', { name: /^Summer/ })).toBeVisible();
  });

  test('drop a folder and watch a slideshow, by keyboard', async ({ launch, workspace }) => {
    const page = await dropFolder(launch, workspace);
    await press(page, 'Space', 'Space', 'Home');
    await expectShown(page, 1);
    await press(page, 'ArrowLeft');
    await expectShown(page, 4);
    await press(page, 'k', '-', 'k', 'k', 'Space');
    await expect(page.getByRole('group', { name: 'Slideshow' })).toContainText('1 s');
    await expectToPlayOnFrom(page, 4);
    await press(page, 'Escape');
    await expect(page.getByText('4 pictures')).toBeVisible();
  });

  test('drop a folder and watch a slideshow, by mouse', async ({ launch, workspace }) => {
    const page = await dropFolder(launch, workspace);
    await click(page, 'Slideshow');
    await click(page, 'Pause');
    await expectShown(page, 1);
    await click(page, 'Turn right');
    await click(page, 'Next');
    await expectShown(page, 3);
    for (let count = 0; count < 4; count++) await click(page, 'Shorter delay');
    await click(page, 'Play');
    await expectToPlayOnFrom(page, 3);
    await click(page, 'End the slideshow');
    await expect(page.getByText('4 pictures')).toBeVisible();
  });

  test('read a scanned book two pages at a time, by keyboard', async ({ launch, workspace }) => {
    const page = await openBook(launch, workspace);
    await press(page, 'ArrowRight');
    await expectShown(page, 4, 5);
    await expect(button(page, 'Go to page')).toContainText('pp. ii–1');
    await press(page, 'Home');
    await expectShown(page, 1);
    await press(page, 'g', '3', 'Enter');
    await expectShown(page, 6, 7);
    await expectShown(await launch(workspace.path('mosses')), 6, 7);
  });

  test('read a scanned book two pages at a time, by mouse', async ({ launch, workspace }) => {
    const page = await openBook(launch, workspace);
    await clickAt(page, 0.85);
    await expectShown(page, 4, 5);
    await clickAt(page, 0.15);
    await expectShown(page, 2, 3);

    const track = await page.getByRole('slider', { name: 'Page' }).boundingBox();
    await page.mouse.move(track.x + 20, track.y + 10);
    await page.mouse.down();
    await page.mouse.move(track.x + track.width, track.y + 10, { steps: 4 });
    await expectColour(page.locator('.scrubber-preview'), 8);
    await page.mouse.up();
    await expectShown(page, 8);
  });
}
