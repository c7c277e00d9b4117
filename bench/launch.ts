/**
 * Times Zipleaf in Electron from outside, with real keys and the screen's own pixels. Arguments choose
 * among the cases below. It needs Linux, a build, Xvfb, openbox, xdotool, 7z and opj_compress.
 */
import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, openSync, readSync, rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ROOT } from '../test/support/cli.ts';
import { electronPath, NO_SANDBOX } from '../test/support/desktop-test.ts';
import { startDisplay } from '../test/support/display.ts';
import { createWorkspace } from '../test/support/files.ts';
import { BANDS, GREY_STEP, type Input, INPUTS, markOf, pathOf } from './launch-inputs.ts';
import { megabytesOf, treeOf } from './processes.ts';

const SCREEN = { width: 1920, height: 1080 };
const RUNS = 3;
const GIVE_UP_MS = 60_000;
/** Left and right of the middle, so that one lies on each page of a spread. */
const SAMPLED_AT = [800, 1080];
const SAMPLED_PIXELS = 40;

interface Case {
  input: Input;
  /** In the reader, two pages at a time. The others are slideshows that stand still. */
  isBook?: boolean;
  /** Other programs compute meanwhile, two for each core. */
  isBusy?: boolean;
  /** An Electron window that only shows one photo. */
  isBare?: boolean;
  /** Its first page is shown before it has been listed, and so before pages can be turned. */
  isListedSlowly?: boolean;
}

const CASES: Record<string, Case> = {
  bare: { input: INPUTS.photo, isBare: true },
  zip: { input: INPUTS.zip },
  busy: { input: INPUTS.zip, isBusy: true },
  '7z': { input: INPUTS['7z'] },
  solid: { input: INPUTS.solid },
  cb7s: { input: INPUTS.cb7s },
  nested: { input: INPUTS.nested, isListedSlowly: true },
  tgz: { input: INPUTS.tgz, isListedSlowly: true },
  pdf: { input: INPUTS.pdf },
  book: { input: INPUTS.book, isBook: true },
  djvu: { input: INPUTS.djvu, isBook: true },
  many: { input: INPUTS.many },
};

const BARE_APP = `const { app, BrowserWindow } = require('electron');
app.on('ready', () => {
  const window = new BrowserWindow({ autoHideMenuBar: true, fullscreen: true });
  window.loadFile(process.argv.at(-1));
});`;

const workspace = createWorkspace();
const display = await startDisplay(SCREEN, ['-fbdir', workspace.root]);
/** Xvfb keeps its screen in this file, in the XWD format: a header, a colour map, and BGRX pixels. */
const frame = openSync(join(workspace.root, 'Xvfb_screen0'), 'r');

function readFrame(position: number, length: number): Buffer {
  const bytes = Buffer.alloc(length);
  readSync(frame, bytes, { position });
  return bytes;
}

const header = readFrame(0, 80);
const pixelsStart = header.readUInt32BE(0) + 12 * header.readUInt32BE(76);

function greensAt(x: number, share: number): number[] {
  const start = pixelsStart + 4 * (Math.round(SCREEN.height * share) * SCREEN.width + x);
  return [...readFrame(start, 4 * SAMPLED_PIXELS)].filter((_, at) => at % 4 === 1);
}

/** A thumbnail that stands in for a page has no stripes left. */
function isSharp(mark: number): boolean {
  return SAMPLED_AT.some((x) => {
    const stripes = greensAt(x, BANDS.stripes);
    const [grey] = greensAt(x, BANDS.grey);
    return (
      Math.round(grey / GREY_STEP) === mark && Math.max(...stripes) - Math.min(...stripes) > 200
    );
  });
}

async function timeToShow(marks: number[], start: () => unknown): Promise<number> {
  const startedAt = performance.now();
  const started = start();
  while (!marks.every(isSharp)) {
    if (performance.now() - startedAt > GIVE_UP_MS) throw new Error('A page was never shown');
    await sleep(2);
  }
  const took = performance.now() - startedAt;
  await started;
  return took;
}

const press = (key: string): Promise<string> => display.xdotool('key', '--delay', 0, key);
const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Keys do nothing until the item has been listed, so this tries again. It ends on the first page. */
async function timeToFirstTurn({ count }: Input): Promise<number> {
  const took = await timeToShow([markOf(1, count)], async () => {
    while (!isSharp(markOf(1, count))) await Promise.all([press('Right'), sleep(400)]);
  });
  await timeToShow([markOf(0, count)], () => press('Home'));
  return took;
}

async function timeKeys({ input: { count }, isBook }: Case): Promise<Record<string, number>> {
  const marksAfter = (turns: number): number[] =>
    (isBook ? [2 * turns - 1, 2 * turns] : [turns]).map((index) => markOf(index, count));
  const turns: number[] = [];
  while (turns.length < 5) {
    await sleep(1000);
    turns.push(await timeToShow(marksAfter(turns.length + 1), () => press('Right')));
  }
  for (let key = 1; key < 10; key++) await Promise.all([press('Right'), sleep(100)]);
  return {
    turn: median(turns),
    'ten keys': await timeToShow(marksAfter(15), () => press('Right')),
    end: await timeToShow([markOf(count - 1, count)], () => press('End')),
  };
}

async function stop(child: ChildProcess): Promise<void> {
  child.kill();
  if (child.exitCode === null) await once(child, 'exit');
}

async function run(chosen: Case): Promise<Record<string, number>> {
  const { input, isBook, isBusy, isBare, isListedSlowly } = chosen;
  const slideshow = isBook ? [] : ['--slideshow', '--delay=3600'];
  const app = isBare
    ? [await workspace.file('bare.cjs', BARE_APP)]
    : [ROOT, '--fullscreen', ...slideshow];
  const args = [...NO_SANDBOX, ...app, pathOf(input)];
  const { home } = workspace;
  const env = { ...process.env, ...display.env, HOME: home, ZIPLEAF_HOME: home };
  mkdirSync(home);
  const others = Array.from({ length: isBusy ? 2 * availableParallelism() : 0 }, () =>
    spawn('yes', { stdio: 'ignore' }),
  );
  const electron: ChildProcess[] = [];
  try {
    const launch = await timeToShow([markOf(0, input.count)], () =>
      electron.push(spawn(electronPath(), args, { env, stdio: 'ignore' })),
    );
    const wait: Record<string, number> = isListedSlowly
      ? { 'first turn': await timeToFirstTurn(input) }
      : {};
    const keys = isBare ? {} : await timeKeys(chosen);
    await sleep(1000);
    const memory = megabytesOf(treeOf(electron[0].pid ?? 0));
    const disk = parseInt(String(execFileSync('du', ['-sm', home])));
    return { launch, ...wait, ...keys, 'memory MB': memory, 'disk MB': disk };
  } finally {
    await Promise.all([...others, ...electron].map(stop));
    await sleep(500);
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  }
}

try {
  for (const [name, chosen] of Object.entries(CASES)) {
    if (process.argv.length > 2 && !process.argv.includes(name)) continue;
    const runs: Record<string, number>[] = [];
    while (runs.length < RUNS) runs.push(await run(chosen));
    const figures = Object.keys(runs[0]).map(
      (key) => `${key} ${Math.round(median(runs.map((each) => each[key])))}`,
    );
    console.log(name.padEnd(7) + figures.map((figure) => figure.padEnd(16)).join(''));
  }
} finally {
  display.stop();
  await workspace.remove();
}
