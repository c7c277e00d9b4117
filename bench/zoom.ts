/**
 * How soon a zoomed view is sharp in Electron, and the most memory that all its processes take.
 * Arguments choose among the files below. It needs Linux, Xvfb and a build.
 */
import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { _electron, type Page } from '@playwright/test';
import sharp, { type Sharp } from 'sharp';
import { ROOT } from '../test/support/cli.ts';
import { electronPath, HOOKS } from '../test/support/desktop-test.ts';
import { startDisplay } from '../test/support/display.ts';
import { createWorkspace } from '../test/support/files.ts';
import { onePagePdf } from '../test/support/pdf-files.ts';
import { photo } from './photos.ts';
import { megabytesOf, treeOf } from './processes.ts';

const MAP = { width: 20_000, height: 15_000 };
const PATCH = { width: 2000, height: 1500 };
const SAMPLE_MS = 250;
const REST_MS = 600;
const MOVES = 5;

type Move = { key: string; ctrlKey?: boolean; shiftKey?: boolean; times?: number };

async function map(): Promise<Sharp> {
  const rest = { right: MAP.width - PATCH.width, bottom: MAP.height - PATCH.height };
  const patch = await sharp(await photo(1, PATCH.width, PATCH.height))
    .png()
    .toBuffer();
  return sharp(patch).extend({ ...rest, extendWith: 'repeat' });
}

/** As long as a page may be, and full of small print. */
function tallPdf(): Buffer {
  const line = (_: unknown, at: number): string =>
    `(${at} ${'Mosses grow in dense green mats in damp and shady places. '.repeat(2)}) '`;
  return onePagePdf({
    size: [612, 14_400],
    page: '/Resources << /Font << /F << /Type /Font /Subtype /Type1 /BaseFont /Times-Roman >> >> >>',
    drawing: `BT /F 10 Tf 12 TL 40 14390 Td ${Array.from({ length: 1198 }, line).join('\n')} ET`,
  });
}

const workspace = createWorkspace();

async function save(name: string, image: Sharp): Promise<string> {
  const path = workspace.path(name.replace('.', '-'), name);
  mkdirSync(dirname(path));
  await image.toFile(path);
  return path;
}

const FILES: Record<string, () => Promise<string>> = {
  pdf: () => workspace.file('tall.pdf', tallPdf()),
  tiff: async () => save('map.tif', (await map()).tiff({ tile: true, pyramid: true, quality: 88 })),
  jpeg: async () => save('map.jpg', (await map()).jpeg({ quality: 88, optimiseCoding: false })),
  png: async () => save('map.png', (await map()).png({ compressionLevel: 1 })),
};

/** From the last key to the frame in which every tile in view is drawn. */
async function timeToSharp(page: Page, move: Move): Promise<number> {
  await setTimeout(REST_MS);
  return page.evaluate(async ({ times = 1, ...key }) => {
    let start = 0;
    for (let pressed = 0; pressed < times; pressed++) {
      dispatchEvent(new KeyboardEvent('keydown', key));
      start = performance.now();
      await new Promise(requestAnimationFrame);
    }
    while (!document.querySelector('.page-tiles[data-sharp=true]'))
      await new Promise(requestAnimationFrame);
    return Math.round(performance.now() - start);
  }, move);
}

async function medianOf(page: Page, move: Move): Promise<string> {
  const times: number[] = [];
  while (times.length < MOVES) times.push(await timeToSharp(page, move));
  return `${times.sort((a, b) => a - b)[Math.floor(MOVES / 2)]} ms (${times.at(-1)})`;
}

const report = (...cells: string[]): void =>
  console.log(cells.map((cell) => cell.padEnd(20)).join(''));

async function measure(name: string, path: string, env: object): Promise<void> {
  const app = await _electron.launch({
    executablePath: electronPath(),
    args: [...HOOKS, ROOT, '--fullscreen', path],
    env: { ...process.env, ...env, ZIPLEAF_HOME: join(workspace.home, name) },
  });
  let peak = 0;
  const memory = (): number => megabytesOf(treeOf(app.process().pid ?? 0));
  const sampling = setInterval(() => (peak = Math.max(peak, memory())), SAMPLE_MS);
  try {
    const page = await app.firstWindow();
    await page.locator('.whole-page > [data-decoded=true]').waitFor({ timeout: 60_000 });
    // A tall page opens as a column, whose smooth scrolling would go on after the last key.
    if (await page.locator('.strip').isVisible()) await page.keyboard.press('v');
    // Lets the thumbnail and the hash be made.
    await setTimeout(5000);
    const fitted = memory();
    const first = await timeToSharp(page, name === 'pdf' ? { key: 'w' } : { key: '1' });
    const pan = await medianOf(page, { key: 'ArrowDown', times: 6 });
    const zoom = await medianOf(page, { key: '-', ctrlKey: true });
    report(name, `${first} ms`, pan, zoom, `${fitted} MB`, `${peak} MB`);
  } finally {
    clearInterval(sampling);
    await app.close();
  }
}

const display = await startDisplay();
try {
  report('File', 'First zoom', 'Pan (worst)', 'Zoom step (worst)', 'Memory, fitted', 'Peak');
  for (const [name, make] of Object.entries(FILES))
    if (process.argv.length === 2 || process.argv.includes(name))
      await measure(name, await make(), display.env);
} finally {
  display.stop();
  await workspace.remove();
}
