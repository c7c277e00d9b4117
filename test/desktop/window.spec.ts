import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { openDatabase } from '../../src/main/engine/db/database.ts';
import { MIGRATIONS } from '../../src/main/engine/db/migrations/schemas.ts';
import { isLinux, test } from '../support/desktop-test.ts';
import { zip } from '../support/files.ts';
import { photos } from '../support/items.ts';
import { click, expectShown, press } from '../support/screen.ts';

const comic = (workspace) => workspace.file('a.cbz', zip(photos(3)));

test('a slideshow fills the screen, and keeps it awake only while playing', async ({
  start,
  workspace,
}) => {
  const { app, page, inWindow } = await start(await workspace.file('a.zip', zip(photos(3))));
  const state = async () => [
    await inWindow('isFullScreen'),
    await app.evaluate(({ powerSaveBlocker }) =>
      hooks.blockers.some((id) => powerSaveBlocker.isStarted(id)),
    ),
  ];
  await click(page, 'Slideshow');
  await expect.poll(state).toEqual([true, true]);
  await press(page, 'Space');
  await expect.poll(state).toEqual([true, false]);
  await press(page, 'Space');
  await expect.poll(state).toEqual([true, true]);
  await press(page, 'Escape');
  await expect.poll(state).toEqual([false, false]);
});

for (const flags of [[], ['--fullscreen']]) {
  test(`F11 toggles fullscreen, and the menu bar comes back ${flags}`, async ({
    start,
    workspace,
    display,
  }) => {
    test.skip(!isLinux, 'it presses real keys');
    const { page, inWindow } = await start(await comic(workspace), ...flags);
    const state = async () => [await inWindow('isFullScreen'), await inWindow('isMenuBarVisible')];
    await expectShown(page, 1);
    let isFullscreen = flags.length > 0;
    for (let presses = 0; presses < 4; presses++) {
      await expect.poll(state).toEqual([isFullscreen, !isFullscreen]);
      await expect(
        page.locator(isFullscreen ? '.lucide-minimize' : '.lucide-maximize'),
      ).toBeAttached();
      await display.xdotool('key', 'F11');
      isFullscreen = !isFullscreen;
    }
  });
}

test('the earlier size survives quitting while maximised', async ({ start, workspace }) => {
  const first = await start();
  await first.inWindow('setSize', 777, 555);
  const saved = join(workspace.home, 'electron/desktop.json');
  await expect.poll(() => readFile(saved, 'utf8').catch(() => '')).toContain('777');
  await first.inWindow('maximize');
  await expect.poll(() => first.inWindow('isMaximized')).toBe(true);
  // Twice, as a window that starts maximised has never had the other size.
  const second = await start();
  await expect.poll(() => second.inWindow('isMaximized')).toBe(true);
  const { inWindow } = await start();
  await expect.poll(() => inWindow('isMaximized')).toBe(true);
  await inWindow('unmaximize');
  await expect.poll(() => inWindow('getSize')).toEqual([777, 555]);
});

test('the size, theme and folder that an earlier release stored are taken over', async ({
  start,
  workspace,
}) => {
  const db = openDatabase(join(workspace.home, 'library.db'), MIGRATIONS.slice(0, 4));
  const stored = {
    window: { width: 700, height: 500, maximized: false },
    theme: 'dark',
    lastFolder: workspace.path(),
  };
  for (const [name, value] of Object.entries(stored))
    db.prepare('INSERT INTO settings (name, value) VALUES (?, ?)').run(name, JSON.stringify(value));
  db.close();

  // The first window is up before the library is upgraded, and must not store its own size.
  const first = await start();
  await expect.poll(() => first.inWindow('getBackgroundColor')).toBe('#161617');
  await first.app.close();

  const { inWindow, clickMenu, recorded } = await start();
  await expect.poll(() => inWindow('getSize')).toEqual([700, 500]);
  await expect.poll(() => inWindow('getBackgroundColor')).toBe('#161617');
  await clickMenu('Open file…');
  await expect.poll(() => recorded('dialogs')).toMatchObject([{ defaultPath: workspace.path() }]);
});

test('the page has no Node, and only a web link leaves it', async ({ start }) => {
  const { app, page, recorded } = await start();
  expect(await page.evaluate(() => [typeof require, typeof process])).toEqual([
    'undefined',
    'undefined',
  ]);
  await page.evaluate(() => {
    for (const url of ['file:///a', 'zipleaf://app/', 'http://127.0.0.1/licence']) window.open(url);
  });
  await expect.poll(() => recorded('handedOver')).toEqual(['http://127.0.0.1/licence']);
  expect(app.windows()).toHaveLength(1);
});

test('a call from any other page is refused', async ({ start }) => {
  const { app } = await start();
  const outcome = await app.evaluate(async ({ app, BrowserWindow }) => {
    const preload = `${app.getAppPath()}/out/preload/index.cjs`;
    const other = new BrowserWindow({ show: false, webPreferences: { preload } });
    await other.loadURL('data:text/html,other');
    return other.webContents.executeJavaScript("zipleaf.send('cache.size', {}).then(JSON.parse)");
  });
  expect(outcome.error.code).toBe('bad-request');
});

test('starting and ending a slideshow keeps the sharp picture on screen', async ({
  start,
  workspace,
}) => {
  const { page } = await start(await workspace.file('a.zip', zip(photos(3, 2400, 1600))));
  await press(page, 'Enter');
  await page.locator('[data-current=true] canvas[data-decoded=true]').waitFor();
  // In every frame, the width of the sharpest picture that is drawn.
  await page.evaluate(() => {
    window.widths = [];
    const look = () => {
      const drawn = document.querySelectorAll(
        '.spread[data-current=true] :is(canvas, img):not([data-decoded=false])',
      );
      window.widths.push(Math.max(0, ...[...drawn].map((each) => each.naturalWidth ?? each.width)));
      requestAnimationFrame(look);
    };
    look();
  });
  for (const [key, screen] of [
    ['Space', '.slideshow'],
    ['Escape', '.reader'],
  ]) {
    await press(page, key);
    await page.locator(`${screen} [data-current=true] canvas[data-decoded=true]`).first().waitFor();
  }
  expect(Math.min(...(await page.evaluate(() => window.widths)))).toBeGreaterThan(800);
});
