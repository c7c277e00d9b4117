import { expect } from '@playwright/test';
import { test as desktopTest } from '../support/desktop-test.ts';
import { photos } from '../support/items.ts';
import { archiveFixture } from '../support/mock-archive.ts';
import { BEHIND_PROXY, startProxy } from '../support/proxy.ts';
import { button, press } from '../support/screen.ts';

const test = desktopTest.extend({ archive: archiveFixture });

test('a search goes through the proxy that a proxy script names', async ({
  archive,
  env,
  launch,
}) => {
  await archive.add('mosses', photos(1), { title: 'Mosses' });
  const proxy = await startProxy(archive.url);
  try {
    const script = `function FindProxyForURL() { return "SOCKS 127.0.0.1:1; PROXY 127.0.0.1:${proxy.port}"; }`;
    Object.assign(env, { ZIPLEAF_ARCHIVE_URL: BEHIND_PROXY, http_proxy: '', HTTP_PROXY: '' });
    const page = await launch(
      `--proxy-pac-url=data:application/x-ns-proxy-autoconfig;base64,${btoa(script)}`,
    );
    await button(page, 'Get a book from the Internet Archive').click();
    await page.getByRole('dialog').getByRole('textbox').fill('mosses');
    await press(page, 'Enter');
    await expect(button(page, 'Get: Mosses')).toBeVisible();
    expect([...proxy.hosts]).toEqual(['archive.invalid']);
  } finally {
    proxy.close();
  }
});
