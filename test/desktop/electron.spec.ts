/** The three uses under real Electron, wherever its binary has been downloaded. */
import { _electron } from '@playwright/test';
import { electronBinary } from '../../bin/electron-binary.js';
import { workspaceTest } from '../support/browser-test.ts';
import { ROOT } from '../support/cli.ts';
import { testTheThreeUses } from '../support/three-uses.ts';

const executablePath = electronBinary(ROOT);
const hasDisplay =
  process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;
const obstacle = executablePath
  ? !hasDisplay && 'there is no display; try xvfb-run'
  : "Electron's binary is not installed; npx install-electron gets it";

const test = workspaceTest.extend({
  launch: async ({ workspace }, use) => {
    let app;
    await use(async (...args) => {
      await app?.close();
      // The single-instance lock is scoped to the home, so each test has its own.
      const env = { ...process.env, ZIPLEAF_HOME: workspace.home };
      delete env.ELECTRON_RUN_AS_NODE;
      app = await _electron.launch({ executablePath, args: [ROOT, ...args], env });
      const page = await app.firstWindow();
      await page.locator('main').waitFor();
      return page;
    });
    await app?.close();
  },
});

test.describe(obstacle ? `real Electron, SKIPPED because ${obstacle}` : 'real Electron', () => {
  test.skip(Boolean(obstacle), obstacle || '');
  testTheThreeUses(test);
});
