import { execFileSync } from 'node:child_process';
import { expect } from '@playwright/test';
import german from '../../src/shared/strings/de/index.ts';
import { isLinux, test } from '../support/desktop-test.ts';
import { zip } from '../support/files.ts';
import { photos } from '../support/items.ts';
import { numberOf, pixelOf } from '../support/pictures.ts';
import { button, drop, expectShown, press } from '../support/screen.ts';

const comic = (workspace) => workspace.file('a.cbz', zip(photos(5, 400, 600)));

test.skip(process.platform === 'darwin', 'its labels hold their keys');

test('the menu bar runs commands, and shows which are possible and which are on', async ({
  start,
  workspace,
}) => {
  const { page, menuItem, clickMenu } = await start(await comic(workspace));
  const expectItem = (label, state) => expect.poll(() => menuItem(label)).toMatchObject(state);
  await clickMenu('Last page');
  await expectShown(page, 4, 5);
  await expectItem('Rotate', { enabled: true, key: 'R' });
  await expectItem('Two pages', { checked: true });
  await clickMenu('Two pages');
  await expectItem('Two pages', { checked: false });
  await clickMenu('Fit page');
  await expectItem('Fit page', { checked: true });
  await press(page, 'i');
  await expectItem('Details', { checked: true });

  await press(page, 'g');
  await expectItem('Rotate', { enabled: false });
  await expectItem('Paste', { enabled: true });
  await press(page, 'Escape');
  await expectItem('Rotate', { enabled: true });
  await expectItem('Paste', { enabled: false });

  await press(page, 'Escape', 'Escape');
  await expectItem('Rotate', { enabled: false });
  await expectItem('Search', { enabled: true });
});

test('a command that is chosen before the page has loaded waits for it', async ({ start }) => {
  const { app, page } = await start();
  await app.evaluate(({ BrowserWindow, Menu }) => {
    const { webContents } = BrowserWindow.getAllWindows()[0];
    webContents.once('did-navigate', () =>
      Menu.getApplicationMenu().getMenuItemById('settings').click(),
    );
    webContents.reload();
  });
  await expect(page.getByRole('dialog', { name: 'Settings' })).toBeVisible();
});

test('the menus and the window follow the settings', async ({ start, workspace }) => {
  const source = await comic(workspace);
  const { page, clickMenu, menuItem, inWindow, recorded } = await start(source);
  await clickMenu('Settings…');
  await page.getByRole('radio', { name: 'Dark' }).check();
  await expect.poll(() => inWindow('getBackgroundColor')).toBe('#161617');
  await page.getByRole('radio', { name: 'Keys' }).check();
  await button(page, 'Add a key for Show in folder').click();
  await press(page, 'ControlOrMeta+j', 'Escape', 'ControlOrMeta+j');
  await expect.poll(() => recorded('handedOver')).toEqual([source]);
  await expect.poll(() => menuItem('Show in folder')).toMatchObject({ key: 'CmdOrCtrl+J' });
  expect(await (await start()).inWindow('getBackgroundColor')).toBe('#161617');
});

test.describe('by the real mouse and keys', () => {
  test.skip(!isLinux, 'it needs xdotool');

  /** Returns the labels of the enabled items. */
  async function rightClick({ app, inWindow }, display, locator) {
    const [content, box] = [await inWindow('getContentBounds'), await locator.boundingBox()];
    const at = [content.x + box.x + box.width / 2, content.y + box.y + box.height / 2];
    await app.evaluate(() => delete hooks.popup);
    await display.xdotool('mousemove', ...at.map(Math.round), 'click', 3);
    const labels = () =>
      app.evaluate(() =>
        hooks.popup?.items.flatMap(({ label, enabled }) => (enabled && label) || []),
      );
    await expect.poll(labels).toBeDefined();
    return labels();
  }
  const choose = (display, place) =>
    display.xdotool('key', '--delay', 60, ...Array(place).fill('Down'), 'Return');

  test('a right-click copies the picture under the pointer', async ({
    start,
    workspace,
    display,
  }) => {
    const running = await start(await comic(workspace));
    await press(running.page, 'ArrowRight');
    await expectShown(running.page, 2, 3);
    expect(
      await rightClick(running, display, running.page.locator('.page[data-page="3"]')),
    ).toEqual([
      'Copy picture',
      'Export…',
      'Rotate',
      'Bookmark this page',
      'Details',
      'Show in folder',
    ]);
    await choose(display, 1);
    await expect(running.page.getByText('Copied')).toBeVisible();
    expect(numberOf(await pixelOf(await display.clipboard('image/png')))).toBe(3);
    await expectShown(running.page, 2, 3);
  });

  test('in the grid it is about the tile, and not a selection elsewhere', async ({
    start,
    workspace,
    display,
  }) => {
    const running = await start(await workspace.file('a.zip', zip(photos(3))));
    const isUpright = async (name) => {
      const { width, height } = await button(running.page, name).boundingBox();
      return height > width;
    };
    await button(running.page, 'IMG_1.jpg').click({ modifiers: ['ControlOrMeta'] });
    const labels = await rightClick(running, display, button(running.page, 'IMG_3.jpg'));
    await choose(display, labels.indexOf('Rotate') + 1);
    await expect.poll(() => isUpright('IMG_3.jpg')).toBe(true);
    expect(await isUpright('IMG_1.jpg')).toBe(false);
  });

  test('the side buttons turn pages, and a drop brings the window to the front', async ({
    start,
    workspace,
    display,
  }) => {
    const { app, page } = await start(await comic(workspace));
    await expectShown(page, 1);
    await display.xdotool('mousemove', 700, 500, 'click', 9);
    await expectShown(page, 2, 3);
    await display.xdotool('click', 8);
    await expectShown(page, 1);

    await display.parkPointer();
    await app.evaluate(({ BrowserWindow }) => {
      [globalThis.first] = BrowserWindow.getAllWindows();
      globalThis.other = new BrowserWindow({ width: 100, height: 100 });
    });
    const isFocused = () => app.evaluate(() => globalThis.first.isFocused());
    await expect.poll(isFocused).toBe(false);
    await drop(page, await workspace.folder('Trip', photos(2)));
    await expect.poll(isFocused).toBe(true);
  });

  test('on a Russian layout, keys go by position and run once', async ({
    start,
    workspace,
    display,
  }) => {
    const setLayout = (name) =>
      execFileSync('setxkbmap', [name], { env: { ...process.env, ...display.env } });
    // X's key codes, as xdotool would otherwise map a spare key to the Latin character.
    const [CTRL, B, COMMA, SLASH] = [37, 56, 59, 61];
    const withCtrl = (code) => display.xdotool('keydown', CTRL, 'key', code, 'keyup', CTRL);
    const { page, menuItem } = await start(await comic(workspace));
    await expectShown(page, 1);
    // The first key from xdotool brings its own keyboard's layout with it.
    await display.xdotool('key', CTRL);
    setLayout('ru');
    try {
      await page.evaluate(() => addEventListener('keydown', ({ key }) => (window.typed = key)));
      await withCtrl(COMMA);
      await expect(page.getByRole('dialog', { name: 'Settings' })).toBeVisible();
      expect(await page.evaluate(() => window.typed)).toBe('б');
      await press(page, 'Escape');
      await withCtrl(B);
      await expect.poll(() => menuItem('Bookmarks')).toMatchObject({ checked: true });
      await display.xdotool('key', SLASH);
      await expect(page.getByRole('searchbox')).toBeFocused();
    } finally {
      setLayout('us');
    }
  });

  test('a text field takes bare keys, and has Cut, Copy and Paste', async ({
    start,
    workspace,
    display,
  }) => {
    const running = await start(await comic(workspace));
    await expectShown(running.page, 1);
    await display.xdotool('key', 'slash');
    const field = running.page.getByRole('searchbox');
    await expect(field).toBeFocused();
    await display.xdotool('type', 'draft');
    await expect(field).toHaveValue('draft');
    expect(await running.menuItem('Two pages')).toMatchObject({ checked: true });

    await display.xdotool('key', 'ctrl+a', 'ctrl+c');
    expect(await rightClick(running, display, field)).toEqual(
      expect.arrayContaining(['Cut', 'Copy', 'Paste']),
    );
    await choose(display, 1);
    await expect(field).toHaveValue('');
    await rightClick(running, display, field);
    await choose(display, 1);
    await expect(field).toHaveValue('draft');
  });
});

test("the page's own menus work by arrow keys, which then turn no page", async ({
  start,
  workspace,
}) => {
  const { page } = await start(await comic(workspace));
  await expectShown(page, 1);
  await button(page, 'View').focus();
  await press(page, 'Enter');
  const menu = page.getByRole('menu', { name: 'View' });
  await expect(
    menu.getByRole('menuitemcheckbox', { name: 'Two pages', checked: true }),
  ).toBeFocused();
  await press(page, 'ArrowDown', 'ArrowRight', 'Enter');
  await expect(
    menu.getByRole('menuitemcheckbox', { name: 'Right to left', checked: true }),
  ).toBeFocused();
  await press(page, 'Home', 'ArrowUp');
  await expect(page.getByRole('slider', { name: 'Contrast' })).toBeFocused();
  await press(page, 'Escape');
  await expect(button(page, 'View')).toBeFocused();
  await expect(button(page, 'View')).toHaveAttribute('aria-expanded', 'false');
  await expectShown(page, 1);
});

test("the menu bar and the page take the system's language, and then the chosen one", async ({
  start,
  env,
}) => {
  test.skip(!isLinux, 'only Linux takes its language from the environment');
  env.LANGUAGE = 'de';
  const { page, menuItem, clickMenu } = await start();
  await clickMenu(german.commands.settings);
  await page.getByRole('combobox', { name: german.settings.language }).selectOption('English');
  await expect.poll(() => menuItem('Open file…')).toBeDefined();
  await expect(page.getByRole('heading', { name: 'Appearance' })).toBeVisible();
});
