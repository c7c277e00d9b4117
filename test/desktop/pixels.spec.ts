/** Holds the screen to what `zipleaf page` writes, for each kind of picture by each path. */
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { expect } from '@playwright/test';
import { createServices, Engine } from '../../src/main/engine/engine.ts';
import { chartAt } from '../support/chart.ts';
import { zipleaf } from '../support/cli.ts';
import { test } from '../support/desktop-test.ts';
import { zip } from '../support/files.ts';
import { pixelsOf, unlikeness } from '../support/likeness.ts';
import { BOOKS, LARGE_PICTURES, PICTURES } from '../support/picture-kinds.ts';
import { press } from '../support/screen.ts';
import { WORKERS } from '../support/workers.ts';

const [GREY, WHITE] = [[160, 160, 164], [255, 255, 255]]; // prettier-ignore
/** In the first the chart is scaled by a decoder. In the second, a file that Chromium reads is sent whole. */
const [SMALL, ROOMY] = [[460, 480], [640, 660]]; // prettier-ignore
/** A huge picture is rendered smaller, to save time. */
const MAX_HEIGHT = 1200;
const STEP_TIMEOUT_MS = 90_000;

/** Shows the pictures alone, without the controls and marks that lie over them. */
const BARE = `
  :is(.theatre, .grid, .toast) *, .toast, .tile::after { visibility: hidden !important }
  :is(.theatre, .grid) :is(.whole-page, .whole-page *, .tile img) { visibility: visible !important }
  body:has(.loupe) .stage .whole-page * { visibility: hidden !important }
`;

const onStage = (number) => `.stage [data-current=true] [data-page="${number}"] .whole-page`;
const turn = (page) => press(page, 'ArrowRight');

/** `enter` starts from the first page, fitted. `next` brings a later one into view, and `find` selects it. */
const PATHS = {
  'fitted, scaled': { size: SMALL },
  '100%': { size: SMALL, enter: (page) => press(page, '1') },
  loupe: {
    size: SMALL,
    enter: (page) => press(page, 'z'),
    find: (number) => `.loupe [data-page="${number}"] .whole-page`,
    leave: (page) => press(page, 'z'),
  },
  fitted: { size: ROOMY },
  scroll: {
    size: ROOMY,
    enter: (page) => press(page, 'v'),
    find: (number) => `.strip [data-page="${number}"] .whole-page`,
    next: (page, selector) => page.locator(selector).evaluate((each) => each.scrollIntoView()),
    leave: (page) => press(page, 'v'),
  },
  grid: {
    size: ROOMY,
    enter: (page) => press(page, 't'),
    find: (number) => `.tile[data-page="${number}"] .tile-picture`,
    next: (page, selector) =>
      page.locator(selector).evaluate((each) => each.scrollIntoView({ block: 'center' })),
    leave: (page) => page.locator('.tile').first().dispatchEvent('click'),
  },
};

/** Runs in the window. Once a picture is drawn at its final sharpness, gives its box and the part in view. */
function placeOnceDrawn({ selector, longSide }) {
  const frame = document.querySelector(selector);
  const [picture, ...older] = frame?.querySelectorAll(':scope > [data-decoded=true]') ?? [];
  const isBusy = frame?.querySelector(
    '.page-placeholder, [data-decoded=false], [data-sharp=false]',
  );
  if (!picture || older.length > 0 || isBusy || document.getAnimations().length > 0) return null;
  const box = frame.getBoundingClientRect();
  const [width, height] = [
    picture.naturalWidth ?? picture.width,
    picture.naturalHeight ?? picture.height,
  ];
  const isSharp =
    Math.max(width, height) >= Math.min(Math.max(box.width, box.height), longSide) - 1;
  if (!isSharp && !frame.querySelector('.page-tiles') && !frame.closest('.tile')) return null;

  const view = frame.closest('.loupe, .stage, .strip, .grid');
  const clip = view.getBoundingClientRect();
  // The square inside the glass.
  const inset = view.matches('.loupe') ? clip.width * 0.15 : 0;
  const [x, y] = ['left', 'top'].map((edge) => Math.max(box[edge], clip[edge] + inset) + 2);
  const [right, bottom] = ['right', 'bottom'].map(
    (edge) => Math.min(box[edge], clip[edge] - inset) - 2,
  );
  return { box: box.toJSON(), seen: { x, y, width: right - x, height: bottom - y } };
}

/** Each page as `zipleaf page` writes it, by the same call, which spares a process for each. */
async function render(workspace, path) {
  const home = join(workspace.root, 'command');
  const engine = new Engine(createServices({ home: { data: home, cache: home }, ...WORKERS }));
  try {
    const loaded = await engine.open([path]);
    const pages = loaded.item.pages.map(async ({ entry }, at) => {
      const size = await loaded.shape(at);
      const box = size.height > MAX_HEIGHT ? { height: MAX_HEIGHT } : {};
      const { bytes } = await loaded.export(at, { box, rotation: 0, format: 'png' });
      return { name: entry.name, number: at + 1, size, bytes };
    });
    return await Promise.all(pages);
  } finally {
    engine.close();
  }
}

/** What a row should come out as, worked out from the chart alone. */
function intended({ shows, size }, ground) {
  const at = (x, y) => {
    const samples = shows(chartAt(Math.max(0, x), Math.max(0, y), size));
    const alpha = samples.length % 2 ? 1 : samples.at(-1) / 255;
    return ground.map((under, channel) =>
      Math.round(samples[samples.length < 3 ? 0 : channel] * alpha + under * (1 - alpha)),
    );
  };
  return { ...size, at };
}

/** Holds each page to its row too, or the screen and the command could be wrong together. */
async function expectedPages(workspace, path, rowOf, ground) {
  const [r, g, b] = ground;
  const pages = await render(workspace, path);
  const faults = [];
  for (const page of pages) {
    page.pixels = await pixelsOf(page.bytes, { r, g, b });
    const row = rowOf(page);
    const fault = row.shows && unlikeness(page.pixels, intended(row, ground));
    if (fault) faults.push(`${page.name}: ${fault}`);
  }
  expect.soft(faults, 'as written').toEqual([]);
  return pages;
}

/** The screen once a page is drawn, and its place there. A resize may still move it meanwhile. */
async function capture({ page, devTools }, { name, size }, selector) {
  const wanted = { selector, longSide: Math.max(size.width, size.height) };
  for (;;) {
    const drawn = await page.waitForFunction(placeOnceDrawn, wanted).catch((cause) => {
      throw new Error(`${name} was never drawn`, { cause });
    });
    const { data } = await devTools.send('Page.captureScreenshot', { optimizeForSpeed: true });
    const [before, after] = await Promise.all([
      drawn.jsonValue(),
      page.evaluate(placeOnceDrawn, wanted),
    ]);
    if (isDeepStrictEqual(before, after))
      return { ...after, screen: await pixelsOf(Buffer.from(data, 'base64')) };
  }
}

async function expectOnScreen(window, pages, path, { find = onStage, next = turn } = {}) {
  const faults = [];
  for (const each of pages) {
    const selector = find(each.number);
    if (each.number > 1) await next(window.page, selector);
    const { screen, box, seen } = await capture(window, each, selector);
    const fault = unlikeness(screen, each.pixels, box, seen);
    if (fault) faults.push(`${each.name}: ${fault}`);
  }
  expect.soft(faults, path).toEqual([]);
}

async function resize({ page, inWindow }, [width, height]) {
  await inWindow('setContentSize', width, height);
  await page.waitForFunction((width) => innerWidth === width, width);
}

async function expectByPaths(start, item, pages, paths) {
  const plainScreen = ['--force-device-scale-factor=1', '--force-color-profile=srgb'];
  const { app, page, inWindow } = await start(
    ...plainScreen,
    item,
    '--slideshow',
    '--delay',
    '3600',
  );
  const window = { page, inWindow, devTools: await page.context().newCDPSession(page) };
  page.setDefaultTimeout(STEP_TIMEOUT_MS);
  await app.evaluate(
    ({ BrowserWindow }, css) => BrowserWindow.getAllWindows()[0].webContents.insertCSS(css),
    BARE,
  );
  await resize(window, ROOMY);
  await page.locator(onStage(1)).waitFor();
  if (paths.includes('slideshow')) await expectOnScreen(window, pages, 'slideshow');
  await press(page, 'Escape');
  await page.locator('.reader, .grid').waitFor();
  if (await page.locator('.grid').count()) await PATHS.grid.leave(page);

  for (const [path, { size, enter, leave, ...way }] of Object.entries(PATHS)) {
    if (!paths.includes(path)) continue;
    await resize(window, size);
    await page.locator('.reader .stage .whole-page').first().waitFor();
    await press(page, 'Home');
    await page.locator(onStage(1)).waitFor();
    await press(page, 'ControlOrMeta+0');
    await enter?.(page);
    await expectOnScreen(window, pages, path, way);
    await leave?.(page);
  }
}

const EVERY_PATH = ['slideshow', ...Object.keys(PATHS)];
const isTransparent = ({ shows }) => shows?.([0, 0, 0, 0]).length % 2 === 0;
const ARCHIVES = [
  ['album.zip', PICTURES, GREY, EVERY_PATH],
  ['comic.cbz', PICTURES.filter(isTransparent), WHITE, EVERY_PATH],
  // Fitted, most of these are a line.
  ['large.zip', LARGE_PICTURES, GREY, ['100%']],
];

test.describe.configure({ timeout: 10 * STEP_TIMEOUT_MS });

for (const [name, rows, ground, paths] of ARCHIVES)
  test(`each picture in ${name} looks as zipleaf page writes it`, async ({ start, workspace }) => {
    const files = rows.map(({ name, make }) => [name, make()]);
    const path = await workspace.file(name, zip(files, { compress: false }));
    const rowOf = (page) => rows.find(({ name }) => name === page.name);
    const pages = await expectedPages(workspace, path, rowOf, ground);
    expect(pages).toHaveLength(rows.length);
    await expectByPaths(start, path, pages, paths);
  });

for (const row of BOOKS)
  test(`${row.name} looks as zipleaf page writes it`, async ({ start, workspace }) => {
    const path = await workspace.file(row.name, row.make(workspace));
    const pages = await expectedPages(workspace, path, () => row, WHITE);
    await zipleaf(workspace, ['page', path, '1', '--output', 'page.png']);
    expect((await readFile(workspace.path('page.png'))).equals(pages[0].bytes)).toBe(true);
    await expectByPaths(start, path, pages, EVERY_PATH);
  });
