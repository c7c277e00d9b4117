import { afterEach, describe, expect, vi } from 'vitest';
import { OutwardOrder } from '../../src/main/engine/pages/background-indexer.ts';
import { JobQueue, RANK } from '../../src/main/processes/priority-queue.ts';
import { FAULTY_DECODER, test } from '../support/engine-test.ts';
import { photos } from '../support/items.ts';
import { jpeg, numberOf, pixelOf } from '../support/pictures.ts';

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

  test('a size that takes long does not keep a page from another decoder', async ({
    workspace,
    openEngine,
  }) => {
    const library = openEngine({ decoders: { script: FAULTY_DECODER, size: 2 } });
    const item = await library.open([
      await workspace.folder('a', { '1 hang.jpg': jpeg(1), '2.jpg': jpeg(2) }),
    ]);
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

test('a decoder that crashes or hangs costs that page only, and only for now', async ({
  workspace,
  openEngine,
}) => {
  const names = ['1.jpg', '2 crash.jpg', '3.jpg', '4 hang.jpg', '5.jpg'];
  const path = await workspace.folder(
    'a',
    names.map((name, at) => [name, jpeg(at + 1)]),
  );
  const faulty = openEngine({ decoders: { script: FAULTY_DECODER, timeoutMs: 5000 } });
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
    '4 hang.jpg: the decoder did not finish in 5 s',
    5,
  ]);
  expect(item.entries().map(({ problem }) => problem)).toEqual([
    null,
    'damaged',
    null,
    'damaged',
    null,
  ]);
  expect(await show(2)).toBe(3);

  faulty.close();
  expect((await (await openEngine().open([path])).index.shape(1)).problem).toBeNull();
});

test('a decoder that cannot start says so', async ({ workspace, openEngine }) => {
  const item = await openEngine({ decoders: { node: workspace.path('no-node') } }).open([
    await workspace.folder('a', photos(1)),
  ]);
  await expect(item.images.page(0, SIZE)).rejects.toThrow('no decoder could start');
});
