/** The browser window's host on Windows' Node, under a Linux Chromium. */
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import Sqlite from 'better-sqlite3';
import { spawnWindowsNode } from '../../scripts/wine.js';
import { windowTest } from '../support/browser-test.ts';
import { zip } from '../support/files.ts';
import { photos } from '../support/items.ts';
import { expectShown, press } from '../support/screen.ts';
import { testTheThreeUses } from '../support/three-uses.ts';

const onWindows = (path) => (path.startsWith('/') ? `Z:${path.replaceAll('/', '\\')}` : path);

const test = windowTest(async (workspace, args) => {
  const log = join(workspace.root, 'host.log');
  const host = spawnWindowsNode(['bin/zipleaf.js', ...args.map(onWindows), '--no-open'], log, {
    ZIPLEAF_HOME: onWindows(workspace.home),
  });
  const exit = once(host, 'exit');
  const said = () => readFileSync(log, 'utf8');
  await expect.poll(said).toMatch(/^http.*\n/m);
  return {
    url: /^http.*/m.exec(said())[0],
    async stop() {
      // Wine turns it into a Ctrl+C.
      host.kill('SIGINT');
      expect(await exit, said()).toEqual([0, null]);
    },
  };
});

testTheThreeUses(test);

test('Ctrl+C writes the closing backup', async ({ launch, workspace }) => {
  const page = await launch(await workspace.file('a.cbz', zip(photos(3, 400, 600))));
  await expectShown(page, 1);
  await press(page, 'b');
  await launch();
  const backup = new Sqlite(join(workspace.home, 'library-backup.db'), { readonly: true });
  expect(backup.prepare('SELECT name FROM marks').pluck().all()).toContain('bookmark');
  backup.close();
});
