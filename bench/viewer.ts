/** What a race against other viewers does not see. Arguments choose among the measures below. */
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import sharp from 'sharp';
import { rawZip } from '../test/support/archives.ts';
import { startHost, zipleaf } from '../test/support/cli.ts';
import { createWorkspace, zip } from '../test/support/files.ts';
import { startArchive } from '../test/support/mock-archive.ts';
import { withExifPreview } from '../test/support/picture-files.ts';
import { jpeg } from '../test/support/pictures.ts';
import { type BarePage, openBarePage } from './bare-page.ts';
import { photo } from './photos.ts';
import { cpuSecondsOf, megabytesOf, treeOf } from './processes.ts';

const IDLE_SECONDS = 20;
const workspace = createWorkspace();

const numbered = (count: number, pictures: Buffer[]): [string, Buffer][] =>
  Array.from({ length: count }, (_, at) => [`${at}.jpg`, pictures[at % pictures.length]]);
const stored = (name: string, files: [string, Buffer][]): Promise<string> =>
  workspace.file(name, zip(files, { compress: false }));
const report = (measure: string, figure: string, target: string): void =>
  console.log(`${measure.padEnd(50)}${figure.padEnd(34)}${target}`);

async function cameraPhoto(seed: number): Promise<Buffer> {
  const picture = await photo(seed, 4000, 3000);
  return withExifPreview(picture, await sharp(picture).resize(160).jpeg().toBuffer());
}

async function inWindow(
  path: string,
  use: (page: BarePage, engine: number) => Promise<void>,
): Promise<void> {
  const host = await startHost(workspace, [path]);
  const page = await openBarePage(host.url, join(workspace.home, 'browser'));
  try {
    await page.evaluate(async () => {
      while (!document.querySelector('main [data-decoded=true]'))
        await new Promise(requestAnimationFrame);
    });
    await use(page, host.pid);
  } finally {
    await page.close();
    await host.stop();
  }
}

/** The engine, its decoders and the browser. */
const processes = (): number[] => treeOf(process.pid).slice(1);

/** Opens the next item, and times the frames in which every tile in view shows something, and is sharp. */
function timeFirstScreen(page: BarePage): Promise<[number, number]> {
  return page.evaluate(async () => {
    const all = (picture: string): boolean => {
      const tiles = [...document.querySelectorAll('.tile')].filter(
        (tile) => tile.getBoundingClientRect().top < innerHeight,
      );
      return (
        tiles.length > 1 &&
        tiles.every((tile) =>
          [...tile.querySelectorAll<HTMLImageElement>(picture)].some(
            (image) => image.naturalWidth > 0,
          ),
        )
      );
    };
    const start = performance.now();
    const until = async (picture: string): Promise<number> => {
      while (!all(picture)) await new Promise(requestAnimationFrame);
      return Math.round(performance.now() - start);
    };
    dispatchEvent(new KeyboardEvent('keydown', { key: 'ArrowRight', ctrlKey: true }));
    return [await until('img:not([data-decoded=false])'), await until('img[data-decoded=true]')];
  });
}

async function grid(): Promise<void> {
  const before = await stored('grid/1.zip', numbered(1, [await jpeg(1)]));
  await stored('grid/2.zip', numbered(300, await Promise.all([1, 2, 3].map(cameraPhoto))));
  await inWindow(before, async (page, engine) => {
    await setTimeout(2000);
    const [something, sharpAt] = await timeFirstScreen(page);
    report(
      'First screen of 300 new photos',
      `${something} ms; sharp ${sharpAt} ms`,
      '300 ms; 1500 ms',
    );
    for (let busy = Infinity; Math.abs(busy) > 0.05;) {
      const used = cpuSecondsOf(processes());
      await setTimeout(1000);
      busy = cpuSecondsOf(processes()) - used;
    }
    // The background decoder ends, and would take its time out of the sum.
    await setTimeout(5000);
    const groups = [treeOf(engine), processes()];
    const used = groups.map(cpuSecondsOf);
    await setTimeout(IDLE_SECONDS * 1000);
    const [own, all] = groups.map((group, at) =>
      ((100 * (cpuSecondsOf(group) - used[at])) / IDLE_SECONDS).toFixed(1),
    );

    const again: number[] = [];
    while (again.length < 5) {
      await page.evaluate(() =>
        dispatchEvent(new KeyboardEvent('keydown', { key: 'ArrowLeft', ctrlKey: true })),
      );
      await setTimeout(1000);
      again.push((await timeFirstScreen(page))[1]);
    }
    report(
      'The same, opened again (median of five)',
      `${again.sort((a, b) => a - b)[2]} ms`,
      '150 ms',
    );
    report('Idle, open and indexed', `${own}%; with Chromium ${all}%`, 'under 1% of a core');
  });
}

type Watched = Window & { longTasks?: number[] };

async function scroll(): Promise<void> {
  const pictures = await Promise.all([jpeg(1, 120, 90), jpeg(2, 90, 120), jpeg(3, 160, 90)]);
  await inWindow(
    await workspace.file('many.zip', (await rawZip(numbered(100_000, pictures))).whole),
    async (page) => {
      await page.evaluate(() => {
        const tasks = ((window as Watched).longTasks = [] as number[]);
        new PerformanceObserver((list) =>
          tasks.push(...list.getEntries().map(({ duration }) => duration)),
        ).observe({ type: 'longtask' });
      });
      // A wheel's notches, and now and then a jump of 10,000 pictures.
      for (let notch = 1; notch <= 300; notch++) {
        await page.wheel(notch % 50 === 0 ? 250_000 : 120);
        await setTimeout(40);
      }
      const tasks = await page.evaluate(() => (window as Watched).longTasks ?? []);
      report(
        'Scrolling a grid of 100,000, while it is indexed',
        `${tasks.length} tasks over 50 ms${tasks.length ? `, up to ${Math.max(...tasks)}` : ''}`,
        'none',
      );
    },
  );
}

async function turns(): Promise<void> {
  const path = await stored(
    'turns.cbz',
    numbered(1100, [await photo(1, 2400, 1500), await photo(2, 2400, 1500)]),
  );
  await inWindow(path, async (page) => {
    const memory: number[] = [];
    for (const span of [
      [1, 100],
      [101, 1000],
    ]) {
      await page.evaluate(async ([from, to]: number[]) => {
        for (let turn = from; turn <= to; turn++) {
          dispatchEvent(new KeyboardEvent('keydown', { key: 'ArrowRight' }));
          const shown = `[data-current=true] [data-page="${turn + 1}"] [data-decoded=true]`;
          do await new Promise(requestAnimationFrame);
          while (!document.querySelector(shown));
        }
      }, span);
      // Pages in flight come and go by tens of megabytes.
      await setTimeout(1000);
      memory.push(megabytesOf(processes()));
    }
    report(
      'Memory after 1,000 turns, against after 100',
      `${(memory[1] / memory[0]).toFixed(2)} x (${memory.join(' to ')} MB)`,
      '1.1 x',
    );
  });
}

const ratioOf = ([few, many]: number[]): string =>
  `${(many / few).toFixed(1)} x (${few.toFixed(1)} to ${many.toFixed(1)} s)`;

async function index(): Promise<void> {
  const seconds: number[] = [];
  for (const count of [500, 5000]) {
    const path = await stored(`${count}.zip`, numbered(count, [await photo(1, 640, 480)]));
    const start = performance.now();
    if ((await zipleaf(workspace, ['index', path])).status !== 0)
      throw new Error(`${path} was not indexed`);
    seconds.push((performance.now() - start) / 1000);
  }
  report('Indexing 5,000 pages, against 500', ratioOf(seconds), '11 x');
}

async function indexMemory(): Promise<void> {
  const path = await stored('small.zip', numbered(50_000, [await photo(1, 320, 240)]));
  let peak = 0;
  const sampling = setInterval(() => (peak = Math.max(peak, megabytesOf(processes()))), 500);
  const { status } = await zipleaf(workspace, ['index', path]);
  clearInterval(sampling);
  if (status !== 0) throw new Error(`${path} was not indexed`);
  report('Peak memory while indexing 50,000 small photos', `${peak} MB`, '500 MB');
}

async function download(): Promise<void> {
  const archive = await startArchive();
  const seconds: number[] = [];
  for (const count of [500, 5000]) {
    await archive.add(`files${count}`, numbered(count, [Buffer.from('a file')]));
    const start = performance.now();
    const args = ['fetch', `files${count}`, '--all', '--into', '.', '--base-url', archive.url];
    if ((await zipleaf(workspace, args)).status !== 0) throw new Error('The fetch failed');
    seconds.push((performance.now() - start) / 1000);
  }
  archive.close();
  report('Fetching 5,000 files, against 500', ratioOf(seconds), '11 x');
}

try {
  report('Measure', 'Figure', 'Target');
  for (const [name, measure] of Object.entries({
    grid,
    scroll,
    turns,
    index,
    indexMemory,
    download,
  }))
    if (process.argv.length === 2 || process.argv.includes(name)) await measure();
} finally {
  await workspace.remove();
}
