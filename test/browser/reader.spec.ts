import { expect } from '@playwright/test';
import { test } from '../support/browser-test.ts';
import { zip } from '../support/files.ts';
import { photos } from '../support/items.ts';
import { jpeg, quarters } from '../support/pictures.ts';
import { button, click, clickAt, currentPage, expectShown, press } from '../support/screen.ts';

const comic = (workspace, files = photos(7, 400, 600)) => workspace.file('comic.cbz', zip(files));
const expectBox = (page, box) =>
  expect.poll(() => currentPage(page).boundingBox()).toMatchObject(box);

test('one page or two, either way round, and it is remembered', async ({ launch, workspace }) => {
  const page = await launch(await comic(workspace));
  await press(page, 'ArrowRight');
  await expectShown(page, 2, 3);
  await press(page, 'm');
  await expectShown(page, 3, 2);
  await press(page, 'ArrowLeft');
  await expectShown(page, 5, 4);
  await press(page, 'PageUp');
  await expectShown(page, 3, 2);
  await click(page, 'View');
  await button(page, 'Two pages').click();
  await expectShown(page, 2);

  await launch('comic.cbz');
  await expectShown(page, 2);
  await clickAt(page, 0.1);
  await expectShown(page, 3);
});

test('a wide page stands alone, and the ends say so', async ({ launch, workspace }) => {
  const page = await launch(
    await comic(workspace, { ...photos(6, 400, 600), 'IMG_4.jpg': jpeg(4, 800, 600) }),
  );
  await expectShown(page, 1);
  for (const spread of [[2, 3], [4], [5, 6]]) {
    await press(page, 'ArrowRight');
    await expectShown(page, ...spread);
  }
  await press(page, 'ArrowRight');
  await expect(page.getByText('This is the last item in its folder')).toBeVisible();
});

test('the next spread is decoded before the turn', async ({ launch, workspace }) => {
  const page = await launch(await comic(workspace));
  await expect(
    page.locator('.page[data-page="3"] .whole-page > [data-decoded=true]'),
  ).toBeAttached();
  await page.route('**/images/**', () => {});
  await press(page, 'ArrowRight');
  await expectShown(page, 2, 3);
});

test('a canvas that a turn leaves behind shows a later page', async ({ launch, workspace }) => {
  const page = await launch(await comic(workspace, photos(23, 400, 600)));
  const seen = await page.evaluateHandle(() => new Set());
  for (let left = 2; left <= 22; left += 2) {
    await press(page, 'ArrowRight');
    await expectShown(page, left, left + 1);
    await seen.evaluate((set) =>
      document.querySelectorAll('canvas').forEach((one) => set.add(one)),
    );
  }
  // Eight are attached at a time. A spare one may be collected before it is needed.
  expect(await seen.evaluate((set) => set.size)).toBeLessThan(16);
  await expect(currentPage(page).first().getByRole('img')).toHaveAccessibleName('IMG_22.jpg');
});

test('pages are read ahead, and those just passed are kept', async ({
  launch,
  workspace,
  page,
}) => {
  const farAhead = page.waitForEvent('requestfinished', (request) =>
    request.url().includes('/21/page/'),
  );
  await launch(await comic(workspace, photos(24, 400, 600)));
  await farAhead;
  await page.route('**/images/**', () => {});
  await press(page, ...Array(9).fill('ArrowRight'));
  await expectShown(page, 18, 19);
  await press(page, ...Array(9).fill('ArrowLeft'));
  await expectShown(page, 1);
});

test('a page that has yet to come shows its number', async ({ launch, workspace, page }) => {
  await page.route('**/images/*/6/**', () => {});
  await launch(await comic(workspace));
  await press(page, 'End');
  const placeholder = page.locator('.page[data-page="7"] .page-placeholder');
  await expect
    .poll(() => placeholder.evaluate((element) => getComputedStyle(element, '::before').content))
    .toContain('"7"');
});

test('fit width starts at the top, pans by wheel, and survives a turn', async ({
  launch,
  workspace,
}) => {
  const page = await launch(await comic(workspace));
  await expectShown(page, 1);
  await press(page, 'd', 'w');
  await expectBox(page, { x: 0, y: 0, width: 1000, height: 1500 });
  await page.mouse.move(500, 300);
  await page.mouse.wheel(0, 200);
  await expectBox(page, { y: -200 });
  await press(page, 'ArrowRight');
  await expectShown(page, 2);
  await expectBox(page, { y: 0, width: 1000 });
  await press(page, 'ControlOrMeta+0');
  await expectBox(page, { y: 0, height: 640 });
  await page.mouse.wheel(0, 120);
  await expectShown(page, 3);
});

test('the wheel zooms about the pointer, a drag pans, and the picture sharpens', async ({
  launch,
  workspace,
}) => {
  const page = await launch(
    await comic(workspace, { '1.png': (await quarters(4000, 2560)).toBuffer() }),
  );
  await expectShown(page, 1, 2);
  await page.mouse.move(250, 160);
  await page.keyboard.down('Control');
  for (let count = 0; count < 4; count++) await page.mouse.wheel(0, -120);
  await page.keyboard.up('Control');
  await expectShown(page, 1, 2);
  await expectBox(page, { width: 2718, x: expect.closeTo(250 - 2718 / 4, -1) });
  const picture = currentPage(page).locator('.whole-page > [data-decoded]').last();
  await expect
    .poll(() => picture.evaluate((image) => image.naturalWidth ?? image.width))
    .toBeGreaterThanOrEqual(2718);

  await page.mouse.move(900, 550);
  await page.mouse.down();
  await page.mouse.move(50, 100, { steps: 5 });
  await page.mouse.up();
  await expectShown(page, 3, 4);
});

test('R turns the page clockwise, and fits it again', async ({ launch, workspace }) => {
  const page = await launch(
    await comic(workspace, { '1.png': (await quarters(400, 800)).toBuffer() }),
  );
  await expectShown(page, 1, 2);
  await press(page, 'r');
  await expectShown(page, 3, 1);
  await expectBox(page, { width: expect.closeTo(1000), height: expect.closeTo(500) });
});

test('the controls fade when the pointer rests, and come back when it moves', async ({
  launch,
  workspace,
}) => {
  const page = await launch(await comic(workspace));
  await expect(page.locator('.scrubber')).toHaveCSS('opacity', '0');
  await page.mouse.move(300, 300, { steps: 2 });
  await expect(page.locator('.scrubber')).toHaveCSS('opacity', '1');
});

test.describe('on a phone', () => {
  test.use({ viewport: { width: 390, height: 780 }, hasTouch: true, isMobile: true });

  async function touch(page, ...frames) {
    const devTools = await page.context().newCDPSession(page);
    for (const [at, xs] of [...frames, []].entries()) {
      const type = at === 0 ? 'touchStart' : xs.length ? 'touchMove' : 'touchEnd';
      await devTools.send('Input.dispatchTouchEvent', {
        type,
        touchPoints: xs.map((x, id) => ({ x, y: 390, id })),
      });
    }
  }

  test('one page shows; taps and swipes turn it, and a pinch zooms', async ({
    launch,
    workspace,
  }) => {
    const page = await launch(await comic(workspace));
    await page.touchscreen.tap(370, 390);
    await expectShown(page, 2);
    await touch(page, [300], [200], [100]);
    await expectShown(page, 3);
    await touch(page, [150, 250], [130, 270], [100, 300]);
    await expectBox(page, { width: 780 });
    await touch(page, [300], [200], [100]);
    await expectBox(page, { x: expect.closeTo(-390, -1) });
    await expectShown(page, 3);
  });
});
