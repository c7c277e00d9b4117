/** Looks at the window as a person would: by its pixels. */
import { expect } from '@playwright/test';
import sharp from 'sharp';
import { numberOf } from './pictures.ts';

/** The numbers of the pages whose colours cross the middle of the stage, from left to right. */
export async function pagesShown(page) {
  const stage = await page.locator('.stage').boundingBox();
  if (!stage) return [];
  const clip = { ...stage, y: stage.y + stage.height * 0.42, height: 1 };
  const row = await sharp(await page.screenshot({ clip, scale: 'css' }))
    .removeAlpha()
    .raw()
    .toBuffer();
  const numbers = Array.from({ length: row.length / 30 }, (_, at) =>
    numberOf(row.subarray(at * 30)),
  );
  return numbers.filter(
    (number, at) => number !== null && number === numbers[at + 1] && number !== numbers[at - 1],
  );
}

export function expectShown(page, ...numbers) {
  return expect.poll(() => pagesShown(page), { intervals: [30] }).toEqual(numbers);
}

/** The number of the page whose colour is in the middle of an element. */
async function colourIn(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  const clip = { x: x + width / 2, y: y + height / 2, width: 1, height: 1 };
  return numberOf(
    await sharp(await locator.page().screenshot({ clip }))
      .removeAlpha()
      .raw()
      .toBuffer(),
  );
}

export function expectColour(locator, number) {
  return expect.poll(() => colourIn(locator), { intervals: [50] }).toBe(number);
}

const BUTTON_ROLES = ['button', 'menuitem', 'menuitemcheckbox', 'menuitemradio'];
export const button = (page, name) =>
  BUTTON_ROLES.map((role) => page.getByRole(role, { name, exact: true })).reduce((a, b) => a.or(b));
export const title = (page) => page.getByRole('heading', { level: 1 });
export const currentPage = (page) => page.locator('.spread[data-current=true] .page').first();

/** The controls fade when the mouse rests, unless it rests on them. */
export async function click(page, name) {
  await page.mouse.move(200, 200);
  await button(page, name).hover({ force: true });
  await button(page, name).click();
}

export async function clickAt(page, x, y = 0.3) {
  const { width, height } = await page.locator('.stage').boundingBox();
  await page.mouse.click(x * width, y * height);
}

/** Opens the Export dialog, makes these choices, and starts it. */
export async function exportAs(page, ...choices) {
  await press(page, 'ControlOrMeta+s');
  for (const name of choices) await page.getByRole('radio', { name }).check();
  await page.getByRole('dialog').getByRole('button', { name: 'Export…' }).click();
}

export async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

/** A real drag of files or folders on disk into the window. */
export async function drop(page, ...files) {
  const devTools = await page.context().newCDPSession(page);
  const drag = (type) =>
    devTools.send('Input.dispatchDragEvent', {
      type,
      x: 200,
      y: 200,
      data: { items: [], files, dragOperationsMask: 1 },
    });
  await drag('dragEnter');
  await drag('dragOver');
  await expect(page.getByText('Drop to open')).toBeVisible();
  await drag('drop');
}
