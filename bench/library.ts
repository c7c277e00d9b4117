/**
 * Opens an export of 100,000 photos in 50 parts in Electron, quits while it is being read, lets it
 * finish, and then browses it. An argument gives another count. It needs Linux, a build and Xvfb.
 */
import { copyFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { _electron, type Page } from '@playwright/test';
import { ROOT } from '../test/support/cli.ts';
import { electronPath, NO_SANDBOX } from '../test/support/desktop-test.ts';
import { startDisplay } from '../test/support/display.ts';
import { createWorkspace } from '../test/support/files.ts';
import { writeExport, YEARS } from './library-inputs.ts';
import { cpuSecondsOf, megabytesOf, treeOf } from './processes.ts';

const PHOTOS = Number(process.argv[2] ?? 100_000);
const PARTS = 50;
const QUIT_AFTER_MS = 20_000;
const SAMPLE_EVERY_MS = 500;
/** A date; a caption; a person and a place; in every name; absent. */
const QUERIES = ['june 2019', 'lanterns', 'ada tokyo', 'img', 'absent'];
const SCROLL = { frames: 400, pixels: 60 };
const DECODED = '.tile img[data-decoded=true]';

const parts = await writeExport(join(tmpdir(), `zipleaf-bench-export-${PHOTOS}`), PHOTOS, PARTS);
const workspace = createWorkspace();
const display = await startDisplay({ width: 1600, height: 1000 });

/** By process. They are sampled while they run, as not all are waited for when they end. */
const cpuSeconds = new Map<number, number>();

function sampleCpu(pid: number): void {
  for (const each of treeOf(pid))
    cpuSeconds.set(each, Math.max(cpuSeconds.get(each) ?? 0, cpuSecondsOf([each])));
}

async function withApp<T>(
  args: string[],
  use: (page: Page, pid: number, since: () => number) => Promise<T>,
): Promise<T> {
  const began = performance.now();
  const app = await _electron.launch({
    executablePath: electronPath(),
    args: [...NO_SANDBOX, ROOT, ...args],
    env: { ...process.env, ...display.env, ZIPLEAF_HOME: workspace.home, LANGUAGE: 'en_US' },
  });
  try {
    const page = await app.firstWindow();

    return await use(page, app.process().pid ?? 0, () => Math.round(performance.now() - began));
  } finally {
    await app.close();
  }
}

const shownCount = async (page: Page): Promise<number> =>
  Number(
    /^[\d,]+/
      .exec(await page.locator('.photos-navigation [role=status]').innerText())?.[0]
      .replaceAll(',', ''),
  );

/** From an act in the page to the frame after which `isDone` holds. Both are scripts. */
const timed = (page: Page, act: string, isDone: string): Promise<number> =>
  page.evaluate(`(async () => {
    const $ = (selector) => document.querySelector(selector);
    const before = { status: $('.photos-navigation [role=status]')?.textContent, tile: $('.tile')?.dataset.page };
    const start = performance.now();
    ${act};
    while (!(${isDone}) && performance.now() < start + 10_000) await new Promise(requestAnimationFrame);
    await new Promise((resolve) => setTimeout(resolve));
    return Math.round(performance.now() - start);
  })()`);

/** Gives the tasks of over 50 ms, by their lengths. */
function scroll(page: Page): Promise<number[]> {
  return page.locator('.grid').evaluate(async (grid, { frames, pixels }) => {
    const long: number[] = [];
    const observer = new PerformanceObserver((list) =>
      long.push(...list.getEntries().map(({ duration }) => duration)),
    );
    observer.observe({ type: 'longtask' });
    for (let frame = 0; frame < frames; frame++) {
      grid.scrollTop += pixels;
      await new Promise(requestAnimationFrame);
    }
    await new Promise((resolve) => setTimeout(resolve, 500));
    observer.disconnect();
    return long;
  }, SCROLL);
}

async function settledMemory(pid: number): Promise<number> {
  await sleep(5000);
  return megabytesOf(treeOf(pid));
}

try {
  let wall = 0;
  await withApp([parts[PARTS >> 1]], async (page, pid, since) => {
    await page.locator(DECODED).first().waitFor();
    console.log(`first photo after ${since()} ms`);
    while (since() < QUIT_AFTER_MS) await sleep(SAMPLE_EVERY_MS).then(() => sampleCpu(pid));
    console.log(`${await shownCount(page)} photos at the quit`);
    wall += since();
  });
  await withApp([parts[0]], async (page, pid, since) => {
    await page.locator(DECODED).first().waitFor();
    console.log(`${await shownCount(page)} photos ${since()} ms after the next launch`);
    while (
      (await shownCount(page)) < PHOTOS ||
      (await page.locator('.photos-progress').count()) > 0
    )
      await sleep(SAMPLE_EVERY_MS).then(() => sampleCpu(pid));
    wall += since();
  });
  const cpu = cpuSeconds.values().reduce((sum, each) => sum + each);
  console.log(
    `all ${PHOTOS} read in ${Math.round(wall / 1000)} s, with ${Math.round(cpu)} s of processor time in all processes`,
  );

  await withApp([parts[0]], async (page, _pid, since) => {
    await page.locator(DECODED).first().waitFor();
    console.log(`a part is double-clicked again: first photo after ${since()} ms`);
    await page.getByRole('radio', { name: 'Years' }).click();
    console.log(`undated: ${await page.locator('.card', { hasText: 'No date' }).count()}`);
  });

  const library = await withApp([], async (page, pid) => {
    await page.locator('.shelf-tile').first().waitFor();
    await sleep(3000);
    console.log(
      `Photos opens in ${await timed(page, `$('.home-tabs button').click()`, `$('${DECODED}')`)} ms`,
    );
    await sleep(10_000);
    const long = await scroll(page);
    const scrolled = await settledMemory(pid);
    await page.getByRole('searchbox').focus();
    const isAnswered = `$('.photos-navigation [role=status]').textContent !== before.status && $('.tile, .grid-empty')`;
    const type = (text: string): string =>
      `$('[role=searchbox]').select(); document.execCommand('insertText', false, '${text}')`;
    for (const query of QUERIES) {
      const times = [];
      for (let run = 0; run < 3; run++) {
        await timed(page, type('2010-01'), isAnswered);
        await sleep(1000);
        times.push(await timed(page, type(query), isAnswered));
        await sleep(1000);
      }
      console.log(`"${query}" finds ${await shownCount(page)} in ${times.join(', ')} ms`);
    }
    await page.keyboard.press('Escape');
    await page.locator('.date-scrubber').waitFor();

    const jumps = [];
    for (let year = YEARS.first + 1; year < YEARS.last; year += 3) {
      await sleep(1000);
      const top = `$('.grid').scrollHeight * ${(YEARS.last - year + 0.5) / (YEARS.last - YEARS.first + 1)}`;
      jumps.push(
        await timed(
          page,
          `$('.grid').scrollTop = ${top}`,
          `$('.tile')?.dataset.page !== before.tile`,
        ),
      );
    }
    console.log(`a jump to a year is laid out in ${jumps.join(', ')} ms`);
    long.push(...(await scroll(page)));
    console.log(`tasks of over 50 ms while scrolling: ${long.join(', ') || 'none'}`);
    return { scrolled, searched: await settledMemory(pid) };
  });

  const path = workspace.path('One album.zip');
  copyFileSync(parts[0], path);
  const album = await withApp([path], async (page, pid, since) => {
    await page.locator(DECODED).first().waitFor();
    console.log(`one part under another name: first photo after ${since()} ms`);
    await sleep(10_000);
    await scroll(page);
    const scrolled = await settledMemory(pid);
    await page.keyboard.press('/');
    for (const query of QUERIES.flatMap((each) => [each, each, each]))
      for (const text of ['2010-01', query]) {
        await page.getByRole('searchbox').fill(text);
        await sleep(1000);
      }
    await page.keyboard.press('Escape');
    for (let sixth = 5; sixth >= 0; sixth--) {
      await sleep(1000);
      await page
        .locator('.grid')
        .evaluate((grid, share) => (grid.scrollTop = share * grid.scrollHeight), sixth / 6);
    }
    await scroll(page);
    return { scrolled, searched: await settledMemory(pid) };
  });
  for (const when of ['scrolled', 'searched'] as const)
    console.log(
      `memory when ${when}: ${library[when]} MB, against ${album[when]} MB for that one album (${(library[when] / album[when]).toFixed(2)} times)`,
    );
} finally {
  display.stop();
  await workspace.remove();
}
