import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { fallbackFolder, writableFolder } from '../../src/main/containers/fallback-folder.ts';
import { LibraryFile } from '../../src/main/engine/db/library-file.ts';
import { SettingsStore } from '../../src/main/engine/db/settings-store.ts';
import { Marks } from '../../src/main/engine/db/marks.ts';
import { worded } from '../support/causes.ts';
import { test } from '../support/engine-test.ts';
import { makeEverything, plainAlbum, withSqlite } from '../support/faults.ts';
import { zip } from '../support/files.ts';
import { photos } from '../support/items.ts';
import { numberOf, pixelOf } from '../support/pictures.ts';
import { makeLink } from '../support/tools.ts';

const disk = vi.hoisted(() => ({ fullBelow: null }));
vi.mock('node:fs', async (original) => {
  const fs = await original();
  const writeFileSync = (path, ...rest) => {
    if (disk.fullBelow && path.startsWith(disk.fullBelow)) throw new Error('ENOSPC');
    fs.writeFileSync(path, ...rest);
  };
  return { ...fs, writeFileSync };
});

function removingFallback(usual) {
  onTestFinished(() => rmSync(fallbackFolder(usual), { recursive: true, force: true }));
  return fallbackFolder(usual);
}

function libraryFile({ home }) {
  const states = [];
  const events = {
    onWarning: expect.unreachable,
    onSaving: (state) => states.push(state),
    onIndexLost() {},
  };
  return [new LibraryFile({ data: home, cache: home }, events), states];
}

test('with no home to write to, a nested archive is shown, and the window is warned', async ({
  workspace,
  openEngine,
}) => {
  writeFileSync(workspace.home, 'a file in its way');
  const spare = removingFallback(workspace.home);
  const library = openEngine({ onWarning: () => {} });
  const events = [];
  library.listen((event) => events.push(event));
  const handlers = library.handlers({ onOpenFailed: () => {} });
  const paths = [await workspace.file('a.zip', zip({ 'in.zip': zip(photos(2)) }))];
  const { id, warnings } = await handlers['items.open']({ paths });
  expect(worded(warnings)).toEqual([expect.stringMatching(/cache.db: its folder cannot be made/)]);
  expect(worded(handlers['saving.state']({}))).toMatchObject({
    to: 'aside',
    cause: expect.stringContaining('library.db: its folder cannot be made'),
  });

  const { images } = library.services.item(id);
  await images.thumbnail(1, 400);
  expect(numberOf(await pixelOf(images.preview(1).bytes))).toBe(2);
  expect(worded(events)).toContainEqual({
    name: 'storage.warned',
    payload: [expect.stringMatching(/cache.db/)],
  });
  expect(readdirSync(join(spare, 'scratch'))).toHaveLength(1);
  library.close();
  expect(readdirSync(join(spare, 'scratch'))).toEqual([]);
});

test.for([
  ['fills', 'max_page_count = 1', 'the disk is full'],
  ['turns read-only', 'query_only = ON', 'it is read-only'],
])(
  'when the disk %s, places are still read, and changes are stored once they can be',
  async ([, pragma, cause], { workspace, openEngine }) => {
    const other = openEngine();
    const { identity, userData } = await makeEverything(other, await plainAlbum(workspace));
    const [file, states] = libraryFile(workspace);
    const marks = new Marks(file.connection, identity);
    const limit = file.connection.prepare(`PRAGMA ${pragma}`);
    if (pragma.startsWith('max')) limit.get();
    else limit.run();

    const note = 'long '.repeat(20_000);
    marks.edit(['bookmark'], ([mark]) => [{ ...mark, value: note }]);
    expect(worded(states)).toEqual([{ to: 'aside', cause: `${file.path}: ${cause}` }]);
    expect(marks.latest('position').page.pageIndex).toBe(2);
    expect(marks.read('bookmark')).toMatchObject([{ value: note }]);
    expect(userData.bookmarks()).toMatchObject([{ note: 'Look here' }]);

    new SettingsStore(file.connection).save({ theme: 'dark' });
    other.services.settings.save({ delay: 9 });
    file.close();
    expect(states.at(-1)).toEqual({ to: 'library' });
    expect(userData.bookmarks()).toMatchObject([{ note }]);
    expect(other.services.settings.all()).toMatchObject({ theme: 'dark', delay: 9 });
  },
);

test('of a library too large for memory, the copy in memory has the shelf and what the user made', async ({
  workspace,
  openEngine,
}) => {
  const path = join(workspace.home, 'library.db');
  const { identity } = await makeEverything(openEngine(), await plainAlbum(workspace));
  withSqlite(path, (db) =>
    db.exec("INSERT INTO texts VALUES (NULL, 'book', '1', 'file', '', zeroblob(68e6), NULL, NULL)"),
  );
  const [file] = libraryFile(workspace);
  const column = (sql) => file.connection.prepare(sql).pluck().all();
  file.connection.prepare('PRAGMA query_only = ON').run();
  new SettingsStore(file.connection).save({ theme: 'dark' });
  expect(new Marks(file.connection, identity).latest('position').page.pageIndex).toBe(2);
  expect(column('SELECT title FROM shelved')).toEqual(['Trip']);
  expect(column('SELECT origin FROM texts UNION SELECT language FROM recognised')).toEqual(['eng']);
  file.close();
});

test('a profile falls back to the temporary folder, but not through a link that waits there', async ({
  workspace,
}) => {
  expect(writableFolder(workspace.path('profile'))).toBe(workspace.path('profile'));
  const blocked = join(await workspace.file('file', ''), 'profile');
  const spare = removingFallback(blocked);
  expect(writableFolder(blocked)).toBe(spare);
  rmSync(spare, { recursive: true });
  mkdirSync(workspace.path('trap'), { mode: 0o700 });
  makeLink(workspace.path('trap'), spare);
  expect(writableFolder(blocked)).toBe(blocked);
});

test('changes go on from run to run while the library cannot be written, and then into it', async ({
  workspace,
  openEngine,
}) => {
  writeFileSync(workspace.home, 'a file in its way');
  const spare = removingFallback(workspace.home);
  const album = await plainAlbum(workspace);
  for (const index of [0, 1]) {
    const engine = openEngine({ onWarning: () => {} });
    await (await engine.open([album], { viewing: true })).setBookmark(index, `run ${index}`);
    engine.close();
    engine.checkSaved();
  }
  rmSync(workspace.home);
  const { userData } = await openEngine().open([album]);
  expect(userData.bookmarks().map(({ note }) => note)).toEqual(['run 0', 'run 1']);
  expect(readdirSync(spare).join()).not.toContain('unsaved');
});

test('with nowhere at all, work is never dropped in silence', async ({ workspace, openEngine }) => {
  for (const path of [workspace.home, removingFallback(workspace.home)]) writeFileSync(path, '');
  const engine = openEngine({ onWarning: () => {} });
  const loaded = await engine.open([await plainAlbum(workspace)]);
  expect(engine.flush()).toBeUndefined();
  await loaded.setBookmark(0, 'heron');
  expect(worded(engine.flush())).toContain('library.db: its folder cannot be made');
  expect(engine.exportShelf()).toContain('heron');
  engine.close();
  expect(() => engine.checkSaved()).toThrow('the changes were not saved');
});

test('changes that wait on the disk outlast a run that has only the temporary folder', async ({
  workspace,
  openEngine,
}) => {
  const home = { data: await workspace.file('blocked', ''), cache: workspace.home };
  const [spare, album] = [removingFallback(home.data), await plainAlbum(workspace)];
  const open = async () => {
    const engine = openEngine({ home, onWarning: () => {} });
    return [engine, await engine.open([album])];
  };
  const [first, loaded] = await open();
  await loaded.setBookmark(0, 'heron');
  first.close();

  disk.fullBelow = workspace.home;
  onTestFinished(() => void (disk.fullBelow = null));
  (await open())[0].close();
  expect(readdirSync(spare).join()).toContain('unsaved');
  rmSync(spare, { recursive: true });
  expect((await open())[1].userData.bookmarks()).toEqual([{ index: 0, note: 'heron' }]);
});
