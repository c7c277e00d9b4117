import { once } from 'node:events';
import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { get } from 'node:http';
import { text } from 'node:stream/consumers';
import { describe, expect, vi } from 'vitest';
import { spawnZipleaf, startHost } from '../support/cli.ts';
import { test as base } from '../support/engine-test.ts';
import { zip } from '../support/files.ts';
import { photos } from '../support/items.ts';
import { jpeg, numberOf, pixelOf } from '../support/pictures.ts';

const test = base.extend({
  host: async ({ workspace }, use) => {
    const host = await startHost(workspace);
    const call = async (name, input) =>
      (
        await fetch(`${host.url}calls/${name}`, { method: 'POST', body: JSON.stringify(input) })
      ).json();
    const drop = (name, body) =>
      fetch(`${host.url}drops/one?${new URLSearchParams({ name })}`, { method: 'PUT', body });
    await use({ ...host, call, drop });
    await host.stop();
  },
});

test('carries calls and images, by ids that hold no path', async ({ workspace, host }) => {
  expect(host.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\w{32}\/$/);
  const { value: item } = await host.call('items.open', {
    paths: [await workspace.file('a.zip', zip({ ...photos(2), 'z.jpg': '<script>' }))],
  });
  expect(item.id).toMatch(/^[0-9a-f]+$/);
  expect((await host.call('entries.list', { item: item.id })).value).toHaveLength(3);

  const image = (path) => fetch(`${host.url}images/${item.id}/${path}`);
  expect((await image('1/preview')).status).toBe(204);
  for (const variant of ['thumbnail/400', 'page/60x40', 'preview']) {
    expect(numberOf(await pixelOf(await (await image(`1/${variant}`)).bytes()))).toBe(2);
  }
  const failures = ['2/page/60x40', '3/page/60x40', '1/thumbnail/7', '1/page/0x0'];
  expect(await Promise.all(failures.map(async (path) => (await image(path)).status))).toEqual([
    422, 404, 404, 404,
  ]);
});

test('answers a bad call with the one error shape, and tells the terminal of a bad file', async ({
  host,
}) => {
  expect(await host.call('constructor', {})).toEqual({
    error: { code: 'bad-request', cause: { key: 'noSuchCall', name: 'constructor' } },
  });
  expect(await host.call('pages.details', { item: 'x', index: -1 })).toEqual({
    error: {
      code: 'bad-request',
      cause: { key: 'invalidCall', name: 'pages.details', fields: 'index' },
    },
  });
  expect((await host.call('items.open', { paths: ['gone.zip'] })).error.code).toBe('not-found');
  expect((await host.stop()).stderr).toContain('gone.zip: there is no such file');
});

test('serves nothing without the key, to another origin, or under another name', async ({
  host,
}) => {
  const status = async (url, headers = {}) =>
    (await once(get(url, { headers }), 'response'))[0].resume().statusCode;
  expect(await status(host.url)).toBe(200);
  expect(await status(new URL('/', host.url))).toBe(403);
  expect(await status(host.url, { Origin: 'http://127.0.0.1:1' })).toBe(403);
  expect(await status(host.url, { Host: 'other.test' })).toBe(403);
  expect(await status(`${host.url}assets/..%2f..%2fmain/cli.js`)).toBe(404);
});

describe('a dropped file', () => {
  test('cannot be named out of its folder', async ({ host }) => {
    for (const name of ['../a.jpg', '/a.jpg', 'a/../../b.jpg', ''])
      expect((await host.drop(name, 'x')).status).toBe(400);
  });

  test('opens without joining the recent items', async ({ host }) => {
    const { value: path } = await (await host.drop('trip/a.jpg', await jpeg(1))).json();
    expect((await host.call('items.open', { paths: [path] })).value.title).toBe('trip');
    expect((await host.call('shelf.list', {})).value.items).toEqual([]);
  });

  test('is cleared by the next start if the last was killed', async ({ workspace, host }) => {
    const { value: path } = await (await host.drop('a.zip', 'x')).json();
    await (await startHost(workspace)).stop();
    expect(existsSync(path)).toBe(true);
    await host.stop('SIGKILL');
    await (await startHost(workspace)).stop();
    expect(existsSync(path)).toBe(false);
  });
});

test.skipIf(process.platform === 'win32')(
  'starts a browser on an address that works once, and ends with its window',
  async ({ workspace }) => {
    const browser = await workspace.file(
      'browser',
      '#!/bin/sh\nprintf "%s\\n" "$@" > "$0.part"; mv "$0.part" "$0.args"\n',
    );
    chmodSync(browser, 0o755);
    const child = spawnZipleaf(workspace, ['--browser', '--fullscreen'], {
      ZIPLEAF_BROWSER: browser,
      DISPLAY: ':none',
    });
    const stderr = text(child.stderr);
    try {
      await vi.waitUntil(() => existsSync(`${browser}.args`), 20_000);
      const args = readFileSync(`${browser}.args`, 'utf8').split('\n');
      const isRoot = process.getuid() === 0;
      expect([args.includes('--start-fullscreen'), args.includes('--no-sandbox')]).toEqual([
        true,
        isRoot,
      ]);

      expect(args).toContain('--incognito');

      const ticket = args.find((arg) => arg.startsWith('--app=')).slice('--app='.length);
      const page = await fetch(ticket);
      expect([page.status, (await fetch(ticket)).status]).toEqual([200, 403]);
      await (await fetch(`${page.url}events`)).body.cancel();
      expect(await once(child, 'exit')).toEqual([0, null]);
      expect((await stderr).includes('--no-sandbox')).toBe(isRoot);
    } finally {
      child.kill();
    }
  },
);
