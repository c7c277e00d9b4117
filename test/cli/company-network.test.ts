/** Downloads from behind a proxy, or an antivirus that opens HTTPS. */
import { chmodSync } from 'node:fs';
import { expect, onTestFinished } from 'vitest';
import { Connection, getRecord } from '../../src/main/internet-archive/index.ts';
import { proxyIn } from '../../src/main/internet-archive/system-proxy.ts';
import { zipleaf } from '../support/cli.ts';
import { test as engineTest } from '../support/engine-test.ts';
import { photos } from '../support/items.ts';
import { archiveFixture } from '../support/mock-archive.ts';
import { BEHIND_PROXY, makeCertificate, startProxy } from '../support/proxy.ts';

const test = engineTest.extend({ archive: archiveFixture });
const onLinux = test.runIf(process.platform === 'linux');
const NO_PROXIES = { http_proxy: '', HTTP_PROXY: '', https_proxy: '', HTTPS_PROXY: '' };

const windows = (enable, server, override = '') =>
  `\r\nHKEY_CURRENT_USER\\Software\\Microsoft\\Windows\\CurrentVersion\\Internet Settings\r
    User Agent    REG_SZ    Mozilla/4.0 (compatible; MSIE 8.0; Win32)\r
    ProxyEnable    REG_DWORD    0x${enable}\r
    ProxyServer    REG_SZ    ${server}\r
    ProxyOverride    REG_SZ    ${override}\r\n`;

const mac = (enable) => `<dictionary> {
  ExceptionsList : <array> {
    0 : *.local
    1 : 169.254/16
  }
  HTTPEnable : 0
  HTTPSEnable : ${enable}
  HTTPSPort : 3129
  HTTPSProxy : gate.example
  __SCOPED__ : <dictionary> {
    en5 : <dictionary> {
      HTTPSEnable : 1
      HTTPSProxy : other.example
    }
  }
}`;

const gnome = (mode, host, port) =>
  [
    `proxy ignore-hosts ['localhost', '*.corp.example']`,
    `proxy mode '${mode}'`,
    `proxy.http host '${host}'`,
    `proxy.http port ${port}`,
    `proxy.https host ''`,
    `proxy.https port 0`,
  ]
    .map((line) => `org.gnome.system.${line}\n`)
    .join('');

test.for([
  ['win32', 'https://archive.org', 'gate:8080', windows(1, 'gate:8080')],
  ['win32', 'https://archive.org', 'b:2', windows(1, 'http=a:1;https=b:2;socks=c:3')],
  ['win32', 'https://archive.org', 'socks://c:3', windows(1, 'socks=c:3')],
  ['win32', 'https://archive.org', undefined, windows(0, 'gate:8080')],
  ['win32', 'https://ia8.us.archive.org', undefined, windows(1, 'a:1', '10.*;*.Archive.org')],
  ['win32', 'http://mirror', undefined, windows(1, 'a:1', '<local>')],
  ['win32', 'https://archive.org', 'a:1', windows(1, 'a:1', '10.*;<local>')],
  ['darwin', 'https://archive.org', 'gate.example:3129', mac(1)],
  ['darwin', 'http://archive.org', undefined, mac(1)],
  ['darwin', 'https://mirror.local', undefined, mac(1)],
  ['darwin', 'https://archive.org', undefined, mac(0)],
  ['linux', 'https://archive.org', 'gate:8080', gnome('manual', 'gate', 8080)],
  ['linux', 'https://books.corp.example', undefined, gnome('manual', 'gate', 8080)],
  ['linux', 'https://archive.org', undefined, gnome('none', 'gate', 8080)],
])('on %s, %s goes through %s (%#)', ([platform, url, proxy, settings]) => {
  expect(proxyIn(settings, new URL(url), platform)).toBe(proxy);
});

onLinux("the command uses the system's proxy", async ({ archive, workspace }) => {
  await archive.add('a', photos(1));
  const proxy = await startProxy(archive.url);
  onTestFinished(proxy.close);
  const settings = gnome('manual', '127.0.0.1', proxy.port);
  chmodSync(await workspace.file('bin/gsettings', `#!/bin/sh\necho "${settings}"`), 0o755);
  const { status } = await zipleaf(
    workspace,
    ['fetch', 'a', '--base-url', `http://${BEHIND_PROXY}`, '--into', 'books'],
    { ...NO_PROXIES, PATH: workspace.path('bin') },
  );
  expect([status, [...proxy.hosts]]).toEqual([0, ['archive.invalid']]);
});

test("the environment's proxy comes before the system's", async ({ archive }) => {
  await archive.add('a', photos(1));
  const proxy = await startProxy(archive.url);
  onTestFinished(proxy.close);
  const connection = new Connection({
    baseUrl: `http://${BEHIND_PROXY}`,
    env: { HTTP_PROXY: `127.0.0.1:${proxy.port}` },
    findProxy: async () => '127.0.0.1:1',
    retries: 0,
  });
  expect(await getRecord(connection, 'a')).toMatchObject({ identifier: 'a' });
});

test("the system's SOCKS proxy is not gone round", async () => {
  const findProxy = async () => 'socks://127.0.0.1:1';
  const connection = new Connection({ baseUrl: `http://${BEHIND_PROXY}`, findProxy, retries: 0 });
  await expect(getRecord(connection, 'a')).rejects.toThrow('SOCKS');
});

onLinux.for(['http', 'https'])(
  "the system's certificates are trusted, and no others, through an %s proxy",
  async (scheme, { archive, workspace }) => {
    await archive.add('a', photos(1));
    const certificate = makeCertificate(workspace);
    const proxy = await startProxy(archive.url, certificate, scheme === 'https');
    onTestFinished(proxy.close);
    const run = (env) =>
      zipleaf(workspace, ['fetch', 'a', '--dry-run', `--base-url=https://${BEHIND_PROXY}`], {
        https_proxy: `${scheme}://127.0.0.1:${proxy.port}`,
        ...env,
      });

    expect(await run({})).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(
        /^zipleaf: a: the certificate of archive.invalid is not trusted by this computer[^-]*Wi-Fi sign-in page\n$/,
      ),
    });
    // OpenSSL's name for the system's store.
    expect(await run({ SSL_CERT_FILE: certificate.file })).toMatchObject({ status: 0 });
  },
);
