import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import iconv from 'iconv-lite';
import sharp from 'sharp';
import { pdf, rawZip, sevenZip } from '../support/archives.ts';
import { test } from '../support/browser-test.ts';
import { zip } from '../support/files.ts';
import { photos } from '../support/items.ts';
import { colourOf, jpeg, png } from '../support/pictures.ts';
import { button, expectColour, expectShown, press } from '../support/screen.ts';

test('a password is asked for until it is right', async ({ launch, workspace }) => {
  const page = await launch(
    await workspace.file('locked.cb7', sevenZip('7z', photos(3, 400, 600), '-pheron', '-mhe')),
  );
  await expect(page.getByRole('dialog')).toContainText('locked.cb7 needs a password');
  await page.keyboard.type('egret\n');
  await expect(page.getByRole('alert')).toContainText('That is not the password');
  await page.keyboard.type('heron\n');
  await expectShown(page, 1);
  await press(page, 'End');
  await expectShown(page, 2, 3);
});

test('garbled names can be read another way, which is remembered', async ({
  launch,
  workspace,
}) => {
  const page = await launch(
    await workspace.file(
      'a.zip',
      (await rawZip([[iconv.encode('Łódź.jpg', 'cp852'), jpeg(4)]])).whole,
    ),
  );
  await press(page, 'i');
  await page.getByRole('combobox', { name: 'File names' }).selectOption('cp852');
  await expectColour(button(page, 'Łódź.jpg'), 4);
  await expectColour(button(await launch('a.zip'), 'Łódź.jpg'), 4);
});

test('what is not shown is counted and listed, and can be saved', async ({ launch, workspace }) => {
  const page = await launch(
    await workspace.file(
      'a.zip',
      zip({ ...photos(1), 'clips/a.avi': 'film', 'b.avi': '', 'run.html': '<script>1</script>' }),
    ),
  );
  await button(page, '2 videos and 1 other file').click();
  await expect(page.getByRole('button', { name: /in its own program/ })).toHaveCount(2);
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('link', { name: 'Save run.html' }).click(),
  ]);
  expect([download.suggestedFilename(), readFileSync(await download.path(), 'utf8')]).toEqual([
    'run.html',
    '<script>1</script>',
  ]);
});

test('a PDF is read and searched as a book', async ({ launch, workspace }) => {
  const page = await launch(
    await workspace.file(
      'a.pdf',
      pdf([1, 2, 3].map((number) => [colourOf(number), `page${number}`])),
    ),
  );
  await expectShown(page, 1);
  await press(page, '/');
  await page.keyboard.type('page3\n');
  await expectShown(page, 2, 3);
  await expect(page.locator('.page[data-page="3"] .highlight')).toBeVisible();
});

test('an animation plays, even when it is much larger than the window', async ({
  launch,
  workspace,
}) => {
  const frames = await Promise.all([png(1, 2400, 1600), png(2, 2400, 1600)]);
  const gif = sharp(frames, { join: { animated: true } })
    .gif({ delay: [400, 400], effort: 1 })
    .toBuffer();
  const page = await launch(await workspace.file('a.cbz', zip({ 'a.gif': gif })));
  for (const number of [1, 2, 1]) await expectShown(page, number);
});
