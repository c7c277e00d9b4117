import { randomBytes } from 'node:crypto';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, vi } from 'vitest';
import { readEntry, readHead, whenUnpacked } from '../../src/main/containers/read.ts';
import { ScratchFolder } from '../../src/main/containers/scratch-folder.ts';
import { Scratch } from '../../src/main/containers/scratch.ts';
import { MAX_WRITERS, UnpackingLimits } from '../../src/main/containers/unpacking-limits.ts';
import { packWith7Zip, rar, sevenZip } from '../support/archives.ts';
import { worded } from '../support/causes.ts';
import { test as base } from '../support/engine-test.ts';
import { tar, zip } from '../support/files.ts';
import { element } from '../support/items.ts';
import { jpeg } from '../support/pictures.ts';

const MIB = 2 ** 20;
const POLL = { timeout: 20_000 };
const SOLID = ['-m0=Deflate', '-mx=1', '-ms=1g'];

const numbered = (count, make) =>
  Object.fromEntries(Array.from({ length: count }, (_, at) => [`${at + 10}.jpg`, make(at)]));
/** Each page is filled with its own index. */
const filled = (count, size) => numbered(count, (at) => Buffer.alloc(size, at));
const lastByteOf = async ({ entry }) => (await readEntry(entry)).at(entry.size - 1);

function unpackedBytes(scratch) {
  const folder = scratch.folder.path();
  return (existsSync(folder) ? readdirSync(folder) : [])
    .filter((name) => !name.endsWith('.limit'))
    .reduce(
      (sum, name) => sum + (statSync(join(folder, name), { throwIfNoEntry: false })?.size ?? 0),
      0,
    );
}

const test = base.extend({
  /** The unpacking jobs that 7-Zip was given, and whether each is still running. */
  jobs: async ({ tools }, use) => {
    const [jobs, { sevenZip: run }] = [[], tools];
    tools.sevenZip = (job, options) => {
      if (job.name === 'list') return run(job, options);
      const seen = { names: job.files?.map(({ name }) => name), isRunning: true, ...options };
      jobs.push(seen);
      return run(job, options).finally(() => (seen.isRunning = false));
    };
    await use(jobs);
  },
});

const THREE = numbered(3, (at) => randomBytes(3000).fill(at, 2999));

test.for([
  ['7z', async () => ({ a: sevenZip('7z', THREE, '-ms=off') })],
  ['RAR', async () => ({ a: rar(THREE) })],
  ['7z in parts', () => packWith7Zip('a.7z', THREE, '-ms=off', '-v2500b')],
  [
    'RAR with names in an old code page',
    async () => ({
      a: rar(
        Object.entries(THREE).map(([name, bytes]) => [
          iconv.encode(`Фото ${name}`, 'cp866'),
          bytes,
        ]),
      ),
    }),
  ],
])(
  'a %s that is not solid is read with no scratch',
  async ([, pack], { workspace, open, jobs }) => {
    const files = await pack();
    const folder = await workspace.folder('in', files);
    const { pages } = await open(join(folder, Object.keys(files)[0]));
    expect(await Promise.all(pages.toReversed().map(lastByteOf))).toEqual([2, 1, 0]);
    expect(await readHead(pages[1].entry, 100)).toEqual(THREE['11.jpg'].subarray(0, 100));
    expect(jobs).toEqual([]);
  },
);

test.for([
  ['of several blocks', ['-m0=Deflate', '-mx=1', '-ms=2f'], ['14.jpg', '15.jpg']],
  ['that is encrypted and not solid', ['-m0=Deflate', '-mx=1', '-ms=off', '-pheron'], ['15.jpg']],
])(
  'a 7z %s is unpacked from the wanted block',
  async ([, switches, names], { workspace, open, jobs }) => {
    const path = await workspace.file('a.7z', sevenZip('7z', filled(6, 5 * MIB), ...switches));
    const { pages } = await open(path, { password: 'heron' });
    expect(await lastByteOf(pages[5])).toBe(5);
    expect(jobs).toMatchObject([{ names }]);
  },
);

describe('a solid 7z', () => {
  const pack = (extra = {}) => sevenZip('7z', { ...filled(20, MIB), ...extra }, ...SOLID);
  const DESCRIPTION = { 'ComicInfo.xml': element('ComicInfo', { Title: 'Herons' }) };

  test('is unpacked once, as far as it is read', async ({ workspace, open, tools, jobs }) => {
    const { pages } = await open(await workspace.file('a.7z', pack()));
    expect(jobs).toEqual([]);
    expect(await lastByteOf(pages[1])).toBe(1);
    await sleep(300);
    expect(unpackedBytes(tools.scratch)).toBeLessThan(6 * MIB);
    for (const [at, page] of pages.entries()) expect(await lastByteOf(page)).toBe(at);
    expect(jobs).toHaveLength(1);
  });

  test('is stopped and deleted on release, and can still be read', async ({
    workspace,
    open,
    tools,
    jobs,
  }) => {
    const { pages } = await open(await workspace.file('a.7z', pack()));
    await lastByteOf(pages[0]);
    const waiting = whenUnpacked(pages[19].entry);
    tools.scratch.release();
    await expect(waiting).rejects.toMatchObject({ code: 'cancelled' });
    await expect
      .poll(() => [jobs[0].isRunning, unpackedBytes(tools.scratch)], POLL)
      .toEqual([false, 0]);
    expect(await lastByteOf(pages[7])).toBe(7);
  });

  test('finishes a read that is under way on release', async ({ workspace, open, tools }) => {
    const { pages } = await open(await workspace.file('a.7z', pack()));
    const reading = lastByteOf(pages[12]);
    tools.scratch.release();
    expect(await reading).toBe(12);
    await expect.poll(() => unpackedBytes(tools.scratch), POLL).toBe(0);
  });

  test.for([
    [{ coverOnly: true }, undefined],
    [{ describesLate: true }, true],
  ])(
    'gives its description without writing its pages, with %o',
    async ([options, canWait], { workspace, open, jobs }) => {
      const { title } = await open(await workspace.file('a.cb7', pack(DESCRIPTION)), options);
      expect([title, jobs]).toMatchObject(['Herons', [{ names: ['ComicInfo.xml'], canWait }]]);
    },
  );

  test('in a window is indexed only near the page, and is deleted when closed', async ({
    workspace,
    openEngine,
  }) => {
    const page = Buffer.concat([await jpeg(1), Buffer.alloc(4 * MIB)]);
    const path = await workspace.file(
      'a.7z',
      sevenZip(
        '7z',
        numbered(16, () => page),
        ...SOLID,
      ),
    );
    const engine = openEngine();
    const { scratch } = engine.services.storage;
    const progress = vi.fn();
    engine.listen(
      ({ name, payload }) => name === 'index.progress' && progress(payload.done, payload.total),
    );
    const loaded = await engine.open([path], { viewing: true });
    await loaded.wantPages([0], []);
    await vi.waitUntil(() => progress.mock.calls.some(([done, total]) => done === total), POLL);
    expect([loaded.index.known(4)?.problem, loaded.index.known(15)]).toEqual([null, undefined]);
    expect(unpackedBytes(scratch)).toBeLessThan(42 * MIB);

    const last = loaded.index.shape(15);
    loaded.leave();
    await expect(last).rejects.toMatchObject({ code: 'cancelled' });
    await expect.poll(() => unpackedBytes(scratch), POLL).toBe(0);

    await loaded.wantPages([0], []);
    loaded.indexForSearch();
    await expect.poll(() => loaded.index.known(15)?.problem, POLL).toBe(null);
  });
});

describe('a folder of CB7s', () => {
  const folderOf = async (workspace, count) => {
    const comic = await sevenZip('7z', filled(2, 3 * MIB), ...SOLID);
    const names = Array.from({ length: count }, (_, at) => [`${at}.cb7`, comic]);
    return workspace.folder('comics', Object.fromEntries(names));
  };

  test('unpacks only the one that is read', async ({ workspace, open, jobs }) => {
    const { pages } = await open(await folderOf(workspace, 3));
    expect([pages.length, await lastByteOf(pages[3]), jobs.length]).toEqual([6, 1, 1]);
  });

  test('can be read in more places than there are processes', async ({ workspace, open, jobs }) => {
    const { pages } = await open(await folderOf(workspace, MAX_WRITERS + 2));
    const covers = pages.filter((_, at) => at % 2 === 0);
    expect(new Set(await Promise.all(covers.map(lastByteOf)))).toEqual(new Set([0]));
    expect(jobs.filter(({ isRunning }) => isRunning).length).toBeLessThanOrEqual(MAX_WRITERS);
    expect(await lastByteOf(pages[1])).toBe(1);
  });
});

test('inner ZIPs past the limit of scratch are deleted, and unpacked again when read', async ({
  workspace,
  open,
}) => {
  const inner = await zip(filled(2, MIB), { compress: false });
  const names = Array.from({ length: 12 }, (_, at) => [`${at}.zip`, inner]);
  const scratch = new Scratch(new ScratchFolder(workspace.home), new UnpackingLimits(MIB));
  const { pages } = await open(await workspace.file('a.zip', zip(names)), { scratch });
  for (const [at, page] of pages.entries()) expect(await lastByteOf(page)).toBe(at % 2);
  expect(pages).toHaveLength(24);
  await expect.poll(() => unpackedBytes(scratch), POLL).toBeLessThanOrEqual(2 * inner.length);
});

test.for([
  ['a tar.gz', async (files) => gzipSync(await tar(files))],
  ['a ZIP deflated in a ZIP', (files) => zip({ 'in.zip': zip(files) })],
  ['a ZIP stored in a tar.gz', async (files) => gzipSync(await tar({ 'in.zip': zip(files) }))],
])('%s is listed from the cache, until it changes', async ([, pack], { workspace, openEngine }) => {
  const path = await workspace.file('a', pack(THREE));
  const first = openEngine();
  const names = ({ pages }) => pages.map(({ entry: { name, size, stamp } }) => [name, size, stamp]);
  const before = names(await first.list(path));
  first.close();

  const engine = openEngine();
  const again = await engine.list(path);
  expect([names(again), unpackedBytes(engine.services.storage.scratch)]).toEqual([before, 0]);
  expect(await Promise.all(again.pages.map(({ entry }) => readEntry(entry)))).toEqual(
    Object.values(THREE),
  );

  await workspace.file('a', pack(filled(2, 10)));
  expect(await Promise.all((await engine.list(path)).pages.map(lastByteOf))).toEqual([0, 1]);
});

test('a tar.gz with a wrong checksum keeps all its files', async ({ workspace, open }) => {
  const packed = gzipSync(await tar(THREE));
  packed[packed.length - 8] ^= 1;
  const { pages } = await open(await workspace.file('a.tgz', packed));
  expect(await Promise.all(pages.map(lastByteOf))).toEqual([0, 1, 2]);
});

test('a tar.gz that is cut short keeps its whole files, also after a release', async ({
  workspace,
  open,
  tools,
}) => {
  const packed = gzipSync(await tar(THREE));
  const { pages, warnings } = await open(await workspace.file('a.tgz', packed.subarray(0, -1500)));
  expect(worded(warnings)).toEqual(['the tar is cut short']);
  tools.scratch.release();
  expect(await Promise.all(pages.map(lastByteOf))).toEqual([0, 1]);
});
