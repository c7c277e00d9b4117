/** The app as an installer lays it out, outside the checkout so that nothing resolves by accident. */
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';
import { listPackage } from '@electron/asar';
import { chromium, expect } from '@playwright/test';
import manifest from '../../package.json' with { type: 'json' };
import { DEPENDS } from '../../scripts/linux-packages.js';
import { pdf, rar } from '../support/archives.ts';
import { ROOT } from '../support/cli.ts';
import { test as desktopTest, IN_ENGLISH, isLinux, NO_SANDBOX } from '../support/desktop-test.ts';
import { createWorkspace, zip } from '../support/files.ts';
import { photos } from '../support/items.ts';
import { printed } from '../support/ocr.ts';
import { heic, jxl } from '../support/picture-files.ts';
import { colourOf, jp2, jpeg, numberOf, pixelOf, sizeOf } from '../support/pictures.ts';
import { testTheThreeUses } from '../support/three-uses.ts';

const run = promisify(execFile);
/** The executable, the command and the resources, inside the folder that electron-builder makes. */
const LAYOUT = {
  linux: ['zipleaf-desktop', 'zipleaf', 'resources'],
  win32: ['Zipleaf.exe', 'resources/bin/zipleaf.cmd', 'resources'],
  darwin: ['MacOS/Zipleaf', 'Resources/bin/zipleaf', 'Resources'].map(
    (path) => `Zipleaf.app/Contents/${path}`,
  ),
}[process.platform];

async function pack(folder) {
  // Where real installers have been built, their files are the ones to test.
  const built = process.env.ZIPLEAF_PACKED_APP;
  if (built)
    return fs.cpSync(resolve(ROOT, built), folder, { recursive: true, verbatimSymlinks: true });
  const output = `${folder}-output`;
  await run(process.execPath, ['scripts/pack.js', '--dir', `-c.directories.output=${output}`], {
    cwd: ROOT,
  });
  fs.renameSync(join(output, fs.globSync('{*-unpacked,mac*}', { cwd: output })[0]), folder);
}

async function firstMatch(stream, pattern) {
  for await (const line of createInterface(stream))
    if (pattern.test(line)) return pattern.exec(line)[0];
  throw new Error(`It ended without printing ${pattern}`);
}

/** On Windows the child is only the shell, and Zipleaf would outlive it. */
async function stopCommand(child) {
  const exit = once(child, 'exit');
  if (process.platform === 'win32') await run('taskkill', ['/pid', `${child.pid}`, '/t', '/f']);
  else child.kill();
  await exit;
}

const test = desktopTest.extend({
  packed: [
    async ({}, use) => {
      const place = createWorkspace();
      await pack(place.path('packed'));
      const folder = place.path('Zipleaf 100%');
      fs.renameSync(place.path('packed'), folder);
      const [executable, command, resources] = LAYOUT.map((path) => join(folder, path));
      await use({ folder, executable, command, resources });
      await place.remove();
    },
    { scope: 'worker', timeout: 300_000 },
  ],

  /** Starts the installed command through a link, with no display and no Node on its PATH. */
  command: async ({ packed, workspace }, use) => {
    const bin = await workspace.folder('../bin', {});
    const env = { ZIPLEAF_HOME: workspace.home, HOME: workspace.root, PATH: bin };
    const options = { cwd: workspace.path(), env };
    if (process.platform === 'win32')
      return use((start, ...args) =>
        start('cmd', ['/c', packed.command, ...args], {
          ...options,
          env: { ...process.env, ZIPLEAF_HOME: workspace.home },
        }),
      );
    for (const tool of ['dirname', 'readlink', 'id'])
      fs.symlinkSync(`/usr/bin/${tool}`, join(bin, tool));
    fs.symlinkSync(packed.command, join(bin, 'zipleaf'));
    await use((start, ...args) => start(join(bin, 'zipleaf'), args, options));
  },

  /** A fuse turns off the inspector that Playwright's Electron support needs, so this uses the page's. */
  launch: async ({ packed, env }, use) => {
    let quit;
    await use(async (...args) => {
      await quit?.();
      const switches = [...NO_SANDBOX, ...IN_ENGLISH, '--remote-debugging-port=0'];
      const stdio = ['ignore', 'ignore', 'pipe', 'ipc'];
      const app = spawn(packed.executable, [...switches, ...args], { env, stdio });
      const exit = once(app, 'exit');
      quit = () => {
        // As the launcher does it.
        if (app.connected) app.disconnect();
        return exit;
      };
      const browser = await chromium.connectOverCDP(
        await firstMatch(app.stderr, /ws:\/\/127\.0\.0\.1\S+/),
      );
      app.stderr.resume();
      const [context] = browser.contexts();
      const page = context.pages()[0] ?? (await context.waitForEvent('page'));
      await page.locator('main').waitFor();
      return page;
    });
    await quit?.();
  },
});

// In one worker, so that the app is packed once.
test.describe.configure({ mode: 'default' });

testTheThreeUses(test);

test('the command has help, a version, info and serve', async ({ command, workspace }) => {
  await workspace.file('a.zip', zip(photos(2)));
  expect((await command(run, '--help')).stdout).toContain('Usage: zipleaf');
  expect((await command(run, '--version')).stdout.trim()).toBe(manifest.version);
  expect(JSON.parse((await command(run, 'info', 'a.zip', '--json')).stdout).pages).toHaveLength(2);
  await expect(command(run, 'info', 'absent.zip')).rejects.toMatchObject({ code: 1 });

  const server = command(spawn, 'serve', 'a.zip', '--port', '0');
  try {
    const url = await firstMatch(server.stdout, /^http\S+/);
    const [, script] = /src="(.*?)"/.exec(await (await fetch(url)).text());
    expect((await fetch(new URL(script, url))).status).toBe(200);
  } finally {
    await stopCommand(server);
  }
});

test('the command decodes every format, and recognises text', async ({ command, workspace }) => {
  const firstPage = async (name, bytes) => {
    await command(
      run,
      'page',
      await workspace.file(join(name, name), bytes),
      '1',
      '--output',
      `${name}.png`,
    );
    return workspace.path(`${name}.png`);
  };
  const coloured = {
    'a.zip': zip({ '1.jpg': jpeg(3) }),
    'a.cbr': rar({ '1.jp2': jp2(3) }),
    'a.pdf': pdf([[colourOf(3), '']]),
  };
  for (const [name, bytes] of Object.entries(coloured))
    expect(numberOf(await pixelOf(await firstPage(name, bytes))), name).toBe(3);
  for (const [name, make] of Object.entries({ 'a.heic': heic, 'a.jxl': jxl }))
    expect(await sizeOf(await firstPage(name, make())), name).toEqual([96, 64]);

  await workspace.file('scan.zip', zip({ '1.png': printed('Mosses grow') }));
  await command(run, 'ocr', 'scan.zip');
  expect((await command(run, 'text', 'scan.zip')).stdout).toContain('Mosses grow');
});

test('it holds the notices, and no tool of the build', ({ packed: { resources } }) => {
  const held = listPackage(join(resources, 'app.asar')).map((path) => path.replaceAll('\\', '/'));
  expect(held).toContain('/out/preload/index.cjs');
  const unwanted = /^\/(src|test)\b|node_modules\/(@internetarchive|@napi-rs|electron|vite)\b/;
  expect(held.filter((path) => unwanted.test(path))).toEqual([]);
  expect(
    fs.readdirSync(join(resources, 'app.asar.unpacked/node_modules/better-sqlite3/prebuilds')),
  ).toEqual([`${process.platform}-${process.arch}.node`]);
  expect(fs.readdirSync(resources)).toEqual(expect.arrayContaining(['NOTICES.md', 'licences']));
});

test.describe('on Linux', () => {
  test.skip(!isLinux);

  test('the command opens a window, and says so if root costs it the sandbox', async ({
    packed,
    workspace,
    env,
    display,
  }) => {
    const child = spawn(
      packed.command,
      [await workspace.file('Double-clicked.zip', zip(photos(2)))],
      { env },
    );
    let said = '';
    child.stderr.on('data', (text) => (said += text));
    await display.windowNamed('Double-clicked');
    child.kill();
    await once(child, 'exit');
    expect(said.includes('Running as root')).toBe(NO_SANDBOX.length > 0);
  });

  test('desktop install points the entry at the command', async ({
    command,
    packed,
    workspace,
  }) => {
    await command(run, 'desktop', 'install');
    const entry = join(workspace.root, '.local/share/applications', manifest.desktopName);
    expect(fs.readFileSync(entry, 'utf8')).toContain(`"${packed.command.replace('%', '%%')}" %F`);
  });

  test("the package's Depends provide every library that its binaries link", async ({ packed }) => {
    test.skip(!fs.existsSync('/usr/bin/dpkg-query'), 'this is not a Debian system');
    const binaries = fs.globSync(
      [
        '{zipleaf-desktop,chrome-sandbox,chrome_crashpad_handler}',
        '**/{*.node,*.so,*.so.*,bin/node}',
      ],
      { cwd: packed.folder },
    );
    const { stdout } = await run('readelf', ['--dynamic', ...binaries], { cwd: packed.folder });
    const needed = new Set(
      [...stdout.matchAll(/Shared library: \[(.*)\]/g)].map(([, name]) => name),
    );
    expect(needed).toContain('libgbm.so.1');

    const names = DEPENDS.flatMap((entry) => entry.split(' | ').map((name) => name.split(' ')[0]));
    // Of two names for one package only one is installed, which makes the query fail.
    const listing = await run('dpkg-query', ['--listfiles', ...names]).catch((partial) => partial);
    const provided = [...listing.stdout.split('\n'), ...binaries].map((path) =>
      path.split('/').at(-1),
    );
    expect([...needed].filter((name) => !provided.includes(name))).toEqual([]);
  });
});
