import { expect } from '@playwright/test';
import { test } from '../support/browser-test.ts';
import { patched, unzipped, zip } from '../support/files.ts';
import { flat, jpeg, numberOf, pixelOf, sizeOf } from '../support/pictures.ts';
import { expectShown, press } from '../support/screen.ts';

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

  const [download] = await Promise.all([
    page.waitForEvent('download'),
    press(page, 'ControlOrMeta+Shift+S'),
  ]);
  expect(download.suggestedFilename()).toBe('Moss.zip');
  expect(await unzipped(await download.path())).toEqual({ '1.tif': sideways });
  await expect(page.getByText('Saved 1 picture to “Moss.zip”')).toBeVisible();

  // No test can click the native picker, so it answers with a folder of the browser's own.
  await page.evaluate(() => {
    window.showDirectoryPicker = async () =>
      (await navigator.storage.getDirectory()).getDirectoryHandle('Out', { create: true });
  });
  await press(page, 'ControlOrMeta+s');
  await expect(page.getByText('Saved 1 picture to “Out”')).toBeVisible();
  await press(page, 'ControlOrMeta+s');
  await expect(page.getByRole('alert')).toContainText('1.tif was saved as 1 (2).tif');
  const saved = await page.evaluate(async () => {
    const handle = await (await window.showDirectoryPicker()).getFileHandle('1 (2).tif');
    return [...new Uint8Array(await (await handle.getFile()).arrayBuffer())];
  });
  expect(Buffer.from(saved)).toEqual(sideways);

  await press(page, 'd', 'PageDown', 'ControlOrMeta+c');
  await expect(page.getByRole('alert')).toContainText(/could not be copied.*2\.jpg/);

  const [unfinished] = await Promise.all([
    page.waitForEvent('download'),
    press(page, 'ControlOrMeta+Shift+S'),
  ]);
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
