import { existsSync, readdirSync, readFileSync, renameSync, rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { parseQuery } from '../../src/shared/text/search.ts';
import { zipleaf } from '../support/cli.ts';
import { test } from '../support/engine-test.ts';
import {
  addText,
  EVERYTHING,
  everythingIn,
  makeEverything,
  plainAlbum,
} from '../support/faults.ts';
import { zip } from '../support/files.ts';
import { jpeg, withIptc } from '../support/pictures.ts';
import { shot, shots } from '../support/shots.ts';

const QUIET = { status: 0, stderr: '' };
const otherHome = (workspace) => {
  const folder = join(workspace.root, 'other');
  return { home: { data: folder, cache: folder }, env: { ZIPLEAF_HOME: folder } };
};

async function savedOf(workspace, path, env?) {
  return JSON.parse((await zipleaf(workspace, ['info', path, '--json'], env)).stdout).saved;
}

async function exportEverything(workspace, openEngine) {
  const [engine, album] = [openEngine(), await plainAlbum(workspace)];
  await makeEverything(engine, album);
  engine.close();
  expect(await zipleaf(workspace, ['shelf', 'export', 'all.json'])).toMatchObject(QUIET);
  return album;
}

test('an export brings everything to an empty library, however often it is imported', async ({
  workspace,
  openEngine,
}) => {
  const album = await exportEverything(workspace, openEngine);
  const { home, env } = otherHome(workspace);
  const text = readFileSync(workspace.path('all.json'), 'utf8');
  await workspace.file('resaved.json', Buffer.from(`\ufeff${text}`, 'utf16le'));
  for (const file of ['resaved.json', 'all.json'])
    expect(await zipleaf(workspace, ['shelf', 'import', file], env)).toMatchObject({
      ...QUIET,
      stdout: 'Imported 1 item.\n',
    });
  expect(await everythingIn(openEngine({ home }), album)).toEqual(EVERYTHING);
  expect(await savedOf(workspace, album, env)).toEqual({
    place: 3,
    finished: true,
    bookmarks: [{ page: 2, note: 'Look here' }],
    rotations: [{ page: 2, degrees: 90 }],
  });
});

test('an import merges into a changed copy at another path, and loses nothing of either', async ({
  workspace,
  openEngine,
}) => {
  const { home, env } = otherHome(workspace);
  const [here, there] = [openEngine(), openEngine({ home })];
  const theirs = await here.open([await workspace.folder('a', shots(1, 10))], { viewing: true });
  theirs.savePosition(7);
  theirs.changeView({ rotations: [[1, 90]] });
  await theirs.setBookmark(2, 'theirs');
  await theirs.setBookmark(3, 'only theirs');
  const copy = await workspace.folder('b', { ...shots(1, 10, 'moss'), 'z.jpg': shot(5, 5) });
  const ours = await there.open([copy], { viewing: true });
  ours.savePosition(4);
  ours.changeView({ rotations: [[5, 180]] });
  await ours.setBookmark(2, 'ours');
  for (const engine of [here, there]) engine.close();

  await zipleaf(workspace, ['shelf', 'export', 'all.json']);
  rmSync(workspace.path('a'), { recursive: true });
  const { stdout } = await zipleaf(workspace, ['shelf', 'import', 'all.json'], env);
  expect(stdout).toContain(`${workspace.path('a')} is not here`);
  expect(await savedOf(workspace, copy, env)).toEqual({
    place: 5,
    finished: false,
    bookmarks: [
      { page: 3, note: 'ours\ntheirs' },
      { page: 4, note: 'only theirs' },
    ],
    rotations: [
      { page: 2, degrees: 90 },
      { page: 6, degrees: 180 },
    ],
  });
});

test('places within a page go through an export and the backup', async ({
  workspace,
  openEngine,
}) => {
  const [engine, album] = [openEngine(), await plainAlbum(workspace)];
  const loaded = await engine.open([album], { viewing: true });
  loaded.savePosition(1, 0.5);
  loaded.changeView({ zoom: 'width' });
  for (const depth of [0.75, undefined, 0.25]) await loaded.setBookmark(1, '', depth);
  await loaded.setBookmark(1, undefined, 0.25);
  engine.close();
  const { home, env } = otherHome(workspace);
  await zipleaf(workspace, ['shelf', 'export', 'all.json']);
  await zipleaf(workspace, ['shelf', 'import', 'all.json'], env);
  rmSync(join(workspace.home, 'library.db'));

  for (const library of [openEngine({ home }), openEngine({ onWarning: () => {} })]) {
    const again = await library.open([album]);
    expect(again.summary()).toMatchObject({ position: 1, depth: 0.5, view: { zoom: 'width' } });
    expect(again.userData.bookmarks().map(({ depth }) => depth)).toEqual([undefined, 0.75]);
  }
});

test('an import leaves a page one rotation, the later, whatever its name was', async ({
  workspace,
  openEngine,
}) => {
  const { home, env } = otherHome(workspace);
  const renamed = Object.entries(shots(1, 4)).map(([name, file]) => [`Day ${name}`, file]);
  for (const [engine, path, degrees] of [
    [openEngine(), await workspace.folder('a', shots(1, 4)), 90],
    [openEngine({ home }), await workspace.folder('b', renamed), 180],
  ]) {
    const loaded = await engine.open([path], { viewing: true });
    loaded.savePosition(1);
    loaded.changeView({ rotations: [[1, degrees]] });
    await loaded.userData.addHashes();
    engine.close();
  }
  await zipleaf(workspace, ['shelf', 'export', 'all.json']);
  rmSync(workspace.path('a'), { recursive: true });
  await zipleaf(workspace, ['shelf', 'import', 'all.json'], env);
  expect((await savedOf(workspace, 'b', env)).rotations).toEqual([{ page: 2, degrees: 180 }]);
});

test.for(['before', 'after'])(
  'an import with other paths keeps opened times and removals, with the folder added %s',
  async (when, { workspace, openEngine }) => {
    const files = { 'read/1.jpg': jpeg(1), 'gone/1.jpg': jpeg(2), 'new/1.jpg': jpeg(3) };
    await workspace.folder('old', files);
    const engine = openEngine();
    await engine.addFolders([workspace.path('old')]);
    await engine.open([workspace.path('old/read')], { viewing: true });
    engine.services.shelf.remove([(await engine.open([workspace.path('old/gone')])).identity]);
    const shown = (library) =>
      library
        .shelfItems()
        .map(({ title, openedAt }) => [title, openedAt])
        .sort();
    const [due, exported] = [shown(engine), await workspace.file('all.json', engine.exportShelf())];
    expect(due).toEqual([
      ['new', null],
      ['read', expect.any(Number)],
    ]);
    renameSync(workspace.path('old'), workspace.path('here'));

    const other = openEngine(otherHome(workspace));
    if (when === 'before') await other.addFolders([workspace.path('here')]);
    expect((await other.importShelf(exported)).missing).toContain(workspace.path('old'));
    if (when === 'after') await other.addFolders([workspace.path('here')]);
    expect(shown(other)).toEqual(due);
    expect(other.recent()).toMatchObject([{ path: workspace.path('here/read') }]);
  },
);

test('a later import brings back nothing that both sides have deleted, and keeps the title', async ({
  workspace,
  openEngine,
}) => {
  const path = await workspace.file('a.cbz', zip(shots(1, 9)));
  const [here, there] = [openEngine(), openEngine(otherHome(workspace))];
  const view = (engine) => engine.open([path], { viewing: true });
  const send = async (title) => {
    there.services.shelf.rename((await view(there)).identity, title);
    await here.importShelf(await workspace.file('all.json', there.exportShelf()));
  };
  await (await view(there)).setBookmark(2, 'theirs');
  // Under another version, it has an identity of its own here.
  utimesSync(path, 1e9, 1e9);
  await view(here);
  await send('First');
  expect((await view(here)).userData.bookmarks()).toHaveLength(1);
  for (const engine of [here, there]) await (await view(engine)).setBookmark(2);
  await send('Second');
  const loaded = await view(here);
  expect([loaded.summary().title, loaded.userData.bookmarks()]).toEqual(['First', []]);
});

test("an archive's imported text is found from the shelf", async ({ workspace, openEngine }) => {
  const path = await workspace.file('all/a.cbz', zip(shots(1, 9)));
  const [here, there] = [openEngine(), openEngine(otherHome(workspace))];
  await there.addFolders([workspace.path('all')]);
  await addText(there, await there.open([path]), 2, 'Wet moss');
  await here.importShelf(await workspace.file('all.json', there.exportShelf()));
  expect(here.services.shelf.matching(parseQuery('moss'), 0, 9).found).toMatchObject([
    { first: [{ index: 2 }] },
  ]);
});

test('a bad export is named with its fault, and changes nothing', async ({
  workspace,
  openEngine,
}) => {
  const album = await exportEverything(workspace, openEngine);
  const good = readFileSync(workspace.path('all.json'), 'utf8');
  const { items, ...rest } = JSON.parse(good);
  const { home, env } = otherHome(workspace);
  for (const [content, cause] of [
    [good.slice(0, -20), 'it is not a whole JSON file'],
    ['[]', 'it is not a Zipleaf export'],
    [JSON.stringify({ ...rest, version: 2 }), 'it was written by a newer Zipleaf'],
    [
      JSON.stringify({ ...rest, items: [...items, { ...items[0], bookmarks: 7 }] }),
      'its field items.1.bookmarks',
    ],
  ]) {
    await workspace.file('bad.json', content);
    expect(await zipleaf(workspace, ['shelf', 'import', 'bad.json'], env)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(`bad.json: ${cause}`),
    });
  }
  expect(await everythingIn(openEngine({ home }), album)).toMatchObject({
    shelf: [],
    bookmarks: [],
    delay: undefined,
  });
});

const captioned = async (number, caption) => withIptc(await jpeg(number), [[120, caption]]);

test('erasing leaves no byte of an item in any file, and the others whole', async ({
  workspace,
  openEngine,
}) => {
  const secret = await workspace.folder('Zanzibar', {
    'quokka.jpg': captioned(1, 'xylophone'),
    '2.jpg': jpeg(2),
    '3.jpg': jpeg(3),
  });
  const other = await plainAlbum(workspace);
  const engine = openEngine();
  await makeEverything(engine, other);
  const loaded = await engine.open([secret], { viewing: true, encoding: 'cp866' });
  await loaded.setBookmark(1, 'jabberwock');
  await loaded.setBookmark(1, 'bandersnatch');
  const { bytes: thumbnail } = await loaded.images.thumbnail(0, 400);
  engine.close();
  await zipleaf(workspace, ['index', secret]);
  expect((await zipleaf(workspace, ['search', 'xylophone'])).stdout).toContain('Zanzibar');

  const traces = [
    'Zanzibar',
    'quokka',
    'xylophone',
    'jabberwock',
    'bandersnatch',
    loaded.identity,
    thumbnail,
  ];
  const holders = () =>
    readdirSync(workspace.home, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .filter(({ parentPath, name }) =>
        traces.some((trace) => readFileSync(join(parentPath, name)).includes(trace)),
      )
      .map(({ name }) => name);
  expect(holders()).toEqual(['cache.db', 'library-backup.db', 'library.db']);
  // Another process that has the library open must not keep them in its log.
  const running = openEngine();
  expect(await zipleaf(workspace, ['shelf', 'erase', 'Zanzibar'])).toMatchObject({
    ...QUIET,
    stdout: 'Erased 1 item.\n',
  });
  expect(await everythingIn(running, other)).toEqual(EVERYTHING);
  running.close();
  expect(holders()).toEqual([]);
  expect(existsSync(join(secret, 'quokka.jpg'))).toBe(true);
  expect(await zipleaf(workspace, ['shelf', 'erase', 'nowhere'])).toMatchObject({ status: 1 });
});

test('erasing a folder reaches removed items, files that failed, and the album around it', async ({
  workspace,
  openEngine,
}) => {
  await workspace.folder('all', {
    '1.jpg': jpeg(1),
    'Zanzibar/quokka.cbz': 'no archive',
    'Zanzibar/Day/2.jpg': captioned(2, 'xylophone'),
  });
  await zipleaf(workspace, ['shelf', 'add', 'all']);
  const engine = openEngine();
  const loaded = await engine.open([workspace.path('all/Zanzibar/Day')], { viewing: true });
  await loaded.setBookmark(0, 'jabberwock');
  engine.services.shelf.remove([loaded.identity]);
  engine.close();

  const traces = () =>
    ['Zanzibar', 'xylophone', 'jabberwock'].filter((trace) =>
      ['library.db', 'library-backup.db'].some((name) =>
        readFileSync(join(workspace.home, name)).includes(trace),
      ),
    );
  expect(traces()).toHaveLength(3);
  expect(await zipleaf(workspace, ['shelf', 'erase', 'all/Zanzibar'])).toMatchObject(QUIET);
  expect(traces()).toEqual([]);
  expect(openEngine().shelfItems()).toMatchObject([{ title: 'all' }]);
});

test("a forgotten folder's captions are no longer stored or found", async ({
  workspace,
  openEngine,
}) => {
  await workspace.folder('all/a', { '1.jpg': captioned(1, 'xylophone') });
  await zipleaf(workspace, ['shelf', 'add', 'all']);
  expect((await zipleaf(workspace, ['search', 'xylophone'])).stdout).toContain(join('all', 'a'));
  await zipleaf(workspace, ['shelf', 'forget', 'all']);
  expect((await zipleaf(workspace, ['search', 'xylophone', '--json'])).stdout.trim()).toBe('[]');
  const { db } = openEngine().services.storage;
  expect(db.prepare('SELECT 1 FROM pages UNION ALL SELECT 1 FROM notes').all()).toEqual([]);
});

test('a slip of the hand overwrites no picture and erases nothing', async ({
  workspace,
  openEngine,
}) => {
  const album = await exportEverything(workspace, openEngine);
  expect(await zipleaf(workspace, ['shelf', 'export', 'all.json'])).toMatchObject(QUIET);
  expect(await zipleaf(workspace, ['shelf', 'export', 'Trip/1.jpg'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('1.jpg: it is not an export'),
  });
  expect(await zipleaf(workspace, ['shelf', 'erase', ''])).toMatchObject({ status: 1 });
  expect(await everythingIn(openEngine(), album)).toEqual(EVERYTHING);
});
