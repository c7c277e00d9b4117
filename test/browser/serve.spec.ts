import { expect } from '@playwright/test';
import { test } from '../support/browser-test.ts';
import { zip } from '../support/files.ts';
import { film, lasting } from '../support/films.ts';
import { photos } from '../support/items.ts';
import { mossesWithText } from '../support/ocr.ts';
import { jpeg } from '../support/pictures.ts';
import { button, click, expectShown, press } from '../support/screen.ts';

test('a visitor searches a book, keeps their own place, and adds a book', async ({
  launch,
  workspace,
}) => {
  await workspace.folder('served/mosses', mossesWithText());
  const page = await launch('serve', 'served', '--uploads', 'books');
  await page.locator('.shelf-tile-face').click();
  await expectShown(page, 2, 3);
  await expect(page).toHaveURL(/\/\w{32}$/);
  await press(page, '/');
  await page.keyboard.type('bog\n');
  await expect(page.locator('.highlight').first()).toBeVisible();
  await press(page, 'Escape', 'End');
  await expectShown(page, 8);
  await click(page, 'More');
  await expect(page.getByRole('button', { name: /Save|file manager|Share/ })).toHaveCount(0);
  await page.reload();
  await expectShown(page, 8);
  await page.evaluate(() => localStorage.clear());
  await page.reload();
  await expectShown(page, 2, 3);

  await press(page, 'Escape');
  await button(page, 'Add a book').click();
  await page
    .getByLabel('A ZIP of its pages')
    .setInputFiles(await workspace.file('Herons.zip', zip(photos(2))));
  await button(page, 'Add').click();
  await expect(page).toHaveTitle('Herons');
  await expectShown(page, 1);
});

test('a slideshow crosses the sources, and its address follows it', async ({
  launch,
  workspace,
}) => {
  await workspace.folder('.', { 'a.zip': zip({ 'a.jpg': jpeg(1) }), 'b/b.jpg': jpeg(2) });
  const page = await launch('serve', 'a.zip', 'b');
  await page.goto(new URL('/next/600', page.url()).href);
  const first = page.url();
  const pair = (await page.locator('.slideshow-position').textContent()).startsWith('1')
    ? [1, 2]
    : [2, 1];
  await expectShown(page, pair[0]);
  await press(page, 'ArrowRight', 'j');
  await expect(page).toHaveURL(/\/next\/900\/\w{64}$/);
  expect(page.url().slice(-64)).not.toBe(first.slice(-64));
  await page.goto(new URL(`/${page.url().slice(-64)}`, first).href);
  await expect(page.locator('.reader')).toBeVisible();
  await expectShown(page, pair[1]);
});

test('an open item is shared, alone, until that is turned off', async ({
  launch,
  workspace,
  context,
}) => {
  await workspace.file('other.cbz', zip(photos(5)));
  const page = await launch(await workspace.file('a.cbz', zip(photos(3, 400, 600))));
  await press(page, 'End');
  await click(page, 'More');
  await button(page, 'Share on this network…').click();
  await expect(page.getByRole('img', { name: 'QR code of the link' })).toBeVisible();
  const link = await page.getByRole('status', { name: 'Link' }).textContent();
  const health = new URL('/api/health', link).href;
  expect((await fetch(health)).status).toBe(403);
  await page.getByText('Read it in a comic or book app').click();
  const [address, password] = await page.locator('details output').allTextContents();
  const headers = { Authorization: `Basic ${btoa(`me:${password}`)}` };
  expect(await (await fetch(`${address}/all`, { headers })).text()).toContain('pse:count');

  const phone = await context.newPage();
  await phone.goto(link);
  await expectShown(phone, 1);
  expect(await (await phone.request.get(health)).json()).toMatchObject({ file_count: 3 });
  await phone.close();
  await button(page, 'Stop sharing').click();
  await expect.poll(() => fetch(health).catch(() => 'off')).toBe('off');
});

test.describe('on a phone', () => {
  test.use({ viewport: { width: 360, height: 720 }, hasTouch: true, isMobile: true });

  test('a shared film plays, and seeks', async ({ launch, workspace }) => {
    const films = { '1.jpg': jpeg(1), '2.mp4': film([...lasting(30, 4), ...lasting(30, 5)]) };
    await workspace.file('served/Trip.zip', zip(films));
    const page = await launch('serve', 'served');
    await page.locator('.shelf-tile-face').tap();
    await button(page, '2.mp4').tap();
    await expect(page.locator('video[data-ready=true]')).toHaveJSProperty('paused', false);
    await page.getByRole('slider', { name: 'Position in the film' }).fill('35');
    await expectShown(page, 5);
  });
});
