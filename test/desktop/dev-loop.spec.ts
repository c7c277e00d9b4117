/** `npm run dev`, in a copy of the project so that its sources can be edited. */
import { spawn } from 'node:child_process';
import { on, once } from 'node:events';
import {
  appendFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { chromium, expect } from '@playwright/test';
import { ROOT } from '../support/cli.ts';
import { test } from '../support/desktop-test.ts';
import { zip } from '../support/files.ts';
import { photos } from '../support/items.ts';
import { expectColour, title } from '../support/screen.ts';

const SOURCES = ['src', 'bin', 'scripts', 'resources', 'tsconfig.json', 'electron.vite.config.ts'];

function copyProject(folder) {
  for (const name of [...SOURCES, 'package.json', 'package-lock.json', 'out/main/.built'])
    cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  // Linked one by one, so that the copy has caches of its own.
  mkdirSync(join(folder, 'node_modules'));
  for (const name of readdirSync(join(ROOT, 'node_modules')).filter((name) => name[0] !== '.'))
    symlinkSync(join(ROOT, 'node_modules', name), join(folder, 'node_modules', name));
}

test('the development loop follows edits, in a library of its own', async ({ workspace, env }) => {
  test.skip(process.platform === 'win32', 'It needs links and process groups');
  const inCopy = (path = '') => join(workspace.root, 'project', path);
  copyProject(inCopy());
  await workspace.file('Holiday.zip', zip(photos(3)));
  const loop = spawn(process.execPath, [inCopy('scripts/dev.js'), 'Holiday.zip'], {
    env: {
      ...env,
      INIT_CWD: workspace.path(),
      REMOTE_DEBUGGING_PORT: '0',
      // Nothing may be installed through the links.
      npm_execpath: await workspace.file('npm.js', ''),
    },
    stdio: ['ignore', 'ignore', 'pipe'],
    detached: true,
  });
  const closed = once(loop, 'close');
  const lines = on(createInterface(loop.stderr), 'line', { close: ['close'] });
  async function nextWindow() {
    for (let line; (line = (await lines.next()).value?.[0]) !== undefined;) {
      const address = /^DevTools listening on (.+)/.exec(line)?.[1];
      if (!address) continue;
      const [context] = (await chromium.connectOverCDP(address)).contexts();
      return context.pages()[0] ?? context.waitForEvent('page');
    }
    throw new Error('The loop ended');
  }

  try {
    const page = await nextWindow();
    await expect(title(page)).toHaveText('Holiday', { timeout: 40_000 });
    await expectColour(page.locator('main img').first(), 1);
    await page.evaluate(() => (window.isSamePage = true));

    appendFileSync(inCopy('src/renderer/ui/theme.css'), 'h1 { rotate: 3deg }');
    await expect(title(page)).toHaveCSS('rotate', '3deg');
    const component = 'export function Snackbar() { return <p>Edited</p>; }';
    writeFileSync(inCopy('src/renderer/app/Snackbar.tsx'), component);
    await expect(page.getByText('Edited')).toBeAttached();
    expect(await page.evaluate(() => window.isSamePage)).toBe(true);

    appendFileSync(inCopy('src/preload/index.ts'), "contextBridge.exposeInMainWorld('edited', 1);");
    await page.waitForFunction(() => window.edited);

    // A file that only the engine's thread imports.
    const mark = `process.getBuiltinModule('fs').writeFileSync('edited', '');`;
    appendFileSync(inCopy('src/main/engine/pages/priorities.ts'), mark);
    await expect(title(await nextWindow())).toHaveText('Holiday');
    expect(existsSync(inCopy('edited'))).toBe(true);

    expect(existsSync(inCopy('.dev-home/library.db'))).toBe(true);
    expect(existsSync(env.ZIPLEAF_HOME)).toBe(false);
    expect(existsSync(inCopy('out/main/.built'))).toBe(false);
  } finally {
    process.kill(-loop.pid, 'SIGKILL');
    await closed;
  }
});

test('a build takes no page from a development server', async ({ launch, env }) => {
  const asked = [];
  const server = createServer((request, response) => response.end(String(asked.push(request.url))));
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  env.NODE_ENV = 'development';
  env.ELECTRON_RENDERER_URL = `http://127.0.0.1:${server.address().port}`;
  const page = await launch();
  expect([page.url(), asked]).toEqual(['zipleaf://app/', []]);
  server.close();
});
