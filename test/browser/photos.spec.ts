import { expect } from '@playwright/test';
import { test } from '../support/browser-test.ts';
import { zip } from '../support/files.ts';
import { film, withHeaderTime } from '../support/films.ts';
import { photos } from '../support/items.ts';
import { flat, jpeg, photoAt, withIptc } from '../support/pictures.ts';
import { button, click, expectShown, press } from '../support/screen.ts';

async function photo(number, day, caption) {
  const exif = { IFD2: { DateTimeOriginal: `2019:07:0${day} 10:0${number}:00` } };
  return withIptc(await flat(number, 600, 400).withExif(exif).jpeg().toBuffer(), [[120, caption]]);
}

const tiles = (page) =>
  page.locator('.tile').evaluateAll((all) => all.map((tile) => Number(tile.dataset.page)));

test('photos are sorted, filtered and selected, and the reader and the show follow', async ({
  launch,
  workspace,
}) => {
  const files = {
    ...photos(5),
    'IMG_1.jpg': photo(1, 2, 'A heron'),
    'IMG_3.jpg': photo(3, 1, 'An egret'),
    'IMG_4.jpg': photo(4, 1, 'Two <i>herons</i>'),
  };
  const page = await launch(await workspace.file('a.zip', zip(files)), '--delay', '3600');
  await click(page, 'More');
  await button(page, 'Sort by date taken').click();
  await expect.poll(() => tiles(page)).toEqual([3, 4, 1, 2, 5]);
  await expect(page.locator('.grid h2 bdi')).toHaveText([/1 July 2019/, /2 July 2019/, 'No date']);

  await press(page, '/');
  await page.keyboard.type('HERON\n');
  await expect.poll(() => tiles(page)).toEqual([4, 1]);
  await button(page, 'IMG_4.jpg').click();
  await expectShown(page, 4);
  await press(page, 'ArrowRight');
  await expectShown(page, 1);
  await expect(button(page, 'Go to page')).toHaveText('2 of 2');
  await press(page, 'Escape', 'Escape');
  await expect.poll(() => tiles(page)).toEqual([3, 4, 1, 2, 5]);

  await button(page, 'IMG_5.jpg').click({ modifiers: ['ControlOrMeta'] });
  await button(page, 'IMG_3.jpg').click();
  await press(page, 'Shift+ArrowRight');
  await expect(page.getByRole('group', { name: 'Selection' })).toContainText('3 selected');
  await press(page, 'Space', 'q');
  await expect(page.locator('.slideshow-caption')).toHaveText('Two <i>herons</i>1 July 2019');
  for (const number of [5, 3, 4]) {
    await press(page, 'ArrowRight');
    await expectShown(page, number);
  }
});

test('one slideshow runs over several items', async ({ launch, workspace }) => {
  await workspace.folder('.', { 'a.zip': zip(photos(1)), 'b/x.jpg': photo(7, 1, '') });
  const page = await launch('a.zip', 'b', '--slideshow', '--delay', '3600');
  for (const number of [1, 7, 1]) {
    await expectShown(page, number);
    await press(page, 'ArrowRight');
  }
});

test('a position is named in headings and Details, and mapped', async ({ launch, workspace }) => {
  const files = {
    'IMG_1.jpg': photoAt(1, 57.63, 18.29),
    'IMG_2.jpg': photo(2, 1, ''),
    'IMG_3.jpg': photoAt(3, 55.6, 13, '2019:07:02 09:00:00'),
  };
  const page = await launch(await workspace.file('a.zip', zip(files)));
  await click(page, 'More');
  await button(page, 'Sort by date taken').click();
  await expect(page.locator('.grid h2 bdi')).toHaveText([/2019, Visby$/, /2019$/, /2019, Malmö$/]);
  await press(page, '/');
  await page.keyboard.type('malmo\n');
  await expect.poll(() => tiles(page)).toEqual([3]);

  await click(page, 'Details');
  await expect(page.locator('.facts')).toContainText('Malmö, Sweden');
  // There is land to the north-east of Malmö, and the Baltic to the south.
  const isLand = (x, y) =>
    page.locator('.place-map path').evaluate((path, at) => path.isPointInFill(at), { x, y });
  expect([await isLand(10, -15), await isLand(5, 9)]).toEqual([true, false]);
});

test('the filter shows matches as they come, and says that it is still looking', async ({
  launch,
  workspace,
  page,
}) => {
  const files = {
    ...photos(50, 60, 40),
    'IMG_2.jpg': photo(2, 1, 'heron'),
    'IMG_50.jpg': photo(3, 1, 'heron'),
  };
  const [first, rest] = [Promise.withResolvers(), Promise.withResolvers()];
  await page.route('**/calls/pages.facts', async (route) => {
    await (route.request().postDataJSON().indexes[0] === 0 ? first : rest).promise;
    await route.continue();
  });
  await launch(await workspace.file('a.zip', zip(files)));
  await press(page, '/');
  await page.keyboard.type('heron');
  await expect(page.locator('.grid-empty')).toHaveText('Still looking…');
  first.resolve();
  await expect.poll(() => tiles(page)).toEqual([2]);
  await expect(page.getByText('Still looking…')).toBeVisible();
  rest.resolve();
  await expect.poll(() => tiles(page)).toEqual([2, 50]);
  await expect(page.getByText('Still looking…')).toBeHidden();
});

test('times in UTC are local in the headings, Details, the filter and captions', async ({
  launch,
  workspace,
}) => {
  const seconds = (time) => Date.parse(`2019-07-${time}Z`) / 1000;
  const shot = (number, time, more?) =>
    flat(number, 300, 200)
      .withExif({ IFD2: { DateTimeOriginal: `2019:07:01 ${time}:00`, ...more } })
      .jpeg()
      .toBuffer();
  const sidecar = (time, more?) =>
    JSON.stringify({ photoTakenTime: { timestamp: String(seconds(time)) }, ...more });
  const files = {
    '1.jpg': shot(1, '13:00'),
    '2.jpg': jpeg(2, 300, 200),
    '2.jpg.json': sidecar('02T01:30', { geoData: { latitude: 34.05, longitude: -118.24 } }),
    '3.jpg': shot(3, '19:00'),
    '4.jpg': jpeg(4, 300, 200),
    '4.jpg.json': sidecar('02T03:15'),
    '5.jpg': shot(5, '21:00'),
    '6.mp4': withHeaderTime(await film([6]), seconds('01T17:00') + 2_082_844_800),
  };
  const page = await launch(await workspace.file('a.zip', zip(files)), '--delay', '3600');
  await button(page, '4.jpg').click();
  await press(page, 'i');
  await expect(page.locator('.facts')).toHaveText(/1 July 2019 at 20:15$/);
  await press(page, 'Escape', 'Space', 'q');
  await expect(page.locator('.slideshow-caption')).toHaveText('1 July 2019');
  await click(page, 'End the slideshow');
  await click(page, 'Back');
  await click(page, 'More');
  await button(page, 'Sort by date taken').click();
  await expect.poll(() => tiles(page)).toEqual([6, 1, 2, 3, 4, 5]);
  await expect(page.locator('.grid h2 bdi')).toHaveText([/1 July 2019, Los Angeles/]);
  await press(page, '/');
  await page.keyboard.type('2019-07-02');
  await expect(page.getByText('No picture matches')).toBeVisible();
});

test('sorting by date leaves the first heading in view', async ({ launch, workspace }) => {
  const files = { ...photos(60), 'IMG_1.jpg': photo(1, 2, '') };
  const page = await launch(await workspace.file('a.zip', zip(files)));
  await click(page, 'More');
  await button(page, 'Sort by date taken').click();
  await expect(page.locator('.grid h2').first()).toBeInViewport({ ratio: 0.9 });
});

test('the last of a few filtered photos is not the end of the album', async ({
  launch,
  workspace,
}) => {
  const album = await workspace.file('a.zip', zip(photos(3)));
  const page = await launch(album);
  await press(page, '/');
  await page.keyboard.type('IMG_2');
  await expect.poll(() => tiles(page)).toEqual([2]);
  await button(page, 'IMG_2.jpg').click();
  await expectShown(page, 2);

  await launch();
  await expect(page.locator('.shelf-tile')).toContainText('3 pictures');
  await expect(page.locator('.reading-status')).toHaveCount(0);
});
