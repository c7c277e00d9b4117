/** The desktop's test of this name has every picture. This holds Chromium, which may be newer, to a few. */
import { expect } from '@playwright/test';
import { test } from '../support/browser-test.ts';
import { chart } from '../support/chart.ts';
import { pixelsOf, unlikeness } from '../support/likeness.ts';
import { PICTURES } from '../support/picture-kinds.ts';

for (const name of ['P3 on its side.jpg', 'photo of orientation 2.jpg', 'P3.png'])
  test(`${name} is upright and in its own colours, on a canvas`, async ({ launch, workspace }) => {
    const { make } = PICTURES.find((row) => row.name === name);
    const page = await launch(await workspace.file(name, make()));
    await page.locator('.theatre[data-resting=true]').waitFor();
    const shot = await page.locator('.whole-page > canvas').screenshot({ animations: 'disabled' });
    const expected = await pixelsOf(await chart().png().toBuffer());
    expect(unlikeness(await pixelsOf(shot), expected)).toBeUndefined();
  });
