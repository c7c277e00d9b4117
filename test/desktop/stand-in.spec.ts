import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import Sqlite from 'better-sqlite3';
import { watchForFaults, workspaceTest } from '../support/browser-test.ts';
import { contentsOf, unzipped, zip } from '../support/files.ts';
import { photos } from '../support/items.ts';
import { button, click, expectShown, press } from '../support/screen.ts';
import { testTheThreeUses } from '../support/three-uses.ts';
import { openWindow, startMain } from './stand-in/desktop.ts';

const test = workspaceTest.extend({
  /** Starts the app. Calling it again quits it first. */
  start: async ({ context, workspace }, use) => {
    let running;
    const quit = async () => {
      await running?.page.close();
      await running?.main.ask('quit');
      expect(running?.faults ?? []).toEqual([]);
    };
    await use(async (args = [], env = {}) => {
      await quit();
      const page = await context.newPage();
      await page.exposeFunction('standInAsk', (...request) => running.main.ask(...request));
      running = {
        page,
        main: startMain(workspace, args, env),
        faults: watchForFaults(page, 'http://127.0.0.1:'),
      };
      await openWindow(running.main, page, workspace);
      return running;
    });
    await quit();
  },
  launch: ({ start }, use) => use(async (...args) => (await start(args)).page),
});

const title = (page) => page.getByRole('heading', { level: 1 });
const album = (workspace, name) => workspace.file(`${name}.zip`, zip(photos(3)));

testTheThreeUses(test);

test('files arrive by open-file, before ready and after, and from a second instance', async ({
  start,
  workspace,
}) => {
  const { page, main } = await start([], { STAND_IN_OPEN_FILE: await album(workspace, 'Early') });
  await expect(title(page)).toHaveText('Early');
  await main.ask('emit', 'open-file', await album(workspace, 'Late'));
  await expect(title(page)).toHaveText('Late');

  await album(workspace, 'Second');
  const second = startMain(workspace, ['Second.zip', '--slideshow'], {
    STAND_IN_IS_SECOND: '1',
    ZIPLEAF_HOME: workspace.path('unused'),
  });
  expect(await second.exit).toBe(0);
  expect([second.reported('window'), existsSync(workspace.path('unused', 'library.db'))]).toEqual([
    [],
    false,
  ]);
  await main.ask('emit', 'second-instance', [], '', second.reported('lock')[0]);
  await expect(page).toHaveTitle('Second');
  await expect(page.getByRole('main', { name: 'Slideshow' })).toBeVisible();
  expect([main.reported('window').length, main.reported('focus').length > 0]).toEqual([1, true]);
});

test('dialogs are native, start where the last one ended, and feed the recent files', async ({
  start,
  workspace,
}) => {
  const { page, main } = await start();
  await main.ask('answerDialog', [await album(workspace, 'Rock & roll')]);
  await button(page, 'Open file').click();
  await expect(title(page)).toHaveText('Rock & roll');
  await main.ask('answerDialog', [await workspace.folder('Trip', photos(2))]);
  await main.ask('clickMenu', 'Open folder…');
  await expect(title(page)).toHaveText('Trip');
  expect(main.reported('dialog')).toMatchObject([
    { properties: ['openFile', 'multiSelections'] },
    { properties: ['openDirectory', 'multiSelections'], defaultPath: workspace.path() },
  ]);

  expect(main.reported('recent-document')).toEqual([
    workspace.path('Rock & roll.zip'),
    workspace.path('Trip'),
  ]);
  await main.ask('clickMenu', 'Rock && roll');
  await expect(title(page)).toHaveText('Rock & roll');
});

test('a folder is added to the shelf through the native dialog', async ({ start, workspace }) => {
  const { page, main } = await start();
  await main.ask('answerDialog', [await workspace.folder('all', { 'Tale.cbz': zip(photos(1)) })]);
  await main.ask('clickMenu', 'Add a folder to the shelf…');
  await expect(page.getByRole('listitem')).toContainText('Tale');
});

test('menus run commands in the page, and take no bare key', async ({ start, workspace }) => {
  const { page, main } = await start([await workspace.file('a.cbz', zip(photos(3)))]);
  await main.ask('clickMenu', 'Last page');
  await expectShown(page, 3);
  const accelerators = main
    .reported('menu')
    .at(-1)
    .flatMap(({ submenu = [] }) => submenu.flatMap((item) => item.accelerator ?? []));
  expect(accelerators).toContain('CmdOrCtrl+Plus');
  expect(accelerators.filter((key) => !key.startsWith('CmdOrCtrl+'))).toEqual([]);
});

test('originals are saved through native dialogs, and the window follows the settings', async ({
  start,
  workspace,
}) => {
  const pages = photos(3);
  const source = await workspace.file('a.cbz', zip(pages));
  const { page, main } = await start([source]);
  await expectShown(page, 1);
  const first = { 'IMG_1.jpg': await pages['IMG_1.jpg'] };
  await main.ask('answerDialog', [workspace.path('Out')]);
  await main.ask('clickMenu', 'Save to a folder…');
  await expect(page.getByText('Saved 1 picture to “Out”')).toBeVisible();
  expect(contentsOf(workspace.path('Out'))).toEqual(first);
  await main.ask('answerDialog', [workspace.path('Best')]);
  await main.ask('clickMenu', 'Save as a ZIP…');
  await expect(page.getByText('Saved 1 picture to “Best.zip”')).toBeVisible();
  expect(await unzipped(workspace.path('Best.zip'))).toEqual(first);
  expect(main.reported('dialog')[1].defaultPath).toBe(workspace.path('Out', 'a.zip'));

  await main.ask('clickMenu', 'Settings…');
  await page.getByRole('radio', { name: 'Light' }).check();
  await expect.poll(() => main.reported('background')).toEqual(['#f4f4f5']);
  await page.getByRole('radio', { name: 'Keys' }).check();
  await button(page, 'Add a key for Show in the file manager').click();
  await press(page, 'Control+e', 'Escape', 'Control+e');
  await expect.poll(() => main.reported('revealed')).toEqual([source]);
  expect(
    main
      .reported('menu')
      .at(-1)
      .flatMap(({ submenu }) => submenu),
  ).toContainEqual({
    label: 'Show in the file manager',
    accelerator: 'CmdOrCtrl+E',
  });
  expect((await start()).main.reported('window')[0].options.backgroundColor).toBe('#f4f4f5');
});

test('a slideshow fills the screen, and keeps it awake only while playing', async ({
  start,
  workspace,
}) => {
  const { page, main } = await start([await album(workspace, 'a')]);
  await click(page, 'Slideshow');
  await expect
    .poll(() => [main.reported('fullscreen'), main.reported('awake')])
    .toEqual([[true], [true]]);
  await press(page, 'Space', 'Space');
  await expect.poll(() => main.reported('awake')).toEqual([true, false, true]);
  await press(page, 'Escape');
  await expect
    .poll(() => [main.reported('fullscreen'), main.reported('awake').at(-1)])
    .toEqual([[true, false], false]);
});

test('the window is sandboxed, visible at once, and remembers its size', async ({ start }) => {
  const { main } = await start();
  const { url, options } = main.reported('window')[0];
  expect([url, options.show]).toEqual(['zipleaf://app/', undefined]);
  expect(options.webPreferences).toMatchObject({ sandbox: true, contextIsolation: true });
  await main.ask('resize', { width: 777, height: 5000 });
  expect((await start()).main.reported('window')[0].options).toMatchObject({
    width: 777,
    height: 1050,
  });
});

test('a second launch during a fullscreen show goes on playing', async ({ start, workspace }) => {
  const { page, main } = await start([await album(workspace, 'First')]);
  await click(page, 'Slideshow');
  await expect.poll(() => main.reported('fullscreen')).toEqual([true]);
  await main.ask('emit', 'second-instance', [], '', {
    paths: [await album(workspace, 'Second')],
    slideshow: true,
    delay: 3600,
  });
  await expect(page).toHaveTitle('Second');
  await expectShown(page, 1);
  expect(main.reported('fullscreen')).toEqual([true]);
});

test('a web link goes to the browser, and no other kind goes anywhere', async ({ start }) => {
  const { main } = await start();
  for (const url of ['file:///a', 'zipleaf://app/', 'http://127.0.0.1/licence'])
    expect(await main.ask('openWindow', url)).toEqual({ action: 'deny' });
  expect(main.reported('external')).toEqual(['http://127.0.0.1/licence']);
});

test('a call from any other frame is refused', async ({ start }) => {
  const { main } = await start();
  const callFrom = (url) => main.ask('invoke', 'engine:call', ['items.recent', {}], url);
  expect(await callFrom('zipleaf://app/')).toEqual({ value: [] });
  for (const url of ['zipleaf://other/', 'file:///app/', null])
    expect((await callFrom(url)).error.code).toBe('bad-request');
});

test('a failure at start-up is shown, and ends the process', async ({ workspace }) => {
  const home = await workspace.folder('broken', {});
  new Sqlite(join(home, 'library.db')).exec('PRAGMA user_version = 999').close();
  const main = startMain(workspace, [], { ZIPLEAF_HOME: home });
  expect(await main.exit).toBe(1);
  expect(main.reported('error-box')).toEqual([
    expect.stringContaining(join('broken', 'library.db')),
  ]);
});
