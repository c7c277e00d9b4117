import { test as base, expect } from '@playwright/test';
import { startHost, startServer } from './cli.ts';
import { createWorkspace } from './files.ts';
import { skipWith } from './tools.ts';

const SAVING_CALL = /\/calls\/(?:progress\.|view\.|bookmarks\.|settings\.set|shelf\.arrange)/;

skipWith((reason) => base.skip(true, reason));

export const workspaceTest = base.extend({
  workspace: async ({}, use) => {
    const workspace = createWorkspace();
    await use(workspace);
    await workspace.remove();
  },
});

/** Collects what no test should leave behind: uncaught errors, and requests to other origins. */
export function watchForFaults(page, origin) {
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on(
    'request',
    (request) =>
      request
        .url()
        .replace(/^blob:/, '')
        .startsWith(origin) || faults.push(request.url()),
  );
  return faults;
}

/** The screen changes before the engine has stored the change. Returns a way to wait for that. */
function watchSaves(page) {
  const underWay = new Set();
  page.on('request', (request) => SAVING_CALL.test(request.url()) && underWay.add(request));
  page.on('requestfinished', (request) => underWay.delete(request));
  page.on('requestfailed', (request) => underWay.delete(request));
  return () => expect.poll(() => underWay.size).toBe(0);
}

/** `launch(...args)` shows the host that `start` gives. Calling it again is a restart. */
export const windowTest = (start) =>
  workspaceTest.extend({
    launch: async ({ page, workspace }, use) => {
      const faults = watchForFaults(page, 'http://127.0.0.1:');
      const whenSaved = watchSaves(page);
      let host;
      const launch = async (...args) => {
        await whenSaved();
        await host?.stop();
        host = await start(workspace, args);
        await page.goto(host.url);
        await page.locator('main').waitFor();
        return page;
      };
      launch.kill = () => host.stop('SIGKILL');
      await use(launch);
      await host?.stop();
      expect(faults).toEqual([]);
    },
  });

/** Runs zipleaf in the browser window. */
export const test = windowTest((workspace, args) =>
  args[0] === 'serve'
    ? startServer(workspace, args.slice(1))
    : startHost(workspace, args, { ZIPLEAF_SHARE_ADDRESS: '127.0.0.1' }),
);
