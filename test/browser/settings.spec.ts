import { AxeBuilder } from '@axe-core/playwright';
import { expect } from '@playwright/test';
import { workspaceTest as test } from '../support/browser-test.ts';
import { startHost, startServer } from '../support/cli.ts';
import { zip } from '../support/files.ts';
import { photos } from '../support/items.ts';
import { button, press } from '../support/screen.ts';

const LIGHT_GROUND = 'rgb(244, 244, 245)';

async function expectAccessible(page) {
  const { violations } = await new AxeBuilder({ page }).include('dialog').setLegacyMode().analyze();
  expect(violations.map(({ id, nodes }) => [id, nodes[0].html])).toEqual([]);
}

test('settings and keys hold at once, and after a kill', async ({ page, workspace }) => {
  const album = await workspace.file('a.zip', zip(photos(2)));
  const radio = (name) => page.getByRole('radio', { name });
  const details = page.getByRole('heading', { name: 'Details' });
  let host;
  const start = async () => {
    host = await startHost(workspace, [album]);
    await page.goto(host.url);
    await expect(page.locator('img[data-decoded=true]')).toHaveCount(2);
  };
  try {
    await page.emulateMedia({ reducedMotion: 'reduce' });
    await start();
    await press(page, 'ControlOrMeta+,');
    await expect(page.getByText(/\d k?B in use/)).toBeVisible();
    await expectAccessible(page);
    await radio('Light').check();
    await expect(page.locator('body')).toHaveCSS('background-color', LIGHT_GROUND);
    await page.getByLabel('Time on each picture').selectOption('10 s');
    await page.getByRole('switch', { name: 'Show dates' }).check();
    await page.getByLabel('Size limit').selectOption('1 GB');

    await radio('Keys').check();
    await page.getByLabel('Find a command').fill('details');
    await button(page, 'Change I for Details').click();
    await press(page, 'Alt+y');
    await expect(page.getByRole('alert')).toContainText('That key is reserved');
    await press(page, 'r');
    await expect(page.getByRole('alert')).toHaveText('R is the key for “Rotate”.');
    await expectAccessible(page);
    await press(page, 'Escape');
    await button(page, 'Change I for Details').click();
    await press(page, 'r', 'Enter');
    await expect(button(page, 'Add a key for Details')).toBeFocused();
    await expect(button(page, 'Details')).toHaveAttribute('title', 'Details (R)');

    await radio('General').check();
    await button(page, 'Clear cache').click();
    await expect(page.getByText('Empty')).toBeVisible();
    await host.stop('SIGKILL');
    await start();

    // With no script, the page is as at its first paint.
    const bare = await page.context().newPage();
    await bare.route('**/*.js', (route) => route.abort());
    await bare.goto(host.url);
    await expect(bare.locator('body')).toHaveCSS('background-color', LIGHT_GROUND);
    await bare.close();

    await press(page, 'i', 'r');
    await expect(details).toBeVisible();
    await press(page, '?');
    await expect(page.getByRole('dialog')).toContainText('DetailsR');
    await expect(page.getByRole('dialog')).not.toContainText(/Rotate|file manager/);
    await press(page, 'Escape', 'ControlOrMeta+,');
    await expect(page.getByLabel('Time on each picture')).toHaveValue('10');
    await expect(page.getByRole('switch', { name: 'Show dates' })).toBeChecked();
    await expect(page.getByLabel('Size limit')).toHaveValue('1000000000');

    await radio('Keys').check();
    await button(page, 'Reset Details').click();
    await expect(button(page, 'Change I for Details')).toBeVisible();
    await button(page, 'Change T for All pages').click();
    await press(page, 'Backspace');
    await expect(button(page, 'Change T for All pages')).toBeHidden();
    await button(page, 'Reset all').click();
    await button(page, 'Reset').click();
    await expect(button(page, 'Change R for Rotate')).toBeVisible();
    await expect(button(page, 'Change T for All pages')).toBeVisible();
  } finally {
    await host?.stop();
  }
});

for (const kind of ['one engine', 'two processes', 'a visitor']) {
  test(`two windows of ${kind} keep each other's keys`, async ({ context, workspace }) => {
    const album = await workspace.file('a.zip', zip(photos(2)));
    const hosts = [await (kind === 'a visitor' ? startServer : startHost)(workspace, [album])];
    if (kind === 'two processes') hosts.push(await startHost(workspace, [album]));
    const openKeys = async ({ url }) => {
      const page = await context.newPage();
      await page.goto(url);
      await page.locator('main').waitFor();
      await press(page, 'ControlOrMeta+,');
      await page.getByRole('radio', { name: 'Keys' }).check();
      return page;
    };
    const change = async (page, name, key) => {
      await button(page, name).click();
      await press(page, key);
      await expect(button(page, 'Undo')).toBeVisible();
    };
    try {
      const [first, second] = [await openKeys(hosts[0]), await openKeys(hosts.at(-1))];
      await change(first, 'Change R for Rotate', 'F2');
      await change(second, 'Change I for Details', 'F4');
      if (kind === 'two processes') await first.evaluate(() => dispatchEvent(new Event('focus')));
      for (const page of [first, second]) {
        await expect(button(page, 'Change F2 for Rotate')).toBeVisible();
        await expect(button(page, 'Change F4 for Details')).toBeVisible();
      }
    } finally {
      for (const host of hosts) await host.stop();
    }
  });
}
