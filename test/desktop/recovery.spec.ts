import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import Sqlite from 'better-sqlite3';
import { isLinux, test } from '../support/desktop-test.ts';
import { zip } from '../support/files.ts';
import { photos } from '../support/items.ts';
import { button, expectShown, press } from '../support/screen.ts';

const CRASHES = {
  page: ({ BrowserWindow }) => {
    process.kill(BrowserWindow.getAllWindows()[0].webContents.getOSProcessId(), 'SIGKILL');
  },
  engine: () => void hooks.engine.terminate(),
};
/** The number of the page that the reader has decoded, unless this is still the page that was marked. */
const PAGE_SHOWN = `!window.isOld && document.querySelector(
  '.reader [data-current=true] .page:has(canvas[data-decoded=true])')?.dataset.page`;

async function openAtThirdPhoto(start, workspace) {
  const running = await start(await workspace.file('Summer.zip', zip(photos(5))));
  await button(running.page, 'IMG_3.jpg').click();
  await expectShown(running.page, 3);
  return running;
}

for (const [part, crash] of Object.entries(CRASHES)) {
  test(`after each crash of the ${part} it is back on the same page, until that is a loop`, async ({
    start,
    workspace,
  }) => {
    const { app, inPage, answerDialog, recorded } = await openAtThirdPhoto(start, workspace);
    // Time stands still, so that a slow machine's crashes are as close together as a quick one's.
    await app.evaluate(() => {
      const now = Date.now();
      Date.now = () => now;
    });
    for (let count = 0; count < 4; count++) {
      await inPage('window.isOld = true');
      await app.evaluate(crash);
      await expect.poll(() => inPage(PAGE_SHOWN)).toBe('3');
    }
    expect(await recorded('dialogs')).toEqual([]);

    await answerDialog(0);
    await app.evaluate(crash);
    await expect
      .poll(() => recorded('dialogs'))
      .toMatchObject([{ message: 'Zipleaf keeps stopping' }]);
    await expect
      .poll(() => inPage("document.querySelector('.shelf')?.textContent"))
      .toContain('Summer');
  });
}

test('menus and the window answer while the library is locked', async ({ start, workspace }) => {
  const { app, page, clickMenu } = await openAtThirdPhoto(start, workspace);
  const db = new Sqlite(join(workspace.home, 'library.db'));
  db.exec('BEGIN IMMEDIATE');
  // Saving the place waits for the lock, and so does every call that follows it.
  await press(page, 'ArrowRight');
  await page.evaluate(
    () => void zipleaf.send('cache.size', {}).then(() => (window.isAnswered = true)),
  );
  await clickMenu('Keyboard shortcuts');
  await expect(page.getByRole('dialog', { name: 'Keyboard shortcuts' })).toBeVisible();
  expect(await page.evaluate(() => window.isAnswered)).toBeUndefined();

  db.exec('COMMIT');
  await app.close();
  expect(
    db.prepare("SELECT page ->> 'pageName' FROM marks WHERE name = 'position'").pluck().get(),
  ).toBe('IMG_4.jpg');
  db.close();
});

test("a decoder holds none of Chromium's sockets, which would hide a crash from it", async ({
  start,
  workspace,
}) => {
  test.skip(!isLinux, 'it reads /proc');
  const { app } = await openAtThirdPhoto(start, workspace);
  const threads = `/proc/${await app.evaluate(() => process.pid)}/task`;
  const decoders = readdirSync(threads)
    .flatMap((thread) => readFileSync(`${threads}/${thread}/children`, 'utf8').match(/\d+/g) ?? [])
    .filter((pid) => readFileSync(`/proc/${pid}/cmdline`, 'utf8').includes('worker.cjs'));
  const sockets = (pid) =>
    readdirSync(`/proc/${pid}/fd`).filter((fd) =>
      statSync(`/proc/${pid}/fd/${fd}`, { throwIfNoEntry: false })?.isSocket(),
    );
  expect(decoders).not.toEqual([]);
  for (const pid of decoders) await expect.poll(() => sockets(pid)).toEqual(['0', '1', '2', '3']);
});

test('a part of the page that fails costs only itself, and can be tried again', async ({
  start,
  workspace,
}) => {
  const { page } = await openAtThirdPhoto(start, workspace);
  // Rendering throws wherever it puts together text that has this sign in it.
  const breakText = (sign) =>
    page.evaluate((sign) => {
      window.join ??= Array.prototype.join;
      Array.prototype.join = function (separator) {
        const text = window.join.call(this, separator);
        if (sign && `${text}${separator}`.includes(sign)) throw new Error('out of ink');
        return text;
      };
    }, sign);

  await breakText('600 × 400');
  await press(page, 'i');
  await expect(page.getByRole('complementary').getByRole('alert')).toContainText('out of ink');
  await press(page, 'ArrowRight');
  await expectShown(page, 4);

  await breakText('5–');
  await press(page, 'ArrowRight');
  await expect(page.locator('.stage')).toHaveCount(0);
  await breakText(null);
  await button(page, 'Try again').click();
  await expectShown(page, 5);
  await expect(page.getByRole('complementary', { name: 'Details' })).toContainText('IMG_5.jpg');
});
