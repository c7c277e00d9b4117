import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { test as base, isLinux } from '../support/desktop-test.ts';
import { startDisplay } from '../support/display.ts';
import { photos } from '../support/items.ts';
import { button, press } from '../support/screen.ts';

const test = base.extend({
  env: async ({ env }, use) => {
    const display = await startDisplay(
      { width: 2200, height: 1000 },
      [],
      [
        ['Desk', '1400/370x1000/265+0+0', 'screen'],
        ['Wall', '800/212x600/159+1400+0', 'none'],
      ],
    );
    await use({ ...env, ...display.env });
    display.stop();
  },
});
test.skip(!isLinux, 'Only Xvfb can be given two displays');

test('a slideshow fills the chosen display, and the window comes back as it was', async ({
  start,
  workspace,
}) => {
  const { app, page, inWindow } = await start(await workspace.folder('Trip', photos(3)));
  const bounds = { x: 60, y: 80, width: 1000, height: 700 };
  await inWindow('setBounds', bounds);
  await button(page, 'More').click();
  await expect(page.getByRole('menuitem', { name: 'Export…' })).toBeVisible();
  await expect(page.getByRole('menuitem', { name: 'Play on' })).toHaveCount(0);

  // The window manager sees both monitors, but Chromium counts outputs, of which Xvfb has one.
  await app.evaluate(({ screen }) => {
    const area = { x: 1400, y: 0, width: 800, height: 600 };
    const both = [
      screen.getPrimaryDisplay(),
      { id: 1, label: 'Wall', bounds: area, workArea: area },
    ];
    screen.getAllDisplays = () => both;
    screen.emit('display-added');
  });
  await page.getByRole('menuitem', { name: 'Play on Wall' }).click();
  await expect
    .poll(() => inWindow('getBounds'))
    .toEqual({ x: 1400, y: 0, width: 800, height: 600 });
  await expect.poll(() => inWindow('isFullScreen')).toBe(true);
  await expect(page.getByRole('main', { name: 'Slideshow' })).toBeVisible();

  await press(page, 'Escape');
  await expect.poll(() => inWindow('getBounds')).toEqual(bounds);
  expect(await inWindow('isFullScreen')).toBe(false);
  const saved = join(await app.evaluate(({ app }) => app.getPath('userData')), 'desktop.json');
  const remembered = () =>
    expect(JSON.parse(readFileSync(saved, 'utf8')).window).toEqual({
      width: 1000,
      height: 700,
      maximized: false,
    });
  await expect(remembered).toPass({ timeout: 10_000 });
});
