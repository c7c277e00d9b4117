import { AxeBuilder } from '@axe-core/playwright';
import { expect } from '@playwright/test';
import { watchForFaults, workspaceTest } from '../support/browser-test.ts';
import { startHost } from '../support/cli.ts';
import { archiveFixture, faults } from '../support/mock-archive.ts';
import { mossesWithText } from '../support/ocr.ts';
import { button, expectShown, press } from '../support/screen.ts';

const TITLE = 'Mosses & <b>liverworts';

const test = workspaceTest.extend({
  archive: archiveFixture,
  host: async ({ archive, workspace }, use) => {
    const host = await startHost(workspace, [], { ZIPLEAF_ARCHIVE_URL: archive.url });
    await use(host);
    await host.stop();
  },
});

test('a book is found, stopped, resumed behind the dialog, and read', async ({
  archive,
  host,
  page,
  workspace,
}) => {
  await archive.add('mosses', mossesWithText(), {
    title: TITLE,
    creator: 'A. Botanist',
    year: '1902',
  });
  const rest = Promise.withResolvers();
  archive.fail('_jp2.zip', faults.stall(500), faults.status(403), ({ start, body }) =>
    rest.promise.then(() => start().end(body)),
  );
  const strays = watchForFaults(page, new URL(host.url).origin);
  await page.goto(host.url);
  await button(page, 'Get a book from the Internet Archive').click();
  const dialog = page.getByRole('dialog');
  await expect(page.getByRole('dialog').getByRole('textbox')).toBeFocused();
  await page.keyboard.type('mosses');
  await button(page, 'Change…').click();
  await page.getByLabel('Folder for books').fill(workspace.path('books'));
  await press(page, 'Enter');
  await expect(dialog).toContainText(`Saved in ${workspace.path('books')}`);
  expect(archive.requests).toEqual([]);

  await button(page, 'Search').click();
  await expect(dialog.getByRole('listitem')).toContainText(`${TITLE}A. Botanist1902`);
  await button(page, `Get: ${TITLE}`).click();
  await expect(dialog).toContainText(/kB of \d+ kB · \d+ k?B\/s/);
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
  expect(violations.map(({ id, nodes }) => [id, nodes[0].html])).toEqual([]);
  await button(page, `Stop: ${TITLE}`).click();
  await button(page, `Resume: ${TITLE}`).click();
  await expect(dialog).toContainText('mosses_jp2.zip: it is restricted');
  await button(page, `Try again: ${TITLE}`).click();

  await press(page, 'Escape');
  await expect(page.getByRole('complementary', { name: 'Downloads' })).toContainText(TITLE);
  rest.resolve();
  await expect(page.getByText(`“${TITLE}” is on your shelf`)).toBeVisible();
  await expect(page.locator('.shelf-tile')).toContainText('Mosses & liverworts');
  expect(archive.takeDownloads().at(-1)).toBe('mosses_jp2.zip bytes=500-');

  await button(page, 'Open or add').click();
  await button(page, 'Get a book…').click();
  await button(page, `Read: ${TITLE}`).click();
  await expectShown(page, 2, 3);
  expect(strays).toEqual([]);
});

test('a book that comes without some of its files names them', async ({
  archive,
  host,
  page,
  workspace,
}) => {
  await archive.add(
    'mosses',
    { ...mossesWithText(), 'vol2.pdf': 'x', 'plates.zip': 'x' },
    {
      title: 'Mosses',
      listed: { 'vol2.pdf': { private: 'true' }, 'plates.zip': { source: 'original' } },
    },
  );
  await page.goto(host.url);
  await button(page, 'Get a book from the Internet Archive').click();
  await expect(page.getByRole('dialog').getByRole('textbox')).toBeFocused();
  await page.keyboard.type('mosses');
  await button(page, 'Change…').click();
  await page.getByLabel('Folder for books').fill(workspace.path('books'));
  await press(page, 'Enter');
  await expect(page.getByRole('dialog')).toContainText(workspace.path('books'));
  await button(page, 'Search').click();
  await button(page, 'Get: Mosses').click();
  const row = page.getByRole('dialog').getByRole('listitem');
  await expect(row).toContainText('On your shelf');
  await expect(row).toContainText(
    'Not downloaded: vol2.pdf: it is restricted plates.zip: it is not part of the book',
  );
});
