/** Runs the built app in real Electron. */
import { join } from 'node:path';
import { _electron, expect } from '@playwright/test';
import { electronBinary } from '../../bin/electron-binary.js';
import { watchForFaults, workspaceTest } from './browser-test.ts';
import { ROOT } from './cli.ts';
import { startDisplay } from './display.ts';

export const isLinux = process.platform === 'linux';
export const NO_SANDBOX = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
/** On Linux, the environment gives the language. */
export const IN_ENGLISH = isLinux ? [] : ['--lang=en-US'];
export const HOOKS = ['--require', join(import.meta.dirname, 'electron-hooks.cjs')];

export function electronPath() {
  const path = electronBinary(ROOT);
  if (!path)
    throw new Error('No Electron: run npx install-electron, or set ELECTRON_OVERRIDE_DIST_PATH');
  return path;
}

/** What a test reads and does in the main process. */
function controls(app) {
  const inWindow = (method, ...args) =>
    app.evaluate(
      ({ BrowserWindow }, [method, args]) => BrowserWindow.getAllWindows()[0]?.[method](...args),
      [method, args],
    );
  const menuItem = (label, clicks = false) =>
    app.evaluate(
      ({ Menu }, [label, clicks]) => {
        const all = (menu) =>
          menu.items.flatMap((item) => [item, ...(item.submenu ? all(item.submenu) : [])]);
        // On macOS, a label may end with its key.
        const item = all(Menu.getApplicationMenu()).find(
          (each) => each.label.split('  (')[0] === label,
        );
        if (clicks) item.click();
        return item && { enabled: item.enabled, checked: item.checked, key: item.accelerator };
      },
      [label, clicks],
    );
  return {
    inWindow,
    menuItem,
    async clickMenu(label) {
      await expect.poll(() => menuItem(label)).toMatchObject({ enabled: true });
      await menuItem(label, true);
    },
    answerDialog: (answer) => app.evaluate((_, answer) => void hooks.answers.push(answer), answer),
    recorded: (name) => app.evaluate((_, name) => hooks[name], name),
    /** Playwright cannot follow a page through a crash. */
    inPage: (script) =>
      app.evaluate(
        ({ BrowserWindow }, script) =>
          Promise.race([
            BrowserWindow.getAllWindows()[0].webContents.executeJavaScript(script),
            new Promise((resolve) => setTimeout(resolve, 500)),
          ]).catch(() => undefined),
        script,
      ),
  };
}

export const test = workspaceTest.extend({
  /** Null on Windows and macOS, where the tests use the desktop that there is. */
  display: [
    async ({}, use) => {
      const display = isLinux ? await startDisplay() : null;
      await use(display);
      display?.stop();
    },
    { scope: 'worker' },
  ],

  /** The single-instance lock is scoped to Zipleaf's home, so each test has its own. */
  env: async ({ workspace, display }, use) => {
    await display?.parkPointer();
    const env = { ...process.env, ...display?.env, ZIPLEAF_HOME: workspace.home };
    if (isLinux)
      Object.assign(env, {
        HOME: workspace.root,
        LANGUAGE: 'en_US',
        XDG_DATA_DIRS: '/usr/share',
        XDG_CONFIG_HOME: '',
        XDG_DATA_HOME: '',
      });
    delete env.ELECTRON_RUN_AS_NODE;
    await use(env);
  },

  /** Starts the app. Calling it again quits it first. */
  start: async ({ env }, use) => {
    let running;
    const quit = async () => {
      await running?.app.close();
      expect(running?.faults ?? []).toEqual([]);
    };
    await use(async (...args) => {
      await quit();
      const app = await _electron.launch({
        executablePath: electronPath(),
        args: [...HOOKS, ...IN_ENGLISH, ROOT, ...args],
        env,
        colorScheme: null,
      });
      const page = await app.firstWindow();
      running = { app, page, faults: watchForFaults(page, 'zipleaf://app/'), ...controls(app) };
      await page.locator('main').waitFor();
      return running;
    });
    await quit();
  },

  launch: ({ start }, use) => use(async (...args) => (await start(...args)).page),
});
