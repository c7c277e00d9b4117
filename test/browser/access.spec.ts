import { AxeBuilder } from '@axe-core/playwright';
import { expect } from '@playwright/test';
import { test } from '../support/browser-test.ts';
import { mossesWithText } from '../support/ocr.ts';
import { expectShown, press } from '../support/screen.ts';

for (const colorScheme of ['dark', 'light']) {
  test(`no screen has a serious accessibility finding, ${colorScheme}`, async ({
    launch,
    workspace,
    page,
  }) => {
    await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
    await launch(await workspace.folder('mosses', mossesWithText()));
    await expectShown(page, 2, 3);
    for (const keys of [
      ['e', '/', 'b', 'o', 'g', 'Enter'],
      ['Escape', 'i'],
      ['e', 'u', 't'],
      ['?'],
      ['Escape', 'Space'],
      ['Escape', 'Escape', 'Escape', 'Escape'],
    ]) {
      await press(page, ...keys);
      await page.mouse.move(300, 300, { steps: 2 });
      const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
      const serious = violations.filter(
        ({ impact }) => impact === 'serious' || impact === 'critical',
      );
      expect(
        serious.map(({ id, nodes }) => [id, nodes[0].html]),
        `after ${keys}`,
      ).toEqual([]);
    }
  });
}
