import { truncateSync } from 'node:fs';
import { expect } from '@playwright/test';
import { LANGUAGES } from '../../src/shared/contract/settings.ts';
import { test } from '../support/browser-test.ts';
import { startHost, startServer } from '../support/cli.ts';
import { tar, zip } from '../support/files.ts';
import { digest } from '../../src/main/engine/ids.ts';
import { film, lasting } from '../support/films.ts';
import { photos } from '../support/items.ts';
import { mossesWithText } from '../support/ocr.ts';
import { flat, jpeg } from '../support/pictures.ts';
import { placedJpeg } from '../support/positions.ts';
import { button, click, expectShown, press } from '../support/screen.ts';
import { sidecarOf } from '../support/takeout.ts';

const titles = (page) => page.locator('.shelf-tile-face > strong');
const cover = (page, title) => page.locator('.shelf-tile-face', { hasText: title });
const ferries = (workspace) =>
  workspace.folder('served', {
    'Alone.cbz': zip({ 'alone.jpg': jpeg(1) }),
    'Ferry 2.cbz': zip({ 'two.jpg': jpeg(2) }),
    'Ferry 10.cbz': zip({ 'ten.jpg': jpeg(10) }),
  });

test('a visitor searches a book, keeps their own place, and adds a book', async ({
  launch,
  workspace,
}) => {
  await workspace.folder('served/mosses', mossesWithText());
  const page = await launch('serve', 'served', '--uploads', 'books');
  const partial = { value: { found: [], hasMore: false, isPartial: true } };
  await page.route('**/shelf.search', (route) => route.fulfill({ json: partial }));
  await page.getByRole('searchbox').fill('sphagnum');
  await expect(page.getByText('Still searching…')).toBeVisible();
  await page.unroute('**/shelf.search');
  await expect(page.locator('.found-hit')).toContainText('The Sphagnum bog');
  await press(page, 'Escape');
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
  const chooseFile = async (name) =>
    page.getByLabel('A ZIP of its pages').setInputFiles(await workspace.file(name, zip(photos(2))));
  const title = page.getByRole('textbox', { name: 'Title' });
  await title.fill('My own');
  await chooseFile('Gulls.zip');
  await expect(title).toHaveValue('My own');
  await title.clear();
  await chooseFile('Terns.zip');
  await chooseFile('Herons.zip');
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

test('a series has its place in the history, and plays alone', async ({ launch, workspace }) => {
  await ferries(workspace);
  const page = await launch('serve', 'served');
  const expectShelf = () => expect(titles(page)).toHaveText(['Alone', 'Ferry']);
  const expectSeries = () => expect(titles(page)).toHaveText(['Ferry 2', 'Ferry 10']);
  await cover(page, 'Ferry').click();
  await cover(page, 'Ferry 10').click();
  await expectShown(page, 10);
  await page.goBack();
  await expectSeries();
  await page.goBack();
  await expectShelf();
  await page.goForward();
  await expectSeries();
  await page.reload();
  await expectSeries();
  await page.goForward();
  await expectShown(page, 10);
  await press(page, 'Escape');
  await expectSeries();
  await expect(page).toHaveURL(/:\d+\/$/);

  await page.evaluate(() => localStorage.setItem('zipleaf settings', '{"delay":600}'));
  await page.reload();
  await button(page, 'Slideshow').click();
  await expect(page.locator('.slideshow-position')).toHaveText('1 of 2');
  await press(page, 'ArrowRight');
  await expectShown(page, 10);
  await expect(page).toHaveURL(/\/next\/600\/\w{64}$/);
  await page.reload();
  await expect(page.locator('.slideshow-position')).toHaveText(/of 2$/);
  await page.goBack();
  await button(page, 'Back to the shelf').click();
  await expectShelf();
  await expect.poll(() => page.evaluate(() => history.state)).toBeNull();
});

test('a visitor is told why a page or a search fails once the server has stopped', async ({
  launch,
  workspace,
}) => {
  await workspace.folder('served', { 'Long.cbz': zip(photos(60, 40, 60)) });
  const page = await launch('serve', 'served');
  await cover(page, 'Long').click();
  await expectShown(page, 1);
  await launch.kill();
  await press(page, 'End');
  await expect(page.locator('.notice')).toContainText('The server cannot be reached.');
  await button(page, 'Dismiss').click();
  await press(page, '/');
  await page.getByRole('searchbox').fill('heron');
  await expect(page.locator('.notice')).toContainText('The server cannot be reached.');
});

test('a stopped server is said to be so, and the shelf comes back with it', async ({
  launch,
  workspace,
}) => {
  await ferries(workspace);
  const page = await launch('serve', 'served');
  const { port } = new URL(page.url());
  await cover(page, 'Alone').click();
  await expectShown(page, 1);
  const oldAddress = page.url();
  await launch.kill();
  await press(page, 'Escape');
  await expect(page.getByRole('alert')).toContainText('The server cannot be reached.');
  await expect(page.getByText('Nothing is here yet')).toHaveCount(0);

  const again = await startServer(workspace, ['served', '--port', port]);
  try {
    await expect(titles(page)).toHaveText(['Alone', 'Ferry']);
    await expect(page.getByRole('alert')).toHaveCount(0);
    await page.evaluate(() => localStorage.setItem('zipleaf settings', '{"language":"fr"}'));
    await page.reload();
    await expect(page.getByRole('heading', { name: 'Bibliothèque' })).toBeVisible();
    // The new process has another salt.
    await page.goto(oldAddress);
    await expect(page.getByRole('heading')).toHaveText('Il n’y a rien à cette adresse');
    await page.getByRole('link', { name: 'Aller à la bibliothèque' }).click();
    await expect(titles(page)).toHaveText(['Alone', 'Ferry']);
  } finally {
    await again.stop();
  }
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

test('a share of an unpacked export leaves out its locked photos, unless they are selected', async ({
  launch,
  workspace,
}) => {
  const locked = sidecarOf('b.jpg', '2019-06-01T10:00:00', { inLockedFolder: true });
  const page = await launch(
    await workspace.folder('Trip', { 'a.jpg': jpeg(1), 'b.jpg': jpeg(2), ...locked }),
  );
  await expect(page.locator('.tile')).toHaveCount(2);
  const sharedCount = async () => {
    await click(page, 'More');
    await page.getByRole('menuitem', { name: 'Share on this network…' }).click();
    const link = new URL(await page.getByRole('status', { name: 'Link' }).textContent());
    const health = await (await fetch(new URL(`/api/health${link.search}`, link))).json();
    await button(page, 'Stop sharing').click();
    await expect(page.getByRole('dialog')).toBeHidden();
    return health.file_count;
  };
  expect(await sharedCount()).toBe(1);
  await press(page, 'ControlOrMeta+a');
  await expect(page.getByText('2 selected')).toBeVisible();
  expect(await sharedCount()).toBe(2);
});

test('a share names the town, and gives the position once its box is ticked', async ({
  launch,
  workspace,
  context,
}) => {
  const page = await launch(await workspace.file('a.cbz', zip({ 'a.jpg': placedJpeg(1) })));
  await click(page, 'More');
  await button(page, 'Share on this network…').click();
  const link = await page.getByRole('status', { name: 'Link' }).textContent();
  const phone = await context.newPage();
  const expectCoordinates = async (count) => {
    await phone.goto(link);
    await expectShown(phone, 1);
    await press(phone, 'i');
    await expect(phone.getByText('Paris, France')).toBeVisible();
    await expect(phone.getByText(/48\.8583/)).toHaveCount(count);
    await expect(phone.locator('.place-map')).toHaveCount(count);
  };
  await expect(button(page, 'Copy the link')).toBeFocused();
  await expectCoordinates(0);
  for (const isTicked of [true, false]) {
    const answered = page.waitForResponse('**/sharing.setPositions');
    await page.getByRole('checkbox', { name: 'Show where photos were taken' }).setChecked(isTicked);
    await answered;
    await expectCoordinates(Number(isTicked));
  }
});

test('a visitor is told that a large book has no room', async ({ launch, workspace }) => {
  const page = await launch('serve', '--uploads', 'books', '--upload-limit', '1M');
  await button(page, 'Add a book').click();
  const large = await workspace.file('a.zip', '');
  truncateSync(large, 2 ** 31);
  await page.getByLabel('A ZIP of its pages').setInputFiles(large);
  await button(page, 'Add').click();
  await expect(page.getByRole('alert')).toContainText('uploads are limited to 1 MiB');
});

test('comics with the same names and sizes have their own records, and an older one moves over', async ({
  launch,
  workspace,
}) => {
  const scan = (number) => flat(number, 200, 300).tiff({ compression: 'none' }).toBuffer();
  const pages = (...numbers) => numbers.map((number, at) => [`${at}.tif`, scan(number)]);
  await workspace.folder('served', { 'Ash.cbt': tar(pages(1, 2)), 'Elm.cbt': tar(pages(3, 4)) });
  const page = await launch('serve', 'served');
  const { length } = await scan(1);
  const older = `zipleaf ${digest(`${length} 0.tif\n${length} 1.tif`).slice(0, 16)}`;
  await page.evaluate((name) => localStorage.setItem(name, '{"position":1}'), older);
  const expectOpensAt = async (title, number) => {
    await page.goto(new URL('/', page.url()).href);
    await cover(page, title).click();
    await expectShown(page, number);
  };
  await expectOpensAt('Ash', 2);
  expect(await page.evaluate((name) => localStorage.getItem(name), older)).toBeNull();
  await expectOpensAt('Elm', 3);
  await expectOpensAt('Ash', 2);
});

test('a visitor has not read a comic that is cut short', async ({ launch, workspace }) => {
  const whole = await zip({ '1.jpg': jpeg(1), '2.jpg': jpeg(2) });
  await workspace.folder('served', {
    'Cut.cbz': whole.subarray(0, whole.indexOf('2.jpg')),
    'Whole.cbz': zip({ '1.jpg': jpeg(1) }),
  });
  const page = await launch('serve', 'served');
  const read = () =>
    page.evaluate(
      () => Object.values(localStorage).filter((text) => text.includes('"isFinished":true')).length,
    );
  for (const [title, count] of [
    ['Cut', 0],
    ['Whole', 1],
  ]) {
    await page.goto(new URL('/', page.url()).href);
    await cover(page, title).click();
    await expectShown(page, 1);
    await press(page, 'Space');
    await expect(page.locator('.up-next, .toast')).toBeVisible();
    expect(await read()).toBe(count);
  }
});

test.describe('on a phone', () => {
  test.use({ viewport: { width: 360, height: 720 }, hasTouch: true, isMobile: true });

  test('the search field has room in every language', async ({ launch, workspace }) => {
    await ferries(workspace);
    const page = await launch('serve', 'served', '--uploads', 'books');
    for (const language of LANGUAGES) {
      await page.evaluate(
        (settings) => localStorage.setItem('zipleaf settings', settings),
        JSON.stringify({ language }),
      );
      await page.reload();
      await expect(page.locator('html')).toHaveAttribute('lang', language);
      await page.getByRole('searchbox').fill('ferry');
      expect((await page.getByRole('searchbox').boundingBox()).width, language).toBeGreaterThan(
        200,
      );
    }
  });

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

test('a share starts on the network with the default route, can be moved, and leaves one that is gone', async ({
  page,
  workspace,
}) => {
  const host = await startHost(workspace, [await workspace.file('a.cbz', zip(photos(1)))], {
    NODE_OPTIONS: `--import ${import.meta.resolve('../support/two-networks.js')}`,
  });
  try {
    await page.goto(host.url);
    await click(page, 'More');
    await button(page, 'Share on this network…').click();
    const link = page.getByRole('status', { name: 'Link' });
    await expect(link).toContainText('http://127.0.0.1:');
    await expect(page.getByRole('dialog')).toContainText('firewall');
    const first = await link.textContent();
    const answered = page.waitForResponse('**/sharing.setPositions');
    await page.getByRole('checkbox').check();
    await answered;

    await page.getByRole('combobox', { name: 'Network' }).selectOption('Ethernet (localhost)');
    await expect(link).toContainText('http://localhost:');
    await expect(page.getByRole('checkbox')).toBeChecked();
    expect((await fetch(await link.textContent(), { redirect: 'manual' })).status).toBe(302);

    await press(page, 'Escape');
    await workspace.file('unplugged', '');
    await button(page, 'Sharing a').click();
    await expect(link).toHaveText(first);
    await expect(page.getByRole('combobox')).toHaveCount(0);
    expect((await fetch(first, { redirect: 'manual' })).status).toBe(302);
  } finally {
    await host.stop();
  }
});
