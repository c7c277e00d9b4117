import { cpSync, renameSync, rmSync } from 'node:fs';
import { expect } from 'vitest';
import { parseQuery } from '../../src/shared/text/search.ts';
import { sevenZip } from '../support/archives.ts';
import { test } from '../support/engine-test.ts';
import { addText, filesHolding } from '../support/faults.ts';
import { zip } from '../support/files.ts';
import { shot, shots } from '../support/shots.ts';

const view = (engine, ...paths) => engine.open(paths, { viewing: true });
const notesOf = ({ userData }) => userData.bookmarks().map(({ index, note }) => [index, note]);

async function pagesWithLease(engine, path) {
  const { text } = await engine.open([path]);
  await text.read();
  return text.search(parseQuery('lease'));
}

async function mark(engine, path, index, note) {
  const loaded = await view(engine, path);
  loaded.savePosition(index);
  loaded.changeView({ rotations: [[index, 90]] });
  await loaded.setBookmark(index, note);
  return loaded;
}

test('data survives tagging, a move and repacking, all between two openings', async ({
  workspace,
  openEngine,
}) => {
  const engine = openEngine();
  const { identity } = await mark(engine, await workspace.folder('Trip', shots(1, 12)), 4, 'here');
  engine.services.shelf.rename(identity, 'Mine');
  rmSync(workspace.path('Trip'), { recursive: true });

  const tagged = Object.entries(shots(1, 12, 'moss')).map(([name, file]) => [`in/${name}`, file]);
  const later = await view(engine, await workspace.file('Other.zip', zip(tagged)));
  expect(later.summary()).toMatchObject({
    title: 'Mine',
    position: 4,
    view: { rotations: [[4, 90]] },
  });
  expect(notesOf(later)).toEqual([[4, 'here']]);
  expect(engine.shelfItems()).toMatchObject([{ path: workspace.path('Other.zip') }]);
  await later.userData.addHashes();

  const renamed = tagged.map(([name, file]) => [name.replace('IMG', 'Day'), file]);
  const solid = await workspace.file('Third.7z', sevenZip('7z', renamed));
  expect(notesOf(await view(engine, solid))).toEqual([[4, 'here']]);
});

test('data survives a move in which the pictures are both renamed and tagged', async ({
  workspace,
  openEngine,
}) => {
  const engine = openEngine();
  await mark(engine, await workspace.folder('DCIM', shots(1, 12)), 4, 'here');
  const filed = Object.entries(shots(1, 12, 'moss')).map(([name, file]) => [`Day ${name}`, file]);
  expect(notesOf(await view(engine, await workspace.folder('Trip', filed)))).toEqual([[4, 'here']]);
});

test('an album that is cut down to a few pictures keeps their data', async ({
  workspace,
  openEngine,
}) => {
  const engine = openEngine();
  const path = await workspace.folder('Trip', shots(1, 71));
  await mark(engine, path, 35, 'best');
  for (const name of Object.keys(shots(1, 71)))
    if (!name.endsWith('5.jpg')) rmSync(workspace.path(`Trip/${name}`));
  expect(notesOf(await view(engine, path))).toEqual([[3, 'best']]);
});

test('short chapters with the same credits are not taken for each other', async ({
  workspace,
  openEngine,
}) => {
  const engine = openEngine();
  const chapter = (number) =>
    workspace.folder(`Chapter ${number}`, {
      [`${number}-1.jpg`]: shot(number, 1),
      [`${number}-2.jpg`]: shot(number, 2),
      'credits.jpg': shot(9, 1),
      'join us.jpg': shot(9, 2),
    });
  await mark(engine, await chapter(1), 1, 'here');
  expect((await view(engine, await chapter(2))).userData.position()).toBeUndefined();
});

test('a folder of albums does not take the data of one of them', async ({
  workspace,
  openEngine,
}) => {
  const engine = openEngine();
  const { identity } = await mark(engine, await workspace.folder('Trip', shots(1, 6)), 4, 'here');
  engine.services.shelf.rename(identity, 'Mine');
  await workspace.folder('All/Other', shots(2, 12));
  renameSync(workspace.path('Trip'), workspace.path('All/Trip'));
  expect((await view(engine, workspace.path('All'))).summary().title).toBe('All');
  const moved = await view(engine, workspace.path('All/Trip'));
  expect([moved.summary().title, notesOf(moved)]).toEqual(['Mine', [[4, 'here']]]);
});

test.for(['opened', 'scanned'])(
  'data survives packing a folder as a solid 7z that is then %s',
  async (how, { workspace, openEngine }) => {
    const engine = openEngine();
    await mark(engine, await workspace.folder('Trip', shots(1, 12)), 4, 'here');
    rmSync(workspace.path('Trip'), { recursive: true });
    const path = await workspace.file('all/Trip.7z', sevenZip('7z', shots(1, 12)));
    if (how === 'scanned') await engine.addFolders([workspace.path('all')]);
    expect(notesOf(await view(engine, path))).toEqual([[4, 'here']]);
  },
);

test('a card that is filled again shows nothing, and its old pictures keep their data', async ({
  workspace,
  openEngine,
}) => {
  const engine = openEngine();
  const card = await workspace.folder('DCIM', shots(1, 6));
  engine.services.shelf.rename((await mark(engine, card, 2, 'first')).identity, 'Mine');
  await workspace.folder('DCIM', shots(2, 6));
  const again = await view(engine, card);
  expect([again.summary().title, again.userData.position(), notesOf(again)]).toEqual([
    'DCIM',
    undefined,
    [],
  ]);
  expect(notesOf(await view(engine, await workspace.folder('Kept', shots(1, 6))))).toEqual([
    [2, 'first'],
  ]);
});

test('copies share a tile until one of them changes', async ({ workspace, openEngine }) => {
  const engine = openEngine();
  const [first, copy] = [await workspace.folder('a', shots(1, 6)), workspace.path('b')];
  await mark(engine, first, 1, 'shared');
  cpSync(first, copy, { recursive: true });
  await view(engine, copy);
  expect(engine.shelfItems()).toHaveLength(1);

  await workspace.file('b/IMG_099.jpg', shot(9, 99));
  await (await view(engine, copy)).setBookmark(3, 'own');
  expect(engine.shelfItems()).toHaveLength(2);
  expect(notesOf(await view(engine, first))).toEqual([[1, 'shared']]);
  expect(notesOf(await view(engine, copy))).toEqual([
    [1, 'shared'],
    [3, 'own'],
  ]);
});

test('a selection shows and changes the data of its own pictures only', async ({
  workspace,
  openEngine,
}) => {
  const engine = openEngine();
  const folder = await workspace.folder('a', shots(1, 6));
  const whole = await mark(engine, folder, 0, 'left out');
  await whole.setBookmark(4, 'chosen');

  const chosen = await view(engine, ...[2, 4, 5].map((at) => whole.item.pages[at].entry.file));
  expect([notesOf(chosen), chosen.summary().view.rotations]).toEqual([[[1, 'chosen']], undefined]);
  chosen.savePosition(2);
  chosen.changeView({ rotations: [[2, 180]] });
  await chosen.setBookmark(0, 'new');

  const after = await view(engine, folder);
  expect(notesOf(after)).toEqual([
    [0, 'left out'],
    [2, 'new'],
    [4, 'chosen'],
  ]);
  expect(new Map(after.summary().view.rotations)).toEqual(
    new Map([
      [0, 90],
      [5, 180],
    ]),
  );
});

test('a selection in a folder that has just moved does not hide the data of the folder', async ({
  workspace,
  openEngine,
}) => {
  const engine = openEngine();
  await mark(engine, await workspace.folder('a', shots(1, 6)), 0, 'before');
  renameSync(workspace.path('a'), workspace.path('b'));
  const chosen = await view(
    engine,
    workspace.path('b/IMG_002.jpg'),
    workspace.path('b/IMG_003.jpg'),
  );
  await chosen.setBookmark(1, 'chosen');
  expect(notesOf(await view(engine, workspace.path('b')))).toEqual([
    [0, 'before'],
    [3, 'chosen'],
  ]);
});

test('recognised text stays with its picture, whatever takes its name and size', async ({
  workspace,
  openEngine,
}) => {
  const engine = openEngine();
  const path = await workspace.folder('Lease', shots(1, 20));
  await addText(engine, await view(engine, path), 1, 'The lease');
  expect(await pagesWithLease(engine, path)).toEqual([1]);
  expect(await pagesWithLease(engine, await workspace.folder('Will', shots(2, 20)))).toEqual([]);

  await workspace.file('Lease/IMG_001.jpg', shot(3, 1));
  expect(await pagesWithLease(engine, path)).toEqual([]);
  expect(await engine.itemsMatching(parseQuery('lease'))).toEqual([]);
  await workspace.folder('Lease', shots(1, 20, 'tagged'));
  expect(await pagesWithLease(engine, path)).toEqual([1]);
});

test('a recognised picture has its text in every item that holds it, until the last is erased', async ({
  workspace,
  openEngine,
}) => {
  const engine = openEngine();
  const first = await workspace.folder('Lease', shots(1, 4));
  const other = await workspace.file('Papers.zip', zip({ ...shots(2, 9), 'z.jpg': shot(1, 1) }));
  await addText(engine, await view(engine, first), 1, 'The lease');
  expect([await pagesWithLease(engine, first), await pagesWithLease(engine, other)]).toEqual([
    [1],
    [9],
  ]);
  await engine.erase([first]);
  expect(await pagesWithLease(engine, other)).toEqual([9]);
  expect(engine.exportShelf()).toContain('lease');
  await engine.erase([other]);
  expect([await pagesWithLease(engine, first), await pagesWithLease(engine, other)]).toEqual([
    [],
    [],
  ]);
});

test('erasing a chapter leaves the text that a volume off the shelf has shown', async ({
  workspace,
  openEngine,
}) => {
  const engine = openEngine();
  const chapter = await workspace.folder('Lease', shots(1, 4));
  const volume = await workspace.file('Papers.zip', zip({ ...shots(2, 9), 'z.jpg': shot(1, 1) }));
  await addText(engine, await view(engine, chapter), 1, 'The lease');
  const { identity } = await view(engine, volume);
  expect(await pagesWithLease(engine, volume)).toEqual([9]);
  engine.services.shelf.remove([identity]);
  await engine.erase([chapter]);
  expect(await engine.itemsMatching(parseQuery('lease'))).toEqual([]);
  expect(await pagesWithLease(engine, volume)).toEqual([9]);
  await engine.erase([volume]);
  expect(engine.exportShelf()).not.toContain('lease');
});

test('a search finds the text of a picture that has since been tagged and renamed in another item', async ({
  workspace,
  openEngine,
}) => {
  const engine = openEngine();
  await addText(
    engine,
    await view(engine, await workspace.folder('Lease', shots(1, 4))),
    1,
    'The lease',
  );
  const files = { ...shots(2, 30, 'moss'), 'IMG_001a.jpg': shot(1, 1, 'moss') };
  const { text } = await engine.open([await workspace.folder('Papers', files)]);
  await text.readThoroughly();
  expect(text.search(parseQuery('lease'))).toEqual([2]);
});

test('a copy that returns after the other has changed goes on with its own data', async ({
  workspace,
  openEngine,
}) => {
  const engine = openEngine();
  const first = await workspace.folder('a', shots(1, 9));
  await mark(engine, first, 1, 'shared');
  renameSync(first, workspace.path('bin'));
  const longer = await view(engine, await workspace.folder('b', shots(1, 10)));
  renameSync(workspace.path('bin'), first);
  await (await view(engine, first)).setBookmark(2, 'first');
  await longer.setBookmark(3, 'longer');
  expect(notesOf(await view(engine, first))).toEqual([
    [1, 'shared'],
    [2, 'first'],
  ]);
  expect(notesOf(longer)).toEqual([
    [1, 'shared'],
    [3, 'longer'],
  ]);
});

test('chapters that are renumbered keep their own data, though they share a page', async ({
  workspace,
  openEngine,
}) => {
  const engine = openEngine();
  const path = (number) => workspace.path(`${number}.cbz`);
  for (const number of [1, 2]) {
    const pages = Object.entries(shots(number, 20)).map(([name, file]) => [
      `${number} ${name}`,
      file,
    ]);
    await workspace.file(`${number}.cbz`, zip([...pages, ['credits.jpg', shot(9, 9)]]));
    (await mark(engine, path(number), 3, `in ${number}`)).savePosition(20);
  }
  for (const number of [2, 1]) renameSync(path(number), path(number + 1));
  for (const number of [1, 2])
    expect(notesOf(await view(engine, path(number + 1)))).toEqual([[3, `in ${number}`]]);
});

test('a copy has its data, though it is first seen after the original was cut down', async ({
  workspace,
  openEngine,
}) => {
  const engine = openEngine();
  const path = await workspace.folder('a', shots(1, 40));
  await mark(engine, path, 3, 'here');
  cpSync(path, workspace.path('b'), { recursive: true });
  for (const name of Object.keys(shots(1, 40)).slice(20)) rmSync(workspace.path(`a/${name}`));
  for (const name of ['a', 'b'])
    expect(notesOf(await engine.open([workspace.path(name)]))).toEqual([[3, 'here']]);
});

test('an album that has moved and then doubles keeps one tile, and is erased whole', async ({
  workspace,
  openEngine,
}) => {
  const engine = openEngine();
  await mark(engine, await workspace.folder('a', shots(1, 10)), 3, 'jabberwock');
  renameSync(workspace.path('a'), workspace.path('b'));
  await view(engine, workspace.path('b'));
  const path = await workspace.folder('b', shots(1, 20));
  expect(notesOf(await view(engine, path))).toEqual([[3, 'jabberwock']]);
  expect(engine.shelfItems()).toMatchObject([{ path }]);
  expect(JSON.parse(engine.exportShelf()).items).toHaveLength(1);
  await engine.erase([path]);
  expect(filesHolding(workspace.home, 'jabberwock')).toEqual([]);
});

test('a chapter that was barely opened is not taken for the next by its first page', async ({
  workspace,
  openEngine,
}) => {
  const engine = openEngine();
  const chapter = (number) =>
    workspace.folder(`Chapter ${number}`, {
      ...shots(number, 12, 'x'.repeat(number)),
      'IMG_000.jpg': shot(9, 9),
    });
  await engine.open([await chapter(1)]);
  engine.services.shelf.rename((await view(engine, await chapter(2))).identity, 'Mine');
  expect((await view(engine, await chapter(3))).summary().title).toBe('Chapter 3');
});

test("a selection on a card that was filled again does not bring back the old album's title", async ({
  workspace,
  openEngine,
}) => {
  const engine = openEngine();
  const card = await workspace.folder('DCIM', shots(1, 6));
  engine.services.shelf.rename((await view(engine, card)).identity, 'Wedding');
  rmSync(card, { recursive: true });
  await workspace.folder('DCIM', Object.entries(shots(2, 12)).slice(6));
  const chosen = await view(
    engine,
    ...['IMG_007.jpg', 'IMG_008.jpg'].map((name) => workspace.path(`DCIM/${name}`)),
  );
  await chosen.setBookmark(0, 'here');
  const again = await view(engine, card);
  expect([again.summary().title, notesOf(again)]).toEqual(['DCIM', [[1, 'here']]]);
});

test('data survives a move with new covers', async ({ workspace, openEngine }) => {
  const engine = openEngine();
  await mark(engine, await workspace.file('a.cbz', zip(shots(1, 50))), 3, 'here');
  const files = { ...shots(1, 50), 'IMG_000.jpg': shot(2, 1), 'IMG_049.jpg': shot(2, 2) };
  expect(notesOf(await view(engine, await workspace.file('b.cbz', zip(files))))).toEqual([
    [3, 'here'],
  ]);
});

test('what was marked in a selection follows its folder', async ({ workspace, openEngine }) => {
  const engine = openEngine();
  const { item } = await engine.open([await workspace.folder('a', shots(1, 8))]);
  await engine.erase([item.path]);
  await (
    await view(engine, ...[2, 4, 5].map((at) => item.pages[at].entry.file))
  ).setBookmark(1, 'chosen');
  renameSync(workspace.path('a'), workspace.path('b'));
  expect(notesOf(await view(engine, workspace.path('b')))).toEqual([[4, 'chosen']]);
});

test('other scans of the same names and sizes are not a 7z that was never unpacked', async ({
  workspace,
  openEngine,
}) => {
  const engine = openEngine();
  await workspace.file('all/Lease.7z', sevenZip('7z', shots(1, 12)));
  await engine.addFolders([workspace.path('all')]);
  engine.services.shelf.rename(engine.shelfItems()[0].id, 'Mine');
  expect((await view(engine, await workspace.folder('Will', shots(2, 12)))).summary().title).toBe(
    'Will',
  );
});

test('erasing a near copy leaves the data of an item that has only lost its place', async ({
  workspace,
  openEngine,
}) => {
  const engine = openEngine();
  const card = await workspace.folder('DCIM', shots(1, 20));
  await mark(engine, card, 3, 'here');
  const near = (await engine.open([await workspace.folder('Near', shots(1, 19))])).item.path;
  renameSync(card, workspace.path('Kept'));
  await view(engine, await workspace.folder('DCIM', shots(2, 20)));
  await engine.erase([near]);
  expect(notesOf(await view(engine, workspace.path('Kept')))).toEqual([[3, 'here']]);
});

test('erasing a folder reaches a removed item whose file is gone', async ({
  workspace,
  openEngine,
}) => {
  const engine = openEngine();
  const path = await workspace.file('all/a.cbz', zip(shots(1, 6)));
  engine.services.shelf.remove([(await mark(engine, path, 3, 'jabberwock')).identity]);
  rmSync(path);
  await engine.erase([workspace.path('all')]);
  expect(filesHolding(workspace.home, 'jabberwock')).toEqual([]);
});

test('a picture in a huge folder opens with the data of the folder, which stays whole', async ({
  workspace,
  openEngine,
}) => {
  const engine = openEngine();
  const below = Object.entries(shots(2, 2100)).map(([name, file]) => [`2019/${name}`, file]);
  const path = await workspace.folder('Photos', [...Object.entries(shots(1, 5)), ...below]);
  engine.services.shelf.rename((await mark(engine, path, 900, 'below')).identity, 'Mine');

  const loose = await view(engine, workspace.path('Photos/IMG_002.jpg'));
  expect(loose.item.pages).toHaveLength(5);
  await loose.setBookmark(2, 'loose');
  expect(engine.shelfItems()).toMatchObject([{ title: 'Mine', pageCount: 2105, position: 900 }]);

  const again = await view(engine, path);
  expect(again.summary()).toMatchObject({
    title: 'Mine',
    position: 900,
    view: { rotations: [[900, 90]] },
  });
  expect(
    notesOf(again)
      .map(([, note]) => note)
      .sort(),
  ).toEqual(['below', 'loose']);
});

test.for(['there', 'gone'])(
  'a volume is not its first chapter, with that %s',
  async (where, { workspace, openEngine }) => {
    const engine = openEngine();
    const pagesOf = (...chapters) =>
      chapters.flatMap((roll) =>
        Object.entries(shots(roll, 8)).map(([name, file]) => [`${roll} ${name}`, file]),
      );
    const chapter = await workspace.file('stick/ch01.cbz', zip(pagesOf(1)));
    const volume = await workspace.file('v01.cbz', zip(pagesOf(1, 2, 3)));
    const { identity } = await mark(engine, chapter, 2, 'here');
    const { shelf } = engine.services;
    shelf.rename(identity, 'Mine');
    shelf.setFinished([identity], true);
    if (where === 'gone') renameSync(workspace.path('stick'), workspace.path('away'));

    const before = engine.exportShelf();
    (await engine.load('visit', await engine.list(volume))).close();
    expect(notesOf(await engine.open([volume]))).toEqual([]);
    expect(engine.exportShelf()).toBe(before);
    await view(engine, volume);
    expect(engine.shelfItems()).toMatchObject([
      { title: 'Mine', isFinished: true, position: 2 },
      { title: 'v01', isFinished: false, position: 0 },
    ]);
    await engine.erase([volume]);
    expect(engine.exportShelf()).toBe(before);
  },
);

test('a file that moves within an added folder is still being read', async ({
  workspace,
  openEngine,
}) => {
  const engine = openEngine();
  const path = await workspace.file('all/a.cbz', zip(shots(1, 6)));
  await engine.addFolders([workspace.path('all')]);
  await mark(engine, path, 2, 'here');
  const [{ openedAt }] = engine.shelfItems();
  const moved = workspace.path('all/b.cbz');
  renameSync(path, moved);
  await engine.services.shelf.scan();
  expect(engine.shelfItems()).toMatchObject([{ path: moved, position: 2, openedAt }]);
  expect(engine.recent()).toMatchObject([{ path: moved, position: 2 }]);
});

test('a near copy of a removed item is not removed with it', async ({ workspace, openEngine }) => {
  const engine = openEngine();
  const { identity } = await mark(
    engine,
    await workspace.file('short.cbz', zip(shots(1, 9))),
    2,
    'here',
  );
  engine.services.shelf.remove([identity]);
  await workspace.file('all/whole.cbz', zip(shots(1, 10)));
  await engine.addFolders([workspace.path('all')]);
  expect(engine.shelfItems()).toMatchObject([{ title: 'whole', position: 2, openedAt: null }]);
});

test('a turn writes one row, and leaves what another window has changed', async ({
  workspace,
  openEngine,
}) => {
  const path = await workspace.folder('a', shots(1, 300));
  const [engine, other] = [openEngine(), openEngine()];
  const [here, there] = [await view(engine, path), await view(other, path)];
  here.changeView({ zoom: 'width', rotations: Array.from({ length: 200 }, (_, at) => [at, 90]) });
  here.savePosition(1);
  there.changeView({
    direction: 'rtl',
    rotations: [
      [250, 180],
      [0, 0],
    ],
  });

  const changes = engine.services.storage.db.prepare('SELECT total_changes()').pluck();
  const before = changes.get();
  here.savePosition(2);
  // One row goes, and one comes.
  expect(changes.get() - before).toBe(2);
  here.changeView({ cleared: ['zoom'] });
  const { rotations, ...choices } = there.summary().view;
  expect([rotations.length, rotations.at(-1), choices]).toEqual([
    200,
    [250, 180],
    { direction: 'rtl' },
  ]);
});

test("the shelf's acts can be undone", async ({ workspace, openEngine }) => {
  const engine = openEngine();
  const { shelf } = engine.services;
  const { identity } = await mark(engine, await workspace.folder('a', shots(1, 6)), 2, 'here');
  shelf.rename(identity, 'Mine');
  shelf.setFinished([identity], true);
  const before = engine.shelfItems();
  const acts = [shelf.rename(identity, ''), shelf.setFinished([identity], false)];
  expect(engine.shelfItems()).toMatchObject([{ title: 'a', isFinished: false, position: 0 }]);
  acts.push(shelf.remove([identity]));
  await shelf.scan();
  expect(engine.shelfItems()).toEqual([]);
  for (const act of acts.toReversed()) shelf.undo(act);
  await shelf.scan();
  expect(engine.shelfItems()).toEqual(before);

  const renaming = shelf.rename(identity, 'Other');
  await engine.erase([workspace.path('a')]);
  expect(() => shelf.undo(renaming)).toThrow('it can no longer be undone');
});

test('a removed item that comes back is searched again', async ({ workspace, openEngine }) => {
  const engine = openEngine();
  const { shelf } = engine.services;
  const path = await workspace.folder('Lease', shots(1, 4));
  const loaded = await view(engine, path);
  await addText(engine, loaded, 1, 'The lease');
  await loaded.text.read();
  shelf.undo(shelf.remove([loaded.identity]));
  await shelf.scan();
  expect(await engine.itemsMatching(parseQuery('lease'))).toHaveLength(1);

  shelf.remove([loaded.identity]);
  const { text } = await view(engine, path);
  await text.read();
  expect(text.search(parseQuery('lease'))).toEqual([1]);
});

test('an opening that is cancelled puts nothing on the shelf', async ({
  workspace,
  openEngine,
}) => {
  const engine = openEngine();
  const handlers = engine.handlers({ onOpenFailed: expect.unreachable });
  const opening = handlers['items.open']({ paths: [await workspace.folder('a', shots(1, 3))] });
  handlers['items.cancel']({});
  await expect(opening).rejects.toMatchObject({ code: 'cancelled' });
  expect(engine.shelfItems()).toEqual([]);
});
