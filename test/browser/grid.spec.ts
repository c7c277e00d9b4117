import { expect } from '@playwright/test';
import { test } from '../support/browser-test.ts';
import { zip } from '../support/files.ts';
import { photos } from '../support/items.ts';
import { flat, jpeg, withIptc } from '../support/pictures.ts';
import { button, click, expectColour, expectShown, press } from '../support/screen.ts';

test('a large album keeps few tiles, fills in as it scrolls, and reopens where it was', async ({
  launch,
  workspace,
}) => {
  const pictures = await Promise.all([1, 2, 3, 4, 5].map((number) => jpeg(number, 90, 60)));
  const files = Array.from({ length: 3000 }, (_, index) => [
    `${index + 1}.jpg`,
    pictures[index % 5],
  ]);
  const page = await launch(await workspace.file('many.zip', zip(files, { compress: false })));
  await expectColour(button(page, '2.jpg'), 2);

  await page.mouse.move(400, 300);
  await page.mouse.wheel(0, 100_000);
  const current = page.locator('.tile[aria-current=true]');
  await expect(current).toHaveAttribute('data-page', /\d{4}/);
  const number = Number(await current.getAttribute('data-page'));
  await expectColour(current, ((number - 1) % 5) + 1);
  expect(await page.locator('.tile').count()).toBeLessThan(50);

  await launch('many.zip');
  await expect(button(page, `${number}.jpg`)).toBeInViewport({ ratio: 1 });
  await press(page, 'End');
  await expectColour(button(page, '3000.jpg'), 5);
});

test.describe('on a high-density screen', () => {
  test.use({ deviceScaleFactor: 2 });

  test('thumbnails and pages have a pixel for each of the screen', async ({
    launch,
    workspace,
  }) => {
    const page = await launch(await workspace.folder('a', photos(3, 4000, 3000)));
    const density = (selector) =>
      page
        .locator(`${selector} [data-decoded=true]`)
        .last()
        .evaluate(
          (image) => (image.naturalWidth ?? image.width) / image.getBoundingClientRect().width,
        );
    expect(await density('.tile')).toBeGreaterThanOrEqual(2);
    await press(page, 'Enter');
    expect(await density('.spread[data-current=true] .whole-page >')).toBeCloseTo(2);
  });
});

test('folders get headings, the arrows follow the rows, and the size is remembered', async ({
  launch,
  workspace,
}) => {
  const page = await launch(
    await workspace.folder('a', { '1.jpg': jpeg(1), '2.jpg': jpeg(2), '<b>day 2/3.jpg': jpeg(3) }),
  );
  await expect(page.getByRole('heading', { level: 2 })).toContainText('<b>day 2');
  await press(page, 'ArrowDown');
  await expect(button(page, '3.jpg')).toBeFocused();
  await page.getByRole('slider', { name: 'Thumbnail size' }).fill('120');
  await expect(button(page, '3.jpg')).toHaveCSS('height', '120px');
  await launch('a');
  await expect(button(page, '3.jpg')).toHaveCSS('height', '120px');
});

test('a double click opens the picture that was clicked, fitted', async ({ launch, workspace }) => {
  const page = await launch(await workspace.folder('a', photos(6)));
  await expectColour(button(page, 'IMG_3.jpg'), 3);
  for (const number of [3, 2]) {
    await button(page, `IMG_${number}.jpg`).dblclick({ delay: 60 });
    await expectShown(page, number);
    await expect(page.locator('.stage')).toHaveAttribute('data-zoomed', 'false');
    await press(page, 'Escape');
  }
});

test('a bad page shows as one, in its place', async ({ launch, workspace }) => {
  const page = await launch(
    await workspace.file('a.zip', zip({ ...photos(3), 'IMG_2.jpg': 'not a picture' })),
  );
  await expect(button(page, 'IMG_2.jpg').locator('.bad-page')).toBeVisible();
  await button(page, 'IMG_2.jpg').click();
  await expect(page.getByText('This picture cannot be read')).toBeVisible();
  await expect(page.getByText('IMG_2.jpg: it is not a picture')).toBeVisible();
  await press(page, 'ArrowRight');
  await expectShown(page, 3);
});

test.describe('details', () => {
  test.use({ timezoneId: 'Pacific/Auckland' });

  test('give the camera, the exposure, the date, the place and all 19 IPTC fields', async ({
    launch,
    workspace,
  }) => {
    const exif = {
      IFD0: { Make: 'NIKON CORPORATION', Model: 'NIKON D70' },
      IFD2: {
        DateTimeOriginal: '2019:06:30 23:30:00',
        ExposureTime: '1/250',
        FNumber: '28/5',
        ISOSpeedRatings: '200',
      },
      IFD3: {
        GPSLatitudeRef: 'S',
        GPSLatitude: '33/1 30/1 0/1',
        GPSLongitudeRef: 'E',
        GPSLongitude: '151/1 15/1 0/1',
      },
    };
    const datasets = [
      5, 10, 15, 20, 25, 40, 55, 80, 85, 90, 95, 101, 103, 105, 110, 115, 116, 120, 122,
    ];
    const photo = withIptc(
      await flat(1, 900, 600).withExif(exif).jpeg().toBuffer(),
      datasets.map((number) => [number, `<i>${number}`]),
    );
    const page = await launch(await workspace.folder('a', { '1.jpg': photo, '2.jpg': jpeg(2) }));
    await press(page, 'Enter');
    await click(page, 'Details');

    const panel = page.getByRole('complementary', { name: 'Details' });
    for (const fact of [
      '900 × 600',
      'CameraNIKON D70',
      '1/250 s · ƒ/5.6 · ISO 200',
      '30 June 2019 at 23:30',
      '33.50000° S, 151.25000° E',
      'Place<i>90, <i>95, <i>101',
      'Keywords<i>25',
    ]) {
      await expect(panel).toContainText(fact);
    }
    for (const number of datasets)
      await expect(panel.getByText(`<i>${number}`, { exact: true })).toHaveCount(1);
    const [stage, side] = [await page.locator('.stage').boundingBox(), await panel.boundingBox()];
    expect(stage.x + stage.width).toBeLessThanOrEqual(side.x);

    await press(page, 'ArrowRight');
    await expect(panel).toContainText('2.jpg');
    await expect(panel).not.toContainText('NIKON');
  });
});
