import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect } from '@playwright/test';
import Sqlite from 'better-sqlite3';
import { ROOT } from '../support/cli.ts';
import { electronPath, HOOKS, isLinux, NO_SANDBOX, test } from '../support/desktop-test.ts';
import { contentsOf, unzipped, zip } from '../support/files.ts';
import { photos } from '../support/items.ts';
import { button, click, expectShown, exportAs, title } from '../support/screen.ts';

const run = promisify(execFile);
const album = (workspace, name) => workspace.file(`${name}.zip`, zip(photos(3)));

test('files arrive from the system, and from a second launch', async ({
  start,
  workspace,
  env,
}) => {
  const { app, page, inWindow } = await start();
  await app.evaluate(
    ({ app }, path) => app.emit('open-file', { preventDefault() {} }, path),
    await album(workspace, 'First'),
  );
  await expect(title(page)).toHaveText('First');
  await click(page, 'Slideshow');
  await expect.poll(() => inWindow('isFullScreen')).toBe(true);

  await album(workspace, 'Second');
  const args = [join(ROOT, 'bin/zipleaf.js'), 'Second.zip', '--slideshow', '--delay', '3600'];
  await run(process.execPath, args, { env, cwd: workspace.path() });
  await expect(page).toHaveTitle('Second');
  await expect(page.getByRole('main', { name: 'Slideshow' })).toBeVisible();
  await expectShown(page, 1);
  expect([app.windows().length, await inWindow('isFullScreen')]).toEqual([1, true]);
});

test('the launcher opens the Electron that the environment names', async ({
  workspace,
  env,
  display,
}) => {
  test.skip(!isLinux, 'it looks for an X11 window');
  const args = [join(ROOT, 'bin/zipleaf.js'), await album(workspace, 'Launched')];
  const launcher = spawn(process.execPath, args, { env, stdio: 'ignore' });
  const window = await display.windowNamed('Launched');
  const pid = await display.xdotool('getwindowpid', window);
  expect(readFileSync(`/proc/${pid}/cmdline`, 'utf8')).toContain(electronPath());
  launcher.kill();
  expect(await once(launcher, 'exit')).toEqual([0, null]);
});

test('dialogs start where the last one ended, and feed the recent files', async ({
  start,
  workspace,
}) => {
  const { page, answerDialog, clickMenu, recorded } = await start();
  await answerDialog(await album(workspace, 'Rock & roll'));
  await button(page, 'Open file').click();
  await expect(title(page)).toHaveText('Rock & roll');
  await answerDialog(await workspace.folder('Trip', photos(2)));
  await clickMenu('Open folder…');
  await expect(title(page)).toHaveText('Trip');
  expect(await recorded('dialogs')).toMatchObject([
    { properties: ['openFile', 'multiSelections'] },
    { properties: ['openDirectory', 'multiSelections'], defaultPath: workspace.path() },
  ]);
  await clickMenu('Rock && roll');
  await expect(title(page)).toHaveText('Rock & roll');
});

test('a folder is added to the shelf through the native dialog', async ({ start, workspace }) => {
  const { page, answerDialog, clickMenu } = await start();
  await answerDialog(await workspace.folder('all', { 'Tale.cbz': zip(photos(1)) }));
  await clickMenu('Add a folder to the shelf…');
  await expect(page.getByRole('listitem')).toContainText('Tale');
});

test("saving starts in the user's own folders, and then where it last went", async ({
  start,
  workspace,
}) => {
  const pages = photos(3);
  const { app, page, answerDialog, recorded } = await start(
    await workspace.file('a.cbz', zip(pages)),
  );
  const downloads = await workspace.folder('Downloads', {});
  await app.evaluate(({ app }, path) => app.setPath('downloads', path), downloads);
  await expectShown(page, 1);
  const first = { 'IMG_1.jpg': await pages['IMG_1.jpg'] };

  await answerDialog(workspace.path('Best'));
  await exportAs(page, 'ZIP');
  await expect(page.getByText('Saved 1 picture to “Best.zip”')).toBeVisible();
  expect(await unzipped(workspace.path('Best.zip'))).toEqual(first);
  await answerDialog(workspace.path('Out'));
  await exportAs(page);
  await expect(page.getByText('Saved 1 picture to “Out”')).toBeVisible();
  expect(contentsOf(workspace.path('Out'))).toEqual(first);
  expect((await recorded('dialogs')).map(({ defaultPath }) => defaultPath)).toEqual([
    join(downloads, 'a.zip'),
    workspace.path(),
  ]);
});

test('a file that is not a picture can be saved from its archive', async ({ start, workspace }) => {
  const notes = 'moss '.repeat(200_000);
  const { app, page } = await start(
    await workspace.file('a.zip', zip({ ...photos(1), 'notes.bin': notes })),
  );
  const saved = workspace.path('saved');
  await app.evaluate(({ session }, path) => {
    globalThis.downloaded = new Promise((resolve) =>
      session.fromPartition('window').once('will-download', (_event, item) => {
        item.setSavePath(path);
        item.once('done', (_event, state) => resolve(state));
      }),
    );
  }, saved);
  await page.getByRole('button', { name: /other file/ }).click();
  await page.getByRole('link', { name: 'Save notes.bin' }).click();
  expect(await app.evaluate(() => globalThis.downloaded)).toBe('completed');
  expect(readFileSync(saved, 'utf8') === notes).toBe(true);
});

test('it offers once to become the default for ZIP files', async ({ start, workspace, env }) => {
  test.skip(!isLinux, 'other systems ask this themselves');
  const entry = '[Desktop Entry]\nType=Application\nName=A\nExec=true\nMimeType=application/zip;\n';
  const applications = await workspace.folder('share/applications', {
    'archiver.desktop': entry,
    'zipleaf-zip.desktop': entry,
  });
  await run('update-desktop-database', [applications]);
  await workspace.folder('../.config', {});
  env.XDG_DATA_DIRS = `${workspace.path('share')}:/usr/share`;
  const opener = async () =>
    (await run('xdg-mime', ['query', 'default', 'application/zip'], { env })).stdout.trim();

  const { page } = await start(await album(workspace, 'a'));
  await button(page, 'Make default').waitFor();
  expect(await opener()).toBe('archiver.desktop');
  await button(page, 'Make default').click();
  await expect(page.getByText('ZIP files now open in Zipleaf')).toBeVisible();
  expect(await opener()).toBe('zipleaf-zip.desktop');

  writeFileSync(workspace.path('../.config/mimeapps.list'), '');
  const again = await start(workspace.path('a.zip'));
  await again.page.waitForTimeout(1000);
  await expect(button(again.page, 'Make default')).toHaveCount(0);
});

test('a library that cannot be opened is named, and ends the app', async ({ workspace, env }) => {
  const home = await workspace.folder('newer', {});
  new Sqlite(join(home, 'library.db')).exec('PRAGMA user_version = 999').close();
  const options = { env: { ...env, ZIPLEAF_HOME: home } };
  await expect(run(electronPath(), [...NO_SANDBOX, ...HOOKS, ROOT], options)).rejects.toMatchObject(
    {
      code: 1,
      stdout: expect.stringContaining(`Zipleaf cannot start: ${join(home, 'library.db')}`),
    },
  );
});
