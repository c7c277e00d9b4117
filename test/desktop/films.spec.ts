import { readdirSync } from 'node:fs';
import { expect } from '@playwright/test';
import { test } from '../support/desktop-test.ts';
import { patched, zip } from '../support/files.ts';
import { film, googleMotionPhoto, lasting, withHeaderTime } from '../support/films.ts';
import { photos } from '../support/items.ts';
import { jpeg, numberOf, photoAt, pixelOf } from '../support/pictures.ts';
import { button, click, expectColour, expectShown, exportAs, press } from '../support/screen.ts';

const picture = (number) => jpeg(number, 600, 400);
const video = (page, property) =>
  page.locator('.stage video').evaluate((element, name) => element[name], property);

test('a film stands among the pictures, and plays upright from a deflated ZIP', async ({
  launch,
  workspace,
}) => {
  const files = {
    '1.jpg': picture(1),
    // Large enough to be streamed, with its index at its end.
    '2.mov': film([4, ...lasting(4, 5), ...lasting(480, 6)]),
    '3.jpg': picture(3),
    // Turned half way round, its halves change places.
    '4.mp4': film(lasting(2, [7, 8]), { rotation: 180, indexFirst: true }),
  };
  const page = await launch(await workspace.file('a.zip', zip(files)));
  await expect(page.locator('.item-title')).toContainText('2 pictures and 2 films');
  await expect(page.locator('.tile')).toHaveText(['', '8:04', '', '0:02']);
  await expectColour(button(page, '2.mov'), 4);
  await press(page, '/');
  await page.keyboard.type('mov');
  await expect(page.locator('.item-title')).toContainText(/1 of 4$/);
  await press(page, 'Escape');

  await button(page, '2.mov').click();
  await expect.poll(() => video(page, 'paused')).toBe(false);
  await press(page, 'Space');
  await page.getByRole('slider', { name: 'Position in the film' }).fill('2');
  await expectShown(page, 5);
  await page.evaluate(() => document.activeElement.blur());
  await press(page, 'Shift+ArrowRight', 'ArrowDown');
  await expectShown(page, 6);
  expect([await video(page, 'paused'), await video(page, 'volume')]).toEqual([true, 0.9]);
  expect(await video(page, 'webkitAudioDecodedByteCount')).toBeGreaterThan(0);

  await press(page, 'ArrowRight');
  await expectShown(page, 3);
  await expect(page.locator('video')).toHaveCount(0);
  await press(page, 'ArrowRight');
  await expect(page.locator('video[data-ready=true]')).toHaveCount(1);
  await expectShown(page, 8, 7);
});

test('a slideshow plays a film to its end, unless films are left out', async ({
  launch,
  workspace,
}) => {
  const files = { '1.jpg': picture(1), '2.mp4': film(lasting(1, 2)), '3.jpg': picture(3) };
  const page = await launch(await workspace.folder('a', files), '--slideshow', '--delay', '3600');
  await expectShown(page, 1);
  await press(page, 'ArrowRight');
  await expectShown(page, 3);

  await press(page, 'Home', 'ControlOrMeta+,');
  await page.getByLabel('Play films').click();
  await press(page, 'Escape');
  await expectShown(page, 1);
  await press(page, 'ArrowRight');
  await expect(page.getByText('3 of 3').first()).toBeAttached({ timeout: 500 });
});

test('a film that cannot be decoded says so, and makes no sound', async ({ start, workspace }) => {
  // No system has a decoder for this name, though its sound is fine.
  const unknown = patched(await film(lasting(2, 2)), 'avc1', 'zzzz');
  const { page } = await start(await workspace.folder('a', { 'a.mp4': unknown }));
  await button(page, 'a.mp4').click();
  await expect(page.locator('.film-failure')).toContainText('cannot decode');
  await expect(button(page, 'Open in its own program')).toBeVisible();
  expect([await video(page, 'paused'), await video(page, 'currentTime')]).toEqual([true, 0]);
});

test('a Live Photo and a motion photo move when asked, and both halves are saved', async ({
  start,
  workspace,
}) => {
  const files = {
    ...{
      '1.jpg': picture(1),
      '1.mov': film(lasting(3, 4)).then((bytes) => withHeaderTime(bytes, 0)),
    },
    '2.jpg': googleMotionPhoto(2, lasting(3, 5)),
  };
  const { page, answerDialog } = await start(await workspace.file('a.zip', zip(files)));
  await expect(page.locator('.tile').getByTitle('Live')).toHaveCount(2);
  await expect(page.locator('.tile')).toHaveCount(2);
  await button(page, '1.jpg').click();
  await expectShown(page, 1);
  await click(page, 'Live');
  await expectShown(page, 4);
  await expectShown(page, 1);

  await answerDialog(await workspace.folder('saved', {}));
  await exportAs(page);
  await expect.poll(() => readdirSync(workspace.path('saved'))).toEqual(['1.jpg', '1.mov']);

  await press(page, 'ArrowRight');
  await expectShown(page, 2);
  await press(page, 'y');
  await expectShown(page, 5);
});

test("a mirrored film is mirrored in the grid, and is not taken for an older picture's", async ({
  launch,
  workspace,
}) => {
  const files = {
    'a.jpg': photoAt(1, 57.63, 18.29),
    'a.mp4': film(lasting(1, [7, 8]), { flip: true }),
  };
  const page = await launch(await workspace.file('a.zip', zip(files)));
  await expect(page.locator('.tile')).toHaveText(['', '0:01']);
  await expect
    .poll(async () => numberOf(await pixelOf(await button(page, 'a.mp4').screenshot(), 0.2, 0.5)))
    .toBe(8);
  await button(page, 'a.mp4').click();
  await expect(page.locator('video[data-ready=true]')).toHaveCount(1);
  await expectShown(page, 8, 7);
});

test('a poster waits for a frame that comes late', async ({ launch, workspace }) => {
  // The film is far enough down not to be drawn at first.
  const page = await launch(
    await workspace.folder('a', { ...photos(150, 60, 40), 'z.mp4': film([4]) }),
  );
  await page.evaluate(() => {
    const { prototype } = CanvasRenderingContext2D;
    const { drawImage } = prototype;
    prototype.drawImage = () => {
      prototype.drawImage = drawImage;
      window.wasLate = true;
    };
  });
  await press(page, '/');
  await page.keyboard.type('mp4');
  await expectColour(button(page, 'z.mp4'), 4);
  expect(await page.evaluate(() => window.wasLate)).toBe(true);
});
