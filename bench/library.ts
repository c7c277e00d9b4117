/**
 * Opens an export of 100,000 photos in 50 parts in Electron, quits while it is being read, lets it
 * finish, and then browses it. An argument gives another count. It needs Linux, a build and Xvfb.
 */
import { copyFileSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { _electron, type Page } from '@playwright/test';
import { ROOT } from '../test/support/cli.ts';
import { electronPath, NO_SANDBOX } from '../test/support/desktop-test.ts';
import { startDisplay } from '../test/support/display.ts';
import { createWorkspace } from '../test/support/files.ts';
import { writeExport, YEARS } from './library-inputs.ts';
import { megabytesOf, treeOf } from './processes.ts';

const PHOTOS = Number(process.argv[2] ?? 100_000);
const PARTS = 50;
const QUIT_AFTER_MS = 20_000;
/** A date; a caption; a person and a place; in every name; absent. */
const QUERIES = ['june 2019', 'lanterns', 'ada tokyo', 'img', 'absent'];
const SCROLL = { frames: 400, pixels: 60 };
const DECODED = '.tile img[data-decoded=true]';

const parts = await writeExport(join(tmpdir(), `zipleaf-bench-export-${PHOTOS}`), PHOTOS, PARTS);
const workspace = createWorkspace();
const display = await startDisplay({ width: 1600, height: 1000 });

/** Of this process's children that have ended, and of theirs. */
function endedCpuSeconds(): number {
  const fields = readFileSync('/proc/self/stat', 'utf8')
    .replace(/^.*\) /s, '')
    .split(' ');
  return (Number(fields[13]) + Number(fields[14])) / 100;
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
  let [cpu, wall] = [-endedCpuSeconds(), 0];
  await withApp([parts[PARTS >> 1]], async (page, _pid, since) => {
    await page.locator(DECODED).first().waitFor();
    console.log(`first photo after ${since()} ms`);
    await sleep(QUIT_AFTER_MS);
    console.log(`${await shownCount(page)} photos at the quit`);
    wall += since();
  });
  await withApp([parts[0]], async (page, _pid, since) => {
    await page.locator(DECODED).first().waitFor();
    console.log(`${await shownCount(page)} photos ${since()} ms after the next launch`);
    while (
      (await shownCount(page)) < PHOTOS ||
      (await page.locator('.photos-progress').count()) > 0
    )
      await sleep(1000);
    wall += since();
    // So that the decoders have ended, and are counted.
    await sleep(4000);
  });
  cpu += endedCpuSeconds();
  console.log(
    `all ${PHOTOS} read in ${Math.round(wall / 1000)} s, with ${Math.round(cpu)} s of processor time in all processes`,
  );

  await withApp([parts[0]], async (page, _pid, since) => {
    await page.locator(DECODED).first().waitFor();
    console.log(`a part is double-clicked again: first photo after ${since()} ms`);
    await page.getByRole('radio', { name: 'Years' }).click();
    console.log(`undated: ${await page.locator('.card', { hasText: 'No date' }).count()}`);
  });

  const memory = await withApp([], async (page, pid) => {
    await page.locator('.shelf-tile').first().waitFor();
    await sleep(3000);
    console.log(
      `Photos opens in ${await timed(page, `$('.home-tabs button').click()`, `$('${DECODED}')`)} ms`,
    );
    await sleep(2000);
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
    console.log(
      `tasks of over 50 ms while scrolling: ${(await scroll(page)).join(', ') || 'none'}`,
    );
    return settledMemory(pid);
  });

  const album = workspace.path('One album.zip');
  copyFileSync(parts[0], album);
  const albumMemory = await withApp([album], async (page, pid, since) => {
    await page.locator(DECODED).first().waitFor();
    console.log(`one part under another name: first photo after ${since()} ms`);
    await sleep(10_000);
    await scroll(page);
    return settledMemory(pid);
  });
  console.log(
    `memory after scrolling: ${memory} MB, against ${albumMemory} MB for that one album (${(memory / albumMemory).toFixed(2)} times)`,
  );
} finally {
  display.stop();
  await workspace.remove();
}
