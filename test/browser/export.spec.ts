import { expect } from '@playwright/test';
import { test } from '../support/browser-test.ts';
import { patched, unzipped, zip } from '../support/files.ts';
import { showsPosition, TAKEOUT } from '../support/positions.ts';
import { flat, jpeg, numberOf, pixelOf, png, sizeOf } from '../support/pictures.ts';
import { expectShown, exportAs, press } from '../support/screen.ts';

async function clipboardPicture(page) {
  const bytes = await page.evaluate(async () => {
    const [item] = await navigator.clipboard.read();
    return [...new Uint8Array(await (await item.getType('image/png')).arrayBuffer())];
  });
  return Buffer.from(bytes);
}

test('a page is copied upright, and saved as it is', async ({ launch, workspace, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  const sideways = await flat(1, 90, 60).withMetadata({ orientation: 6 }).tiff().toBuffer();
  const files = { '1.tif': sideways, '2.jpg': 'no picture', '3.jpg': jpeg(3) };
  const page = await launch(
    await workspace.file(
      'Moss.cbz',
      patched(await zip(files, { compress: false }), 'no picture', 'no p1cture'),
    ),
  );
  await expectShown(page, 1);

  await press(page, 'ControlOrMeta+c');
  await expect(page.getByText('Copied')).toBeVisible();
  const copied = await clipboardPicture(page);
  expect([await sizeOf(copied), numberOf(await pixelOf(copied))]).toEqual([[60, 90], 1]);

  const [download] = await Promise.all([page.waitForEvent('download'), exportAs(page, 'ZIP')]);
  expect(download.suggestedFilename()).toBe('Moss.zip');
  expect(await unzipped(await download.path())).toEqual({ '1.tif': sideways });
  await expect(page.getByText('Saved 1 picture to “Moss.zip”')).toBeVisible();

  // No test can click the native picker, so it answers with a folder of the browser's own.
  await page.evaluate(() => {
    window.showDirectoryPicker = async () =>
      (await navigator.storage.getDirectory()).getDirectoryHandle('Out', { create: true });
  });
  await exportAs(page);
  await expect(page.getByText('Saved 1 picture to “Out”')).toBeVisible();
  await exportAs(page);
  await expect(page.getByRole('alert')).toContainText('1.tif was saved as 1 (2).tif');
  const saved = await page.evaluate(async () => {
    const handle = await (await window.showDirectoryPicker()).getFileHandle('1 (2).tif');
    return [...new Uint8Array(await (await handle.getFile()).arrayBuffer())];
  });
  expect(Buffer.from(saved)).toEqual(sideways);

  await press(page, 'd', 'PageDown', 'ControlOrMeta+c');
  await expect(page.getByRole('alert')).toContainText(/could not be copied.*2\.jpg/);

  const [unfinished] = await Promise.all([page.waitForEvent('download'), exportAs(page, 'ZIP')]);
  await expect(page.getByRole('alert')).toContainText(/Nothing was saved.*2\.jpg.*checksum/);
  expect(await unfinished.failure()).not.toBeNull();

  const clipboardText = () => page.evaluate(() => navigator.clipboard.readText());
  await press(page, 'Home');
  await page.getByRole('alert').locator('strong').selectText();
  await press(page, 'ControlOrMeta+c');
  await expect.poll(clipboardText).toContain('Nothing was saved');
  await press(page, '/', 'b', 'o', 'g', 'ControlOrMeta+a', 'ControlOrMeta+c');
  await expect.poll(clipboardText).toBe('bog');
});

test('the dialog counts the files, and a sidecar follows its picture into a folder', async ({
  launch,
  workspace,
}) => {
  const files = { '1.png': png(1), '1.png.json': TAKEOUT, '2.jpg': jpeg(2), '2.nef': 'raw' };
  const page = await launch(await workspace.file('Trip.zip', zip(files)));
  await expect(page.locator('.tile')).toHaveCount(2);
  await page.evaluate(async () => {
    const folder = await (
      await navigator.storage.getDirectory()
    ).getDirectoryHandle('Trip', { create: true });
    await folder.getFileHandle('1.png.xmp', { create: true });
    window.showDirectoryPicker = async () => folder;
  });
  await press(page, 'ControlOrMeta+s');
  const dialog = page.getByRole('dialog');
  const position = dialog.getByRole('checkbox');
  for (const [name, count, isChecked] of [
    ['Smaller', '2 files', false],
    ['Exact originals', '3 files', true],
    ['PDF', 'A PDF of 2 pictures', false],
    ['ZIP', 'A ZIP of 3 files', true],
    ['Files', '3 files', true],
    ['This picture', '1 file', true],
  ]) {
    await dialog.getByRole('radio', { name }).check();
    await expect(dialog.getByRole('status')).toHaveText(count);
    await expect(position).toBeChecked({ checked: isChecked });
  }
  await expect(position).toBeDisabled();
  await dialog.getByRole('radio', { name: 'Full size' }).check();
  await position.uncheck();
  await position.press('Enter');

  await expect(page.getByRole('alert')).toContainText('1.png was saved as 1 (2).png');
  const sidecar = await page.evaluate(async () => {
    const handle = await (await window.showDirectoryPicker()).getFileHandle('1 (2).png.xmp');
    return (await handle.getFile()).text();
  });
  expect(sidecar).toContain('2019-06-30T14:00:00+02:00');
  expect(showsPosition(sidecar)).toBe(false);
});
