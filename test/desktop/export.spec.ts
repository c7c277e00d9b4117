import { expect } from '@playwright/test';
import { test } from '../support/desktop-test.ts';
import { photos } from '../support/items.ts';
import { printed } from '../support/ocr.ts';
import { button } from '../support/screen.ts';
import { runTool } from '../support/tools.ts';

test('photographed pages are recognised, and exported as a PDF that can be searched', async ({
  start,
  workspace,
}) => {
  test.slow();
  const pages = { '1.png': printed('Mosses grow in the shade'), '2.jpg': 'no picture' };
  const { page, answerDialog, clickMenu } = await start(await workspace.folder('Notes', pages));
  await clickMenu('Export…');
  await page.getByRole('radio', { name: 'PDF' }).check();
  await expect(button(page, 'Export without text…')).toBeVisible();
  await button(page, 'Recognise text').click();
  await expect(page.getByText('1 of 2 pictures recognised')).toBeVisible({ timeout: 90_000 });
  await answerDialog(workspace.path('notes'));
  await expect(button(page, 'Export…')).toBeEnabled();
  await page.getByRole('radio', { name: 'Full size' }).press('Enter');

  await expect(page.getByText('Skipped 2.jpg: it is not a picture')).toBeVisible();
  const text = runTool('pdftotext', [workspace.path('notes.pdf'), '-']);
  expect(String(text).trim()).toBe('Mosses grow in the shade');
});

test('the dialog starts with the focus on the pictures that it will export', async ({
  start,
  workspace,
}) => {
  const { page, clickMenu } = await start(await workspace.folder('Trip', photos(3)));
  await expect(page.locator('.tile')).toHaveCount(3);
  await page.keyboard.press('ControlOrMeta+a');
  await clickMenu('Export…');
  await expect(page.getByRole('radio', { name: '3 selected' })).toBeFocused();
});
