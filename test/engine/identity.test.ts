import { cpSync, renameSync, rmSync } from 'node:fs';
import * as fc from 'fast-check';
import { expect } from 'vitest';
import { TextStore } from '../../src/main/engine/db/text-store.ts';
import { pageKey } from '../../src/main/engine/ids.ts';
import { pack } from '../../src/main/text/jobs.ts';
import { parseQuery } from '../../src/shared/text/search.ts';
import { sevenZip } from '../support/archives.ts';
import { test } from '../support/engine-test.ts';
import { zip } from '../support/files.ts';
import { pageText } from '../support/ocr.ts';
import { shot, shots } from '../support/shots.ts';

const view = (engine, ...paths) => engine.open(paths, { viewing: true });
const notesOf = ({ userData }) => userData.bookmarks().map(({ index, note }) => [index, note]);

async function mark(engine, path, index, note) {
  const loaded = await view(engine, path);
  loaded.saveProgress(index, { rotations: [[index, 90]] });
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
  expect((await view(engine, await chapter(2))).userData.progress()).toBeUndefined();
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
  expect([again.summary().title, again.userData.progress(), notesOf(again)]).toEqual([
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
  expect([notesOf(chosen), chosen.summary().view.rotations]).toEqual([[[1, 'chosen']], []]);
  chosen.saveProgress(2, { rotations: [[2, 180]] });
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
  const pagesWithLease = async (path) => {
    const { text } = await engine.open([path]);
    await text.read();
    return text.search(parseQuery('lease'));
  };
  const path = await workspace.folder('Lease', shots(1, 20));
  const { identity, item } = await view(engine, path);
  new TextStore(engine.services.storage.db, identity).save(
    { origin: 'recognised', detail: 'eng' },
    [[pageKey(item.pages[1].entry), pack(pageText('The lease'))]],
  );
  expect(await pagesWithLease(path)).toEqual([1]);
  expect(await pagesWithLease(await workspace.folder('Will', shots(2, 20)))).toEqual([]);

  await workspace.file('Lease/IMG_001.jpg', shot(3, 1));
  expect(await pagesWithLease(path)).toEqual([]);
  expect(await engine.itemsMatching(parseQuery('lease'))).toEqual([]);
  await workspace.folder('Lease', shots(1, 20, 'tagged'));
  expect(await pagesWithLease(path)).toEqual([1]);
});

const step = fc.record({
  kind: fc.constantFrom(
    'copy',
    'move',
    'tag',
    'add',
    'remove',
    'repack',
    'refill',
    'open',
    'mark',
    'mark',
  ),
  which: fc.nat(),
  page: fc.nat(),
});

test('no sequence of copies, moves, edits and marks loses a note or shows it on another picture', async ({
  workspace,
  openEngine,
}) => {
  const engine = openEngine();
  let serial = 0;
  const pathOf = ({ name, isZip }) => workspace.path(isZip ? `${name}.zip` : name);
  const write = (album) => {
    const files = album.pages.map(([roll, number]) => [
      `IMG_${100 + number}.jpg`,
      shot(roll, number, album.tag),
    ]);
    return album.isZip
      ? workspace.file(`${album.name}.zip`, zip(files))
      : workspace.folder(album.name, files);
  };
  const change = (album, changes) => {
    rmSync(pathOf(album), { recursive: true });
    return write(Object.assign(album, changes));
  };
  const newRoll = () => {
    const roll = ++serial;
    return Array.from({ length: 10 }, (_, number) => [roll, number]);
  };

  /** A note names its picture. `notes` are those that an album must show, if it has their pictures. */
  async function check(album) {
    const loaded = await view(engine, pathOf(album));
    await loaded.userData.addHashes();
    const shown = notesOf(loaded);
    for (const [index, note] of shown) expect(note).toBe(String(album.pages[index]));
    const due = album.pages.map(String).filter((picture) => album.notes.has(picture));
    expect(shown.map(([, note]) => note)).toEqual(expect.arrayContaining(due));
    album.removals = 0;
    return loaded;
  }

  const run = async (steps) => {
    const albums = [{ name: `a${++serial}`, pages: newRoll(), notes: new Set(), removals: 0 }];
    await write(albums[0]);
    for (const { kind, which, page } of steps) {
      const album = albums[which % albums.length];
      const index = page % album.pages.length;
      if (kind === 'copy') {
        // Which copy an unseen one came from cannot be known, so it is opened at once.
        await check(album);
        albums.push({ ...album, name: `a${++serial}`, notes: new Set(album.notes) });
        await write(albums.at(-1));
        await check(albums.at(-1));
      } else if (kind === 'move') {
        const from = pathOf(album);
        renameSync(from, pathOf(Object.assign(album, { name: `a${++serial}` })));
      } else if (kind === 'tag') await change(album, { tag: 'x'.repeat(++serial) });
      else if (kind === 'repack') await change(album, { isZip: !album.isZip });
      else if (kind === 'refill') await change(album, { pages: newRoll(), notes: new Set() });
      else if (kind === 'add')
        await change(album, { pages: [...album.pages, [++serial, album.pages.at(-1)[1] + 1]] });
      else if (kind === 'remove' && album.pages.length > 6 && album.removals++ < 3)
        await change(album, { pages: album.pages.toSpliced(index, 1) });
      else if (kind === 'open') await check(album);
      else if (kind === 'mark') {
        await (await check(album)).setBookmark(index, String(album.pages[index]));
        album.notes.add(String(album.pages[index]));
      }
    }
    for (const album of albums) await check(album);
  };
  await fc.assert(fc.asyncProperty(fc.array(step, { minLength: 6, maxLength: 14 }), run), {
    numRuns: Number(process.env.RUNS ?? 25),
    endOnFailure: true,
  });
}, 600_000);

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
