import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { getPriority } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, describe, expect, onTestFinished, vi } from 'vitest';
import { OutwardOrder } from '../../src/main/engine/pages/background-indexer.ts';
import { JobQueue, RANK } from '../../src/main/processes/priority-queue.ts';
import { cpuTimeMs, parseCpuTime } from '../../src/main/processes/time-limit.ts';
import { FAULTY_DECODER, test } from '../support/engine-test.ts';
import { photos } from '../support/items.ts';
import { jpeg, numberOf, pixelOf } from '../support/pictures.ts';
import { isWine } from '../support/tools.ts';

const SIZE = { width: 60, height: 40 };

test('the queue is bounded, and serves the newest of what was not reported', () => {
  const dropped = [];
  const queue = new JobQueue(3, ({ name }) => dropped.push(name));
  const ranks = {
    old: RANK.unreported,
    newer: RANK.unreported,
    newest: RANK.unreported,
    shown: RANK.shownPage,
  };
  for (const [name, rank] of Object.entries(ranks)) queue.add({ name, rank: () => rank });
  expect([1, 2, 3, 4].map(() => queue.take()?.job.name)).toEqual([
    'shown',
    'newest',
    'newer',
    undefined,
  ]);
  expect(dropped).toEqual(['old']);
});

test('background work spreads out from the view, and follows it', () => {
  const sweep = new OutwardOrder(8);
  const taken = [2, 2, 2, 7, 7, 7, 7, 7, 7].map((centre) => sweep.take(centre));
  expect(taken).toEqual([2, 3, 1, 7, 6, 5, 4, 0, undefined]);
});

describe('with one decoder', () => {
  async function open(workspace, openEngine) {
    const item = await openEngine({ decoders: { size: 1 } }).open([
      await workspace.folder('a', photos(8)),
    ]);
    const finished = [];
    const request = (index) =>
      item.images.page(index, SIZE).then(
        () => finished.push(index),
        ({ code }) => finished.push(`${index} ${code}`),
      );
    return { item, finished, request };
  }

  test('the page on screen overtakes those that were asked for before it', async ({
    workspace,
    openEngine,
  }) => {
    const { item, finished, request } = await open(workspace, openEngine);
    await Promise.all([...[0, 1, 2, 3, 4].map(request), item.wantPages([2], [3, 1])]);
    expect(finished).toEqual([0, 2, 3, 1, 4]);
  });

  test('the first page, made ahead, outlasts a request for it at another size', async ({
    workspace,
    openEngine,
  }) => {
    const { item } = await open(workspace, openEngine);
    const page = vi.spyOn(item.images, 'page');
    item.images.expectPage(0, SIZE);
    const madeAhead = await page.mock.results[0].value;
    await item.images.page(0, { width: 30, height: 20 });
    expect(await item.images.page(0, SIZE)).toBe(madeAhead);
  });

  test('pages that were passed are never decoded', async ({ workspace, openEngine }) => {
    const { item, finished, request } = await open(workspace, openEngine);
    const first = item.wantPages([1], [2]);
    await Promise.all([first, ...[1, 2].map(request), item.wantPages([5], []), request(5)]);
    expect(finished).toEqual(['1 cancelled', '2 cancelled', 5]);
    expect(item.entries()[1].problem).toBeNull();
  });
});

describe('with the clock stopped', () => {
  const stopClock = () => vi.useFakeTimers({ toFake: ['Date', 'setTimeout', 'clearTimeout'] });
  const countProcesses = () =>
    process.getActiveResourcesInfo().filter((kind) => kind === 'ProcessWrap').length;
  afterEach(() => vi.useRealTimers());

  test('a page waits for a decoder that is reading a size, rather than for a new one', async ({
    workspace,
    openEngine,
  }) => {
    const library = openEngine({ decoders: { size: 2 } });
    const item = await library.open([await workspace.folder('a', photos(2))]);
    stopClock();
    const measuring = item.index.shape(0);
    const before = countProcesses();
    const rendering = item.images.page(1, SIZE);
    expect(countProcesses()).toBe(before);
    await measuring;
    expect(numberOf(await pixelOf((await rendering).bytes))).toBe(2);
  });

  test('quick pages and the sizes near them share one decoder, until there is a grid to fill', async ({
    workspace,
    openEngine,
  }) => {
    const library = openEngine({ decoders: { size: 2, isInteractive: true } });
    const item = await library.open([await workspace.folder('a', photos(6))], { viewing: true });
    stopClock();
    await item.index.shape(0);
    const before = countProcesses();
    await item.wantPages([0], [1]);
    await Promise.all([0, 1].map((index) => item.images.page(index, SIZE)));
    while (!item.index.known(5)) await sleep(10);
    expect(countProcesses()).toBe(before);
    await item.wantThumbnails([0, 1]);
    expect(countProcesses()).toBe(before + 1);
  });

  test('a size that takes long does not keep a page from another decoder', async ({
    workspace,
    openEngine,
  }) => {
    const library = openEngine({ decoders: { script: FAULTY_DECODER, size: 2 } });
    const item = await library.open(
      [await workspace.folder('a', { '1 hang.jpg': jpeg(1), '2.jpg': jpeg(2) })],
      { viewing: true },
    );
    stopClock();
    item.index.shape(0).catch(() => undefined);
    const rendering = item.images.page(1, SIZE);
    vi.advanceTimersByTime(1000);
    expect(numberOf(await pixelOf((await rendering).bytes))).toBe(2);
  });

  test('in a rush through slow pages, only the one where it ends is decoded', async ({
    workspace,
    openEngine,
  }) => {
    const files = [1, 2, 3, 4, 5].map((number) => [`${number} slow.jpg`, jpeg(number)]);
    const library = openEngine({ decoders: { script: FAULTY_DECODER, size: 2 } });
    const item = await library.open([await workspace.folder('a', files)]);
    await item.forEachPage((index) => item.index.shape(index));
    await item.images.page(0, SIZE);

    stopClock();
    await item.wantPages([0], [1]);
    const outcomes = [];
    for (const index of [1, 2, 3, 4]) {
      vi.advanceTimersByTime(100);
      await item.wantPages([index], index < 4 ? [index + 1] : []);
      outcomes.push(
        item.images.page(index, SIZE).then(
          () => 'decoded',
          ({ code }) => code,
        ),
      );
    }
    vi.advanceTimersByTime(200);
    expect(await Promise.all(outcomes)).toEqual(['cancelled', 'cancelled', 'cancelled', 'decoded']);
  });
});

test('a decoder that crashes or never ends costs that page only, and only for now', async ({
  workspace,
  openEngine,
  skip,
}) => {
  skip(isWine, 'Wine has no PowerShell, which gives the processor time of a process');
  const names = ['1.jpg', '2 crash.jpg', '3.jpg', '4 spin.jpg', '5.jpg'];
  const path = await workspace.folder(
    'a',
    names.map((name, at) => [name, jpeg(at + 1)]),
  );
  const faulty = openEngine({ decoders: { script: FAULTY_DECODER, timeoutMs: 3000 } });
  const item = await faulty.open([path]);
  const show = (index) =>
    item.images.page(index, SIZE).then(
      async ({ bytes }) => numberOf(await pixelOf(bytes)),
      ({ message }) => message,
    );
  expect(await Promise.all([0, 1, 2, 3, 4].map(show))).toEqual([
    1,
    expect.stringContaining('2 crash.jpg: the decoder crashed'),
    3,
    '4 spin.jpg: it is past the limit of 3 s of processor time',
    5,
  ]);
  expect(item.entries().map(({ problem }) => problem)).toEqual([
    null,
    'damaged',
    null,
    'too-large',
    null,
  ]);
  expect(await show(2)).toBe(3);

  faulty.close();
  expect((await (await openEngine().open([path])).index.shape(1)).problem).toBeNull();
});

test("a launch's first page is rendered before the window asks, and only once", async ({
  workspace,
  openEngine,
}) => {
  const paths = [await workspace.folder('a', { '1.jpg': jpeg(1, 300, 200), '2.jpg': jpeg(2) })];
  const library = openEngine();
  const jobs = vi.spyOn(library.services.pool, 'run');
  const renders = () => jobs.mock.calls.filter(([name]) => name === 'page').length;
  const handlers = library.handlers({
    firstLaunch: { paths, slideshow: true },
    stageSize: async () => ({ width: 60, height: 100 }),
  });
  await expect.poll(renders, { timeout: 20_000 }).toBe(1);
  const { id } = await handlers['items.open']({ paths });
  expect(
    numberOf(await pixelOf((await library.services.item(id).images.page(0, SIZE)).bytes)),
  ).toBe(1);
  expect(renders()).toBe(1);
});

test('a page that came from the cache is not called bad when a sharper render fails', async ({
  workspace,
  openEngine,
}) => {
  const path = await workspace.folder('a', [['crash.jpg', jpeg(1)]]);
  const first = openEngine();
  await (await first.open([path])).images.ensureIndexed(0);
  first.close();

  const item = await openEngine({ decoders: { script: FAULTY_DECODER } }).open([path]);
  await item.images.thumbnail(0, 400);
  await expect(item.images.page(0, SIZE)).rejects.toThrow('the decoder crashed');
  expect(item.entries()[0].problem).toBeNull();
});

describe('on a busy machine', () => {
  const onLinux = test.runIf(process.platform === 'linux');
  const children = () =>
    readdirSync('/proc/self/task').flatMap((task) =>
      (readFileSync(`/proc/self/task/${task}/children`, 'utf8').match(/\d+/g) ?? []).map(Number),
    );

  /** Returns the item, and the decoder that drew its first page. */
  async function openAndDraw(workspace, openEngine, decoders) {
    const before = children();
    const item = await openEngine({ decoders }).open([await workspace.folder('a', photos(2))]);
    await item.images.page(0, SIZE);
    return { item, decoder: children().find((pid) => !before.includes(pid)) };
  }

  onLinux(
    'a page is drawn at normal priority, however long it is kept from the processor',
    async ({ workspace, openEngine }) => {
      const { item, decoder } = await openAndDraw(workspace, openEngine, {
        isInteractive: true,
        timeoutMs: 1000,
      });
      expect(getPriority(decoder)).toBe(getPriority());
      process.kill(decoder, 'SIGSTOP');
      const drawing = item.images.page(1, SIZE);
      await sleep(2500);
      process.kill(decoder, 'SIGCONT');
      expect(numberOf(await pixelOf((await drawing).bytes))).toBe(2);
    },
  );

  onLinux(
    'a page that has been drawn is not called damaged when its decoder is lost',
    async ({ workspace, openEngine }) => {
      const { item, decoder } = await openAndDraw(workspace, openEngine, {});
      process.kill(decoder, 'SIGSTOP');
      const zooming = item.images.page(0, { width: 90, height: 60 });
      process.kill(decoder, 'SIGKILL');
      await expect(zooming).rejects.toThrow('crashed');
      expect(item.entries()[0].problem).toBeNull();
    },
  );

  test('background work yields, and is done again at normal priority once it is awaited', async ({
    workspace,
    openEngine,
  }) => {
    vi.stubEnv('TEST_PRIORITY', String(getPriority()));
    onTestFinished(() => vi.unstubAllEnvs());
    const library = openEngine({ decoders: { script: FAULTY_DECODER, isInteractive: true } });
    const item = await library.open([await workspace.folder('a', { 'starved.jpg': jpeg(3) })]);
    const background = item.images.thumbnail(0, 400, 'background');
    expect(await Promise.race([background, sleep(1000, 'starved')])).toBe('starved');
    expect(numberOf(await pixelOf((await item.images.thumbnail(0, 400)).bytes))).toBe(3);
  });

  test('a decoder that only ever waits is given up on, without blaming the file', async ({
    workspace,
    openEngine,
  }) => {
    const library = openEngine({ decoders: { script: FAULTY_DECODER, timeoutMs: 1500 } });
    const item = await library.open(
      [await workspace.folder('a', { '1.jpg': jpeg(1), '2 hang.jpg': jpeg(2) })],
      { viewing: true },
    );
    await item.images.page(0, SIZE);
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
    onTestFinished(() => vi.useRealTimers());
    let failure;
    item.images.page(1, SIZE).catch((error) => (failure = error));
    while (!failure) await sleep(20).then(() => vi.advanceTimersByTime(750));
    expect(failure).toMatchObject({
      code: 'unreadable',
      message: '2 hang.jpg: its drive does not answer',
    });
  });

  test.skipIf(!existsSync('/bin/ps'))('processor time is read from ps as from /proc', async () => {
    const { user, system } = process.cpuUsage();
    const used = (user + system) / 1000;
    for (const platform of [process.platform, 'darwin'])
      expect(Math.abs((await cpuTimeMs(process.pid, platform)) - used)).toBeLessThan(1500);
    expect(parseCpuTime('1:02.50')).toBe(62_500);
  });
});

test('a decoder that cannot start says so', async ({ workspace, openEngine }) => {
  const item = await openEngine({ decoders: { node: workspace.path('no-node') } }).open([
    await workspace.folder('a', photos(1)),
  ]);
  await expect(item.images.page(0, SIZE)).rejects.toThrow('no decoder could start');
});
