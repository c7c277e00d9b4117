import { existsSync, mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import Sqlite from 'better-sqlite3';
import iconv from 'iconv-lite';
import { describe, expect, onTestFinished, vi } from 'vitest';
import { Drives } from '../../src/main/engine/shelf/drives.ts';
import { findItems } from '../../src/main/items/find-items.ts';
import { pdf, sevenZip } from '../support/archives.ts';
import { worded } from '../support/causes.ts';
import { test } from '../support/engine-test.ts';
import { epub, novel, xhtml } from '../support/epub.ts';
import { zip } from '../support/files.ts';
import { element, meta, photos, stack } from '../support/items.ts';
import { djvu, mossesWithText } from '../support/ocr.ts';
import { colourOf, jp2, jpeg, numberOf, pixelOf, withIptc } from '../support/pictures.ts';
import { tryLink } from '../support/tools.ts';
import { callsOn } from '../support/window-calls.ts';

const comic = (colour, more = {}) =>
  zip({
    [`a${colour}.jpg`]: jpeg(colour),
    'b.jpg': jpeg(20, 60 + colour),
    'c.jpg': jpeg(21, 60 + colour),
    ...more,
  });

const captioned = async (colour, ...datasets) => withIptc(await jpeg(colour), datasets);

/** The calls, as a window makes them. */
function windowOn(library) {
  const call = callsOn(library);
  const look = async () => {
    await library.services.shelf.scan();
    return (await call('shelf.list')).items.sort((a, b) => a.title.localeCompare(b.title));
  };
  const search = async (query) => {
    const { items } = await call('shelf.list');
    const lines = [];
    for (const { id, first } of (await call('shelf.search', { query, skip: 0, limit: 10 })).found) {
      for (const { index, snippet } of first) {
        const text = snippet.map(({ text, isMatch }) => (isMatch ? `[${text}]` : text)).join('');
        lines.push(`${items.find((item) => item.id === id).title} ${index + 1}: ${text}`);
      }
    }
    const photos = await call('photos.find', { query, language: 'en', limit: 10 });
    return [...lines, ...(photos?.first.map(([name]) => `Photos: ${name}`) ?? [])].sort();
  };
  return { call, look, search, titles: async () => (await look()).map(({ title }) => title) };
}

test('finds each archive, PDF, book and folder of pictures once', async ({ workspace }) => {
  const names = [
    ...['stray.jpg', 'notes.txt', '.hidden/a.cbz', 'paper.pdf', 'big.part1.rar', 'big.part2.rar'],
    ...['Saga/cover.jpg', 'Saga/1.cbz', 'Saga/2.cbr'],
    ...['Trip/1.jpg', 'Trip/Day 2/2.jpg', 'Trip/extra.zip'],
    ...['Loose/ComicInfo.xml', 'Loose/ch1/1.png', 'Loose/ch2/1.png'],
    ...['ia/ia_meta.xml', 'ia/v1_jp2.zip', 'ia/v2_jp2.zip', 'ia/v1.pdf', 'ia/__ia_thumb.jpg'],
    ...['Downloads/b_jp2.zip', 'Downloads/b_meta.xml', 'Downloads/b.pdf', 'Downloads/tax.pdf'],
  ];
  const root = await workspace.folder(
    'all',
    names.map((name) => [name, 'x']),
  );
  tryLink(root, join(root, 'Saga/loop'));
  const { items } = await findItems(root);
  expect(items.map(({ path }) => relative(root, path).replaceAll('\\', '/')).sort()).toEqual([
    ...['', 'Downloads/b_jp2.zip', 'Downloads/tax.pdf', 'Loose', 'Saga/1.cbz', 'Saga/2.cbr'],
    ...['Trip', 'Trip/extra.zip', 'big.part1.rar', 'ia', 'paper.pdf'],
  ]);

  await workspace.file('all/big.part2.rar', 'longer');
  const changed = (await findItems(root)).items.filter(
    ({ stamp }, at) => stamp !== items[at].stamp,
  );
  expect(changed.map(({ path }) => relative(root, path))).toContain('big.part1.rar');
  expect(changed).toHaveLength(2);
});

test('the end of half a download is not the end of the comic', async ({
  workspace,
  openEngine,
}) => {
  const { call, look } = windowOn(openEngine());
  const whole = await comic(1);
  for (const bytes of [whole.subarray(0, Math.floor(0.8 * whole.length)), whole]) {
    const { id } = await call('items.open', { paths: [await workspace.file('a.cbz', bytes)] });
    await call('progress.finish', { item: id });
    expect(await look()).toMatchObject([{ isFinished: bytes === whole }]);
  }
});

describe('an added folder', () => {
  test('that is slow to look through is not scanned at every focus', async ({
    workspace,
    openEngine,
  }) => {
    const path = await workspace.folder('all', { 'a.cbz': comic(1) });
    const library = openEngine();
    const { call, look } = windowOn(library);
    await library.services.shelf.addFolder(path);
    vi.useFakeTimers({ toFake: ['Date'] });
    onTestFinished(() => vi.useRealTimers());
    let scans = 0;
    library.listen(({ name, payload }) => {
      if (name !== 'shelf.progress' || payload?.stage !== 'finding') return;
      scans++;
      vi.setSystemTime(Date.now() + 3000);
    });
    await look();

    await workspace.file('all/b.cbz', comic(2));
    for (let focus = 0; focus < 3; focus++) await call('shelf.scan');
    expect(scans).toBe(1);
    vi.setSystemTime(Date.now() + 60_000);
    await expect
      .poll(async () => (await call('shelf.list')).items, { timeout: 20_000 })
      .toHaveLength(2);
    expect(scans).toBe(2);
  });

  test.skipIf(process.platform !== 'linux')(
    'may have a name that is not UTF-8, given as an argument has it',
    async ({ workspace, openEngine }) => {
      const from = await workspace.folder('a', { '1.cbz': comic(1) });
      const name = iconv.encode(workspace.path('Bäume'), 'windows-1252');
      renameSync(from, name);
      const library = openEngine();
      await library.addFolders([String(name)]);
      expect(library.shelfItems()).toMatchObject([{ series: { name: 'Bäume' } }]);
      expect((await library.open([join(String(name), '1.cbz')], {})).item.pages).toHaveLength(3);
    },
  );

  test.skipIf(process.platform !== 'linux')(
    'may hold names that are not UTF-8',
    async ({ workspace, openEngine }) => {
      const path = await workspace.folder('all', {
        a: comic(1),
        b: comic(2),
        c: comic(3),
        'd/1.jpg': jpeg(4),
        'e/01.cbz': comic(5),
        f: '',
      });
      const names = {
        a: ['Café 01.cbz', 'windows-1252'],
        b: ['Cafè 01.cbz', 'windows-1252'],
        c: ['夜の物語 第3巻.cbz', 'shift_jis'],
        d: ['Отпуск', 'windows-1251'],
        e: ['Bäume', 'windows-1252'],
        f: ['Müll.cbz', 'windows-1252'],
      };
      for (const [from, [name, encoding]] of Object.entries(names))
        renameSync(join(path, from), iconv.encode(join(path, name), encoding));
      const library = openEngine();
      const { call, look } = windowOn(library);
      await call('folders.add', { path });
      const items = await look();
      expect(await look()).toEqual(items);
      expect(worded((await call('shelf.list')).folders[0].failures)).toEqual([
        'Müll.cbz: the file is empty',
      ]);

      await library.services.shelf.covers.want(items.map(({ cover }) => cover));
      const seen = {};
      for (const { title, series, cover, path } of items) {
        const opened = await call('items.open', { paths: [path] });
        seen[title] = [
          opened.title,
          series?.name,
          numberOf(await pixelOf(library.cover(cover).bytes)),
        ];
      }
      expect(seen).toEqual({
        'Café 01': ['Café 01', 'Café', 1],
        'Cafè 01': ['Cafè 01', 'Cafè', 2],
        '夜の物語 第3巻': ['夜の物語 第3巻', '夜の物語', 3],
        Отпуск: ['Отпуск', undefined, 4],
        '01': ['01', 'Bäume', 5],
      });
      const pathOf = (title) => items.find((item) => item.title === title).path;
      expect(await call('items.neighbour', { path: pathOf('Cafè 01'), step: 1 })).toBe(
        pathOf('Café 01'),
      );
      expect((await call('folders.browse', { path })).folders).toContainEqual({
        name: 'Отпуск',
        path: pathOf('Отпуск'),
      });
    },
  );

  test('shelves an EPUB of pictures, and says why not one of text', async ({
    workspace,
    openEngine,
  }) => {
    const pages = { '1.xhtml': xhtml('<img src="a.jpg"/>'), 'a.jpg': jpeg(1) };
    const path = await workspace.folder('all', {
      'Tide 01.epub': zip(epub({ '1.xhtml': '' }, pages)),
      'Rain/Rain.epub': zip(novel()),
      'Rain/cover.jpg': jpeg(2),
    });
    const { call, titles } = windowOn(openEngine());
    await call('folders.add', { path });
    expect(await titles()).toEqual(['Tide 01']);
    expect(worded((await call('shelf.list')).folders[0].failures)).toEqual([
      expect.stringMatching(/Rain\.epub: it is an EPUB of text/),
    ]);
  });

  test('puts all it holds on the shelf, searchable, and names what fails', async ({
    workspace,
    openEngine,
  }) => {
    const volume = (name) => ({
      [`set/${name}_jp2.zip`]: zip(stack(name, { 1: jp2(1) })),
      [`set/${name}_djvu.xml`]: djvu({ 1: `heron ${name}` }),
    });
    const info = element('ComicInfo', { Title: 'Tide', Series: 'Sea', Number: 2, Writer: 'Ann' });
    const path = await workspace.folder('all', {
      'x.cbz': comic(1, { 'ComicInfo.xml': info, 'heron.jpg': jpeg(2) }),
      'Trip/1.jpg': captioned(3, [120, 'A héron at dusk'], [90, 'Lund']),
      'Trip/2.jpg': jpeg(4),
      'Trip/2.jpg.json': JSON.stringify({ description: 'Another heron' }),
      'set/set_meta.xml': meta({ title: 'Set' }),
      ...volume('v1'),
      ...volume('v2'),
      'paper.pdf': pdf([
        [colourOf(1), 'one'],
        [colourOf(2), 'grey heron'],
      ]),
      'deep/bad.cbz': '<html>',
      'locked.zip': sevenZip('zip', { 'secret.jpg': jpeg(5) }, '-px'),
    });
    const library = openEngine();
    const { call, look, search } = windowOn(library);
    const stages = new Set();
    library.listen(({ name, payload }) => name === 'shelf.progress' && stages.add(payload?.stage));
    await call('folders.add', { path });

    const items = await look();
    expect(items.map(({ kind, volume }) => volume ?? kind).sort()).toEqual([
      'album',
      'book',
      'comic',
      'v1',
      'v2',
    ]);
    expect(items.find(({ kind }) => kind === 'comic')).toMatchObject({
      title: 'Tide',
      author: 'Ann',
      series: { name: 'Sea', number: 2 },
      openedAt: null,
    });
    expect([...stages]).toEqual(['finding', 'adding', 'indexing', undefined]);
    expect(worded((await call('shelf.list')).folders[0].failures)).toEqual([
      expect.stringMatching(/^deep.bad\.cbz: it is a web page/),
      'locked.zip: it needs a password',
    ]);
    expect(await search('heron')).toEqual(
      [
        'Set 1: [heron] v1',
        'Set 1: [heron] v2',
        'Tide 4: [heron.jpg]',
        'Photos: 1.jpg',
        'Photos: 2.jpg',
        'Bog notes 2: grey [heron]',
      ].sort(),
    );
    expect(await search('lund dusk')).toEqual(['Photos: 1.jpg']);
    expect([await search('"dusk lund"'), await search('secret')]).toEqual([[], []]);
    const batch = (skip) => call('shelf.search', { query: 'heron', skip, limit: 3 });
    expect([await batch(0), await batch(3)]).toMatchObject([
      { found: { length: 3 }, hasMore: true },
      { found: { length: 1 }, hasMore: false },
    ]);

    stages.clear();
    await look();
    expect([...stages]).toEqual(['finding', undefined]);
  });

  test('follows new, moved and deleted files, and keeps what the user made', async ({
    workspace,
    openEngine,
  }) => {
    const path = await workspace.folder('all', { 'a.cbz': comic(1), 'b.cbz': comic(2) });
    const library = openEngine();
    const { call, look, titles, search } = windowOn(library);
    await call('folders.add', { path });
    const [a, b] = await look();
    const { id: item } = await call('items.open', { paths: [a.path] });
    await call('progress.save', { item, index: 1 });
    await call('bookmarks.set', { item, index: 2, note: 'here' });
    await call('shelf.rename', { id: a.id, title: ' Mine ' });
    await call('shelf.setFinished', { ids: [b.id], isFinished: true });

    const moved = join(path, 'moved.cbz');
    renameSync(a.path, moved);
    await workspace.file('all/c.cbz', comic(3));
    expect(await look()).toMatchObject([
      { title: 'b', isFinished: true },
      { title: 'c', isFinished: false },
      { title: 'Mine', path: moved, position: 1 },
    ]);

    rmSync(b.path);
    await call('shelf.remove', { ids: [a.id] });
    expect([await titles(), await search('a1'), library.recent()]).toEqual([['c'], [], []]);
    expect(await call('items.open', { paths: [moved] })).toMatchObject({
      title: 'Mine',
      position: 1,
    });
    expect(await titles()).toEqual(['c', 'Mine']);
    const reopened = await call('items.open', { paths: [moved] });
    expect(await call('bookmarks.list', { item: reopened.id })).toEqual([
      { index: 2, note: 'here' },
    ]);

    await call('shelf.rename', { id: a.id, title: '' });
    await call('folders.forget', { path });
    expect(await titles()).toEqual(['moved']);
    expect(readdirSync(path)).toEqual(['c.cbz', 'moved.cbz']);
    await expect(call('folders.add', { path: moved })).rejects.toThrow(
      'moved.cbz: it is not a folder',
    );
  });

  test('is offline while its drive is away, and loses nothing', async ({
    workspace,
    openEngine,
  }) => {
    const path = await workspace.folder('usb', { 'a.cbz': comic(1) });
    const { call, look, search } = windowOn(openEngine());
    await call('folders.add', { path });
    await look();

    renameSync(path, `${path} away`);
    expect(await look()).toMatchObject([{ title: 'a', isOffline: true }]);
    expect(await search('a1')).toEqual(['a 1: [a1.jpg]']);

    // The mount point stays behind, on another device than the drive was.
    mkdirSync(path);
    new Sqlite(join(workspace.home, 'library.db')).exec('UPDATE folders SET device = -1').close();
    expect(await look()).toMatchObject([{ isOffline: true }]);

    renameSync(join(`${path} away`, 'a.cbz'), join(path, 'a.cbz'));
    expect(await look()).toMatchObject([{ isOffline: false }]);
    rmSync(join(path, 'a.cbz'));
    expect(await look()).toEqual([]);
  });

  test('coverOnly a 7z for its cover, and does not take its other pages for damaged', async ({
    workspace,
    openEngine,
  }) => {
    const path = await workspace.folder('all', { 'a.7z': sevenZip('7z', photos(3)) });
    const library = openEngine();
    const { call, look } = windowOn(library);
    await call('folders.add', { path });
    const [{ id, cover, path: file }] = await look();
    expect(library.cover(cover)).toBeUndefined();
    await library.services.shelf.covers.want([cover]);
    expect(numberOf(await pixelOf(library.cover(cover).bytes))).toBe(1);
    expect(
      existsSync(library.services.storage.scratch.folder.path())
        ? readdirSync(library.services.storage.scratch.folder.path())
        : [],
    ).toEqual([]);

    const loaded = await library.open([file]);
    expect([loaded.identity, await loaded.index.shape(2)]).toMatchObject([id, { problem: null }]);
  });
});

test('a drive that hangs is given up on, and not asked again until it answers', async () => {
  const answer = Promise.withResolvers();
  const [stat, onAwake] = [vi.fn(() => answer.promise), vi.fn()];
  const drives = new Drives({ stat, onAwake, timeoutMs: 5 });
  await expect(drives.watch('/nas', new Promise(() => undefined))).rejects.toThrow(
    'does not answer',
  );
  expect([await drives.probe('/nas/a.cbz'), stat.mock.calls.length]).toEqual([null, 1]);
  answer.resolve({ dev: 1 });
  await vi.waitFor(() => expect(onAwake).toHaveBeenCalledOnce());
  expect(await drives.probe('/nas')).toEqual({ dev: 1 });
});

test("an open album is searched by its captions, and a book not by its leaves' names", async ({
  workspace,
  openEngine,
}) => {
  const { call, look, search } = windowOn(openEngine());
  const album = await workspace.file(
    'Trip.zip',
    zip({ 'a.jpg': jpeg(1), 'pier.jpg': captioned(2, [25, 'gull']) }),
  );
  const { id: item } = await call('items.open', { paths: [album] });
  await look();
  await call('thumbs.want', { item, indexes: [0, 1] });
  expect(await call('text.search', { item, query: 'gull pier' })).toEqual([1]);
  expect(await call('text.hits', { item, query: 'gull', indexes: [1] })).toEqual([
    { index: 1, snippet: [{ text: 'gull', isMatch: true }], boxes: [] },
  ]);
  await call('items.close', { item });
  await look();
  expect(await search('gull')).toEqual(['Photos: pier.jpg']);

  const book = await call('items.open', { paths: [await workspace.folder('m', mossesWithText())] });
  expect(await call('text.search', { item: book.id, query: 'jp2' })).toEqual([]);
});

test('items that are erased during a scan are not indexed again', async ({
  workspace,
  openEngine,
}) => {
  const library = openEngine();
  const { call } = windowOn(library);
  const { shelf, items, pool } = library.services;
  for (const colour of [1, 2])
    (
      await library.open([await workspace.file(`${colour}.cbz`, comic(colour))], { viewing: true })
    ).close();
  const ids = (await call('shelf.list')).items.map(({ id }) => id);
  const jobs = vi.spyOn(pool, 'run');
  const scanning = shelf.scan();
  await expect
    .poll(() => jobs.mock.calls.length, { interval: 1, timeout: 20_000 })
    .toBeGreaterThan(0);
  await call('shelf.erase', { ids });
  await scanning;
  expect(items.rowsAtOrBelow(workspace.path())).toEqual([]);
});
