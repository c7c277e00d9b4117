import { expect } from '@playwright/test';
import { test as desktopTest, isLinux } from '../support/desktop-test.ts';
import { photos } from '../support/items.ts';
import { archiveFixture } from '../support/mock-archive.ts';
import { BEHIND_PROXY, makeCertificate, startProxy } from '../support/proxy.ts';
import { button, press } from '../support/screen.ts';

const test = desktopTest.extend({ archive: archiveFixture });

test('a search goes through the proxy that a proxy script names', async ({
  archive,
  env,
  launch,
  workspace,
}) => {
  await archive.add('mosses', photos(1), { title: 'Mosses' });
  // Only on Linux can a test add to the system's certificates, through the environment.
  const certificate = isLinux ? makeCertificate(workspace) : undefined;
  const proxy = await startProxy(archive.url, certificate);
  try {
    const script = `function FindProxyForURL() { return "SOCKS 127.0.0.1:1; PROXY 127.0.0.1:${proxy.port}"; }`;
    for (const name of Object.keys(env)) if (/_proxy$/i.test(name)) delete env[name];
    env.ZIPLEAF_ARCHIVE_URL = `${certificate ? 'https' : 'http'}://${BEHIND_PROXY}`;
    if (certificate) env.SSL_CERT_FILE = certificate.file;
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
