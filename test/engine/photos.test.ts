import { renameSync, rmSync, utimesSync } from 'node:fs';
import { basename } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, vi } from 'vitest';
import { sevenZip } from '../support/archives.ts';
import { test } from '../support/engine-test.ts';
import { filesHolding } from '../support/faults.ts';
import { tar, zip } from '../support/files.ts';
import { undatedFilm } from '../support/films.ts';
import { photos } from '../support/items.ts';
import { garbled } from '../support/photo-exports.ts';
import { jpeg, numberOf, pixelOf, png, withIptc } from '../support/pictures.ts';
import {
  ownersParts,
  sidecarOf,
  TAKEOUT,
  takenAt,
  TIMELINE,
  writeTakeout,
} from '../support/takeout.ts';
import { callsOn, photosIn } from '../support/window-calls.ts';

const reportOf = async (library, request = {}) => (await library.photos(request)).report();
const namesOf = async (library, request?) =>
  (await reportOf(library, request)).map(({ name }) => basename(name));

async function shelved(workspace, library, folder = 'Downloads') {
  await library.addFolders([workspace.path(folder)]);
  return library;
}

describe('the timeline', () => {
  test('has each photo once, at its local time, with all that its copies say', async ({
    workspace,
    openEngine,
  }) => {
    await writeTakeout(workspace, ownersParts());
    const retagged = withIptc(await takenAt(6, '2021:03:01 12:00:00'), [[120, 'Skis']]);
    await workspace.file(
      'Downloads/Phone.zip',
      zip({ 'copy.jpg': retagged, 'undated.png': png(9) }),
    );
    const library = await shelved(workspace, openEngine());

    const japan = ['Japan: summer'];
    const plain = { kind: 'photo', place: null, favourite: false, albums: [], people: [] };
    expect(await reportOf(library)).toMatchObject([
      { ...plain, taken: '2021-03-01T12:00:00' },
      {
        taken: '2019-07-01T07:30:00',
        place: 'Tokyo, Japan',
        favourite: true,
        albums: japan,
        people: ['Ada Marsh'],
      },
      // In the zone of the nearest photo that has one.
      { ...plain, taken: '2019-06-30T05:00:00', albums: japan },
      { ...plain, name: expect.stringContaining('quay-edited.jpg') },
      { ...plain, name: 'undated.png', path: workspace.path('Downloads/Phone.zip'), taken: null },
    ]);
    expect(await namesOf(library, { query: 'skis snow' })).toHaveLength(1);
    expect(await namesOf(library, { hidden: true })).toEqual(['receipt.jpg', 'blurred.jpg']);
    expect(await namesOf(library, { album: 'japan: SUMMER', favourites: true })).toEqual([
      'lanterns.jpg',
    ]);
  });

  test('keeps a photo whose second upload is in the trash, and hides a Live Photo whole', async ({
    workspace,
    openEngine,
  }) => {
    await writeTakeout(workspace, [
      {
        ...{ 'Photos from 2019/a.jpg': jpeg(1), 'Bin/a(1).jpg': jpeg(1) },
        ...sidecarOf('Photos from 2019/a.jpg', '2019-01-01T10:00:00'),
        ...sidecarOf('Bin/a(1).jpg', '2019-01-01T10:00:00', { trashed: true }),
        ...{
          'Trip/live.jpg': jpeg(2),
          'Trip/live.mp4': undatedFilm(),
          'Trip/metadata.json': '{"title": "Trip"}',
        },
        ...sidecarOf('Trip/live.jpg', '2019-02-01T10:00:00', { inLockedFolder: true }),
      },
    ]);
    const library = await shelved(workspace, openEngine());
    expect(await reportOf(library)).toMatchObject([{ taken: '2019-01-01T10:00:00' }]);
    expect(await namesOf(library, { hidden: true })).toEqual(['live.jpg']);
    expect(await namesOf(library, { query: 'mp4' })).toEqual([]);
    const call = callsOn(library);
    expect(
      await call('photos.groups', { item: (await photosIn(call)).item, grouping: 'albums' }),
    ).toEqual([]);
  });

  test.for([
    [
      'iCloud',
      { 'Photos/a.jpg': 1, 'Photos/b.jpg': 2 },
      {
        'Photos/Photo Details.csv':
          'imgName,favorite,hidden,deleted,originalCreationDate\na.jpg,yes,no,no,\nb.jpg,no,no,yes,',
        'Albums/Summer.csv': 'Images\r\nA.JPG\nb.jpg\r\n',
        'Albums/RAW.csv': 'Images\na.jpg',
      },
      true,
    ],
    [
      'Facebook',
      { 'posts/media/x/a.jpg': 1 },
      {
        'posts/album/0.json': garbled({ name: 'Summer', photos: [{ uri: 'posts/media/x/a.jpg' }] }),
      },
      false,
    ],
    [
      'Flickr',
      { 'quay_4812_o.jpg': 1 },
      { 'data/albums.json': '{"albums": [{"title": "Summer", "photos": ["4812", 7]}]}' },
      false,
    ],
    [
      'an old Takeout',
      { 'Summer/a.jpg': 1 },
      {
        'Summer/métadonnées.json': '{"albumData": {"title": "Summer"}}',
        'Summer/a.jpg.json':
          '{"title": "a.jpg", "photoTakenTime": {"timestamp": "1"}, "favorited": true}',
      },
      true,
    ],
  ])(
    'reads the albums and marks of %s',
    async ([, pictures, files, favourite], { workspace, openEngine }) => {
      const drawn = Object.entries(pictures).map(([name, number]) => [name, jpeg(number)]);
      await workspace.file('Downloads/export.zip', zip([...drawn, ...Object.entries(files)]));
      expect(await reportOf(await shelved(workspace, openEngine()))).toMatchObject([
        { albums: ['Summer'], favourite },
      ]);
    },
  );

  test('follows an album that was only opened, as its files change and when it is removed', async ({
    workspace,
    openEngine,
  }) => {
    const path = await workspace.folder('Trip', { 'a.jpg': jpeg(1), 'Day 2/b.jpg': jpeg(2) });
    const first = openEngine();
    await first.open([path], { viewing: true });
    await first.open([await workspace.file('Saga.cbz', zip({ '1.jpg': jpeg(3) }))], {
      viewing: true,
    });
    await first.open([await workspace.file('Solid.7z', sevenZip('7z', { 'c.jpg': jpeg(4) }))], {
      viewing: true,
    });
    await first.open([await workspace.file('Unshelved.zip', zip({ 'd.jpg': jpeg(5) }))]);
    expect((await namesOf(first)).sort()).toEqual(['a.jpg', 'b.jpg', 'c.jpg']);
    first.close();

    rmSync(workspace.path('Trip/Day 2/b.jpg'));
    await workspace.file('Trip/Day 2/e.jpg', jpeg(6));
    const later = openEngine();
    expect((await namesOf(later)).sort()).toEqual(['a.jpg', 'c.jpg', 'e.jpg']);
    const { shelf } = later.services;
    const act = shelf.remove([shelf.items().find(({ title }) => title === 'Trip').id]);
    expect(await namesOf(later)).toEqual(['c.jpg']);
    shelf.undo(act);
    expect(await namesOf(later)).toHaveLength(3);
  });

  test("is searched by words and by dates, in the interface's language", async ({
    workspace,
    openEngine,
  }) => {
    await writeTakeout(workspace, ownersParts());
    await workspace.file(
      'Downloads/Phone.zip',
      zip({ 'IMG_2019.jpg': takenAt(9, '2021:06:02 12:00:00') }),
    );
    const call = callsOn(await shelved(workspace, openEngine()));
    const { shown, item } = await photosIn(call);
    const find = (query, language = 'en') => shown({ kind: 'all' }, query, { language });

    expect(await find('june 2019')).toEqual(['temple.jpg', 'quay-edited.jpg']);
    expect(await find('Juli 2019', 'de')).toEqual(['lanterns.jpg']);
    expect(await find('япония', 'ru')).toEqual(['lanterns.jpg']);
    expect(await find('ada lant')).toEqual(['lanterns.jpg']);
    expect(await find('"japan summer"')).toEqual(['lanterns.jpg', 'temple.jpg']);
    expect(await find('blurred')).toEqual([]);
    expect(await call('photos.groups', { item, grouping: 'places' })).toMatchObject([
      { view: { kind: 'place', country: 'JP', town: 'Tokyo' }, count: 1 },
    ]);
    expect(await shown({ kind: 'person', name: 'Ada Marsh' })).toEqual(['lanterns.jpg']);
    expect(await call('photos.find', { query: 'dusk', language: 'en', limit: 9 })).toMatchObject({
      count: 1,
    });
    expect((await call('shelf.search', { query: 'dusk', skip: 0, limit: 9 })).found).toEqual([]);
  });

  test('reads another copy of a photo whose drive is unplugged, and otherwise keeps its thumbnail', async ({
    workspace,
    openEngine,
  }) => {
    const shared = await takenAt(1, '2020:01:01 12:00:00');
    const away = await workspace.file(
      'Drive/A.zip',
      zip({
        'both.jpg': withIptc(shared, [[120, 'Larger']]),
        'only.jpg': takenAt(2, '2019:01:01 12:00:00'),
      }),
    );
    await workspace.file('Downloads/B.zip', zip({ 'both.jpg': shared }));
    const library = await shelved(workspace, await shelved(workspace, openEngine()), 'Drive');
    const call = callsOn(library);
    const thumbnail = async (item, index) =>
      numberOf(
        await pixelOf((await library.picture({ kind: 'thumbnail', item, index, size: 400 })).bytes),
      );
    await thumbnail((await photosIn(call)).item, 1);
    renameSync(workspace.path('Drive'), workspace.path('Gone'));

    const { item } = await photosIn(call);
    expect(await call('thumbs.want', { item, indexes: [0, 1] })).toMatchObject([
      { problem: null },
      { width: 600, reason: { key: 'offline', name: away } },
    ]);
    expect([await thumbnail(item, 0), await thumbnail(item, 1)]).toEqual([1, 2]);
    expect(await call('pages.details', { item, index: 1 })).toMatchObject({
      taken: '2019-01-01T12:00:00',
      source: { path: away },
    });
    const report = await library
      .item(item)
      .saving([0, 1], () => undefined)
      .toFolder(workspace.path('out'));
    expect(report).toMatchObject({ saved: 1, skipped: [{ key: 'offline' }] });
  });
});

describe('what the timeline must not lose or mix up', () => {
  const FULL = { format: 'files', quality: 'full', keepsPosition: true };
  const saved = (library, item, indexes, folder, options = FULL) =>
    library
      .item(item)
      .saving(indexes, () => undefined, options)
      .toFolder(folder);

  test("an edit has its original's date, and hides no other shot of that number", async ({
    workspace,
    openEngine,
  }) => {
    await workspace.folder('Downloads/Phone', {
      'IMG_0001.JPG': takenAt(1, '2015:01:01 10:00:00'),
      'IMG_E0001.JPG': takenAt(2, '2022:07:07 10:00:00'),
      'IMG_0002.JPG': takenAt(3, '2018:01:01 10:00:00'),
      'IMG_E0002.JPG': jpeg(4),
    });
    expect(await namesOf(await shelved(workspace, openEngine()))).toEqual([
      'IMG_E0001.JPG',
      'IMG_E0002.JPG',
      'IMG_0001.JPG',
    ]);
  });

  test("a photo in Google's trash stays if another album has it", async ({
    workspace,
    openEngine,
  }) => {
    await workspace.folder('Downloads/Wedding', { 'kept.jpg': jpeg(1) });
    await writeTakeout(workspace, [
      {
        ...{ 'Bin/a.jpg': jpeg(1), 'Bin/b.jpg': jpeg(2), 'Trip/b.jpg': jpeg(2) },
        ...sidecarOf('Bin/a.jpg', '2019-01-01T10:00:00', { trashed: true }),
        ...sidecarOf('Bin/b.jpg', '2019-01-02T10:00:00', { trashed: true }),
      },
    ]);
    const library = await shelved(workspace, openEngine());
    expect(await reportOf(library)).toMatchObject([{ taken: '2019-01-01T10:00:00' }]);
    expect(await namesOf(library, { hidden: true })).toEqual(['b.jpg']);
  });

  test('a copy has the time of its own picture, and is not made of one that took its name', async ({
    workspace,
    openEngine,
  }) => {
    const files = (number) =>
      zip({
        'a.jpg': jpeg(1),
        'b.jpg': jpeg(number),
        ...sidecarOf('a.jpg', '2019-06-30T22:30:00'),
        ...sidecarOf('b.jpg', '2019-01-01T10:00:00'),
      });
    const path = await workspace.file('Downloads/Roll.zip', files(2));
    const library = await shelved(workspace, openEngine());
    await workspace.file('Downloads/Roll.zip', files(3));
    utimesSync(path, 1, 1);
    const { item } = await photosIn(callsOn(library));
    expect(await saved(library, item, [0, 1], workspace.path('out'))).toMatchObject({
      saved: 1,
      skipped: [{ key: 'changedSinceOpened' }],
    });
    const copy = await library.open([workspace.path('out/a.jpg')]);
    expect(await copy.details(0)).toMatchObject({ taken: '2019-06-30T22:30:00', utcOffset: 0 });
  });

  test('an album leaves it when its file is given a password', async ({
    workspace,
    openEngine,
  }) => {
    const files = { 'a.jpg': await jpeg(1) };
    const path = await workspace.file('Private.zip', zip(files));
    const library = openEngine();
    await library.open([path], { viewing: true });
    expect(await namesOf(library)).toEqual(['a.jpg']);
    await workspace.file('Private.zip', sevenZip('zip', files, '-psecret'));
    expect(await namesOf(library)).toEqual([]);
  });

  test('erasing a duplicate keeps a star that was made in an unread album', async ({
    workspace,
    openEngine,
  }) => {
    const best = await workspace.folder('Best', { 'a.jpg': jpeg(1), 'b.jpg': jpeg(2) });
    const copy = await workspace.file(
      'Downloads/Copy.zip',
      zip({ 'c.jpg': jpeg(1), 'd.jpg': jpeg(3) }),
    );
    const library = await shelved(workspace, openEngine());
    const call = callsOn(library);
    const { id: item } = await call('items.open', { paths: [best] });
    await call('stars.set', { item, indexes: [0], isOn: true });
    await library.erase([copy]);
    rmSync(copy);
    expect(await namesOf(library, { favourites: true })).toEqual(['a.jpg']);
  });
});

describe('an export in parts', () => {
  const threeLongParts = (workspace) =>
    writeTakeout(
      workspace,
      [1, 2, 3].map((part) =>
        Object.fromEntries(
          Array.from({ length: 50 }, (_, at) => [
            `Photos from 2019/part${part}_${at}.jpg`,
            jpeg(part, 20 + at, 20),
          ]),
        ),
      ),
    );

  test('has its unread parts read by the scan after a quit', async ({ workspace, openEngine }) => {
    const first = openEngine();
    await photosIn(callsOn(first), (await threeLongParts(workspace))[0]);
    first.close();
    expect(await namesOf(openEngine())).toHaveLength(150);
  });

  test('stays erased if it was still being read', async ({ workspace, openEngine }) => {
    const library = openEngine();
    await photosIn(callsOn(library), (await threeLongParts(workspace))[0]);
    await callsOn(library)('shelf.erase', { ids: [library.services.shelf.items()[0].id] });
    await vi.waitUntil(() => !library.services.shelf.isIndexing, 20_000);
    expect([await namesOf(library), filesHolding(workspace.home, 'part2_')]).toEqual([[], []]);
  });

  test('is read whole for a slideshow of several items', async ({ workspace, openEngine }) => {
    const [part] = await threeLongParts(workspace);
    const call = callsOn(openEngine());
    const paths = [part, await workspace.file('a.zip', zip(photos(1)))];
    const { id: item } = await call('items.open', { paths, joins: true });
    expect(await call('entries.list', { item })).toHaveLength(151);
  });

  test('keeps what a part said while that is away, and names it', async ({
    workspace,
    openEngine,
  }) => {
    const parts = await writeTakeout(workspace, ownersParts());
    const library = openEngine();
    const call = callsOn(library);
    await photosIn(call, parts[0]);
    const before = await reportOf(library);
    for (const part of parts.slice(1)) rmSync(part);

    const { summary } = await photosIn(call, parts[0]);
    expect(summary.warnings).toMatchObject([{ key: 'partMissing', name: `${TAKEOUT}-002.zip` }]);
    await vi.waitUntil(() => !library.services.shelf.isIndexing, 20_000);
    const facts = (report) =>
      report.map(({ taken, favourite, albums }) => [taken, favourite, albums]);
    expect(facts(await reportOf(library))).toEqual(facts(before));
  });
  test.for([
    ['ZIPs', {}],
    ['compressed tars', { pack: async (files) => gzipSync(await tar(files)), ending: '.tgz' }],
  ])('is one item, from any of its parts: %s', async ([, how], { workspace, openEngine }) => {
    const parts = await writeTakeout(workspace, ownersParts(), how);
    const library = openEngine();
    const call = callsOn(library);
    // The part that holds only sidecars.
    const { summary, shown, item, at } = await photosIn(call, parts[2]);
    expect(summary).toMatchObject({
      title: 'Google Photos, January 2025',
      photos: 'export',
      warnings: [],
    });
    await vi.waitUntil(() => !library.services.shelf.isIndexing, 20_000);
    expect(await shown()).toEqual(TIMELINE);
    const [index] = at('temple.jpg');
    const { bytes } = await library.picture({
      kind: 'page',
      item,
      index,
      size: { width: 40, height: 60 },
    });
    expect(numberOf(await pixelOf(bytes))).toBe(4);

    await library.addFolders([workspace.path('Downloads')]);
    const { items, folders } = await call('shelf.list');
    expect(items).toMatchObject([{ title: summary.title, path: parts[0], pageCount: 4 }]);
    expect(folders[0].failures).toEqual([]);
    await call('shelf.rename', { id: items[0].id, title: 'Ours' });
    expect((await photosIn(call, parts[1])).summary.title).toBe('Ours');
    await call('shelf.remove', { ids: [items[0].id] });
    expect([library.shelfItems(), await namesOf(library)]).toEqual([[], []]);
  });

  test('is read once, goes on after a quit, and takes in a part that arrives later', async ({
    workspace,
    openEngine,
  }) => {
    const many = Object.fromEntries(
      Array.from({ length: 60 }, (_, at) => [`Photos from 2019/${at}.jpg`, jpeg(1, 20 + at, 20)]),
    );
    const [part] = await writeTakeout(workspace, [many]);
    const read = [];
    const watched = () => {
      const library = openEngine();
      const { pool } = library.services;
      const run = pool.run.bind(pool);
      pool.run = (name, input, rank) => {
        if (name === 'catalogue') read.push(input.source, ...input.others);
        return run(name, input, rank);
      };
      return library;
    };
    const first = watched();
    const { length } = await (await photosIn(callsOn(first), part)).shown();
    first.close();
    expect(length).toBeLessThan(60);

    read.length = 0;
    expect(await namesOf(watched())).toHaveLength(60);
    expect(read).toHaveLength(60 - length);
    await workspace.file(
      `Downloads/${TAKEOUT}-002.zip`,
      zip(sidecarOf('Takeout/Google Photos/Photos from 2019/7.jpg', '2019-06-01T10:00:00')),
    );
    expect(await namesOf(watched(), { query: 'june' })).toEqual(['7.jpg']);
    expect(read).toHaveLength(60 - length);
  });

  test('of many parts shows nothing from its trash before its sidecars are found', async ({
    workspace,
    openEngine,
  }) => {
    const [part] = await writeTakeout(workspace, [
      { 'Photos from 2019/a.jpg': jpeg(1), 'Trash/b.jpg': jpeg(2) },
      ...[1, 2, 3].map((number) => ({ [`${number}.txt`]: 'x' })),
      {
        ...sidecarOf('Trash/b.jpg', '2019-06-01T10:00:00', { trashed: true }),
        ...sidecarOf('Photos from 2019/a.jpg', '2019-06-02T10:00:00'),
      },
    ]);
    const { shown } = await photosIn(callsOn(openEngine()), part);
    expect(await shown()).toEqual(['a.jpg']);
    await expect.poll(() => shown({ kind: 'hidden' }), { timeout: 20_000 }).toEqual(['b.jpg']);
    expect(await shown({ kind: 'all' }, '2019-06-02')).toEqual(['a.jpg']);
  });

  test('of many parts shows no locked photo whose sidecar is far away', async ({
    workspace,
    openEngine,
  }) => {
    const [part] = await writeTakeout(workspace, [
      { 'Photos from 2019/a.jpg': jpeg(1), 'Photos from 2019/b.jpg': jpeg(2) },
      sidecarOf('Photos from 2019/a.jpg', '2019-06-02T10:00:00'),
      ...[1, 2].map((number) => ({ [`${number}.txt`]: 'x' })),
      sidecarOf('Photos from 2019/b.jpg', '2019-06-01T10:00:00', { inLockedFolder: true }),
    ]);
    const { shown } = await photosIn(callsOn(openEngine()), part);
    expect(await shown()).toEqual(['a.jpg']);
    await expect.poll(() => shown({ kind: 'hidden' }), { timeout: 20_000 }).toEqual(['b.jpg']);
  });

  test('says which part is damaged or locked', async ({ workspace, openEngine }) => {
    const [part] = await writeTakeout(workspace, [{ 'a.jpg': jpeg(1) }]);
    await workspace.file(`Downloads/${TAKEOUT}-002.zip`, 'half a download');
    const library = openEngine();
    const failed = new Promise((resolve) =>
      library.listen(({ name, payload }) => name === 'photos.failed' && resolve(payload)),
    );
    await photosIn(callsOn(library), part);
    expect(await failed).toMatchObject({ files: [`${TAKEOUT}-002.zip`] });

    const locked = await workspace.file(
      `Other/${TAKEOUT}-001.zip`,
      sevenZip('zip', { 'a.jpg': jpeg(1) }, '-psecret'),
    );
    await expect(callsOn(library)('items.open', { paths: [locked] })).rejects.toMatchObject({
      code: 'password-needed',
    });
  });

  test('shows the bookmarks and rotations of its parts, and stores its own with them', async ({
    workspace,
    openEngine,
  }) => {
    const parts = await writeTakeout(workspace, ownersParts());
    const library = openEngine();
    const part = await library.open([parts[1]], { viewing: true });
    const snow = part.item.pages.findIndex(({ entry }) => entry.name.endsWith('snow.jpg'));
    part.changeView({ rotations: [[snow, 90]] });
    await part.setBookmark(snow, 'For the card');
    const call = callsOn(await shelved(workspace, library));

    const { item, at, summary, shown } = await photosIn(call, parts[0]);
    const [index] = at('snow.jpg');
    expect(summary.view.rotations).toEqual([[index, 90]]);
    expect(await call('bookmarks.list', { item })).toEqual([{ index, note: 'For the card' }]);
    expect(await shown({ kind: 'favourites' })).toEqual(['snow.jpg', 'lanterns.jpg']);
    await call('stars.set', { item, indexes: [index], isOn: false });
    await call('bookmarks.set', { item, index, note: 'Sent' });
    await call('view.change', { item, changes: { rotations: [[index, 180]] } });
    expect(await shown({ kind: 'favourites' })).toEqual(['lanterns.jpg']);
    const again = await library.open([parts[1]]);
    expect([again.userData.bookmarks(), again.userData.view()]).toEqual([
      [{ index: snow, note: 'Sent' }],
      { rotations: [[snow, 180]] },
    ]);
  });
});

describe('stars and albums', () => {
  test('show the hidden photos that the user has put there, and no others', async ({
    workspace,
    openEngine,
  }) => {
    const trashed = (name, more?) =>
      sidecarOf(name, '2019-01-01T10:00:00', { trashed: true, ...more });
    const [part] = await writeTakeout(workspace, [
      {
        ...{ 'a.jpg': jpeg(1), 'b.jpg': jpeg(2), 'c.jpg': jpeg(3), 'd.jpg': jpeg(4) },
        ...{ ...trashed('a.jpg'), ...trashed('b.jpg'), ...trashed('c.jpg', { favorited: true }) },
      },
    ]);
    const call = callsOn(await shelved(workspace, openEngine()));
    const { item, at, shown } = await photosIn(call, part);
    await call('stars.set', { item, indexes: at('a.jpg'), isOn: true });
    await call('albums.create', { item, indexes: at('b.jpg'), title: 'Rescued' });

    const [album] = await call('photos.groups', { item, grouping: 'albums' });
    expect(album).toMatchObject({ title: 'Rescued', count: 1 });
    expect(await shown(album.view)).toEqual(['b.jpg']);
    expect(await shown({ kind: 'favourites' })).toEqual(['a.jpg']);
    expect(await shown()).toEqual(['d.jpg']);
  });

  async function marked(workspace, library) {
    await workspace.file(
      'Downloads/Roll.zip',
      zip(Object.fromEntries([1, 2, 3, 4].map((number) => [`${number}.jpg`, jpeg(number)]))),
    );
    const call = callsOn(await shelved(workspace, library));
    const { item, at, shown } = await photosIn(call);
    await call('stars.set', { item, indexes: at('2.jpg', '4.jpg'), isOn: true });
    await call('albums.create', { item, indexes: at('3.jpg', '1.jpg'), title: 'Shortlist' });
    const [{ key: album }] = await call('albums.list');
    return { call, item, at, shown, album, inAlbum: () => shown({ kind: 'own', album }) };
  }

  test('each change to an album is undone alone', async ({ workspace, openEngine }) => {
    const { call, item, at, album, inAlbum } = await marked(workspace, openEngine());
    const added = await call('albums.add', { item, album, indexes: at('1.jpg', '4.jpg') });
    await call('albums.add', { item, album, indexes: at('2.jpg') });
    const moved = await call('albums.move', {
      item,
      album,
      indexes: at('2.jpg'),
      before: at('1.jpg')[0],
    });
    const removed = await call('albums.remove', { item, album, indexes: at('1.jpg') });
    const renamed = await call('albums.rename', { album, title: ' Prints ' });
    expect(await inAlbum()).toEqual(['3.jpg', '2.jpg', '4.jpg']);

    const deleted = await call('albums.delete', { album });
    await expect(call('albums.add', { item, album, indexes: [0] })).rejects.toThrow('deleted');
    const undo = async (act) => (
      await call('shelf.undo', { act }),
      (await inAlbum()).map((name) => name[0]).join('')
    );
    expect(await undo(deleted)).toBe('324');
    expect(await call('albums.list')).toMatchObject([{ title: 'Prints', count: 3 }]);
    expect([
      await undo(removed),
      await undo(moved),
      await undo(added),
      await undo(renamed),
    ]).toEqual(['3214', '3142', '312', '312']);
    expect(await call('albums.list')).toMatchObject([{ title: 'Shortlist' }]);
  });

  test('they follow the picture to another archive, another library, and the backup', async ({
    workspace,
    openEngine,
  }) => {
    const library = openEngine();
    const { call } = await marked(workspace, library);
    const other = await workspace.folder('Elsewhere/Best', {
      'a.jpg': jpeg(1),
      'b.jpg': withIptc(await jpeg(2), [[120, 'Tagged']]),
      'c.jpg': jpeg(3),
    });
    const { id: item } = await call('items.open', { paths: [other] });
    expect(await call('stars.among', { item, indexes: [0, 1, 2] })).toEqual([1]);
    const exported = await workspace.file('export.json', library.exportShelf());
    library.close();

    rmSync(workspace.path('Downloads'), { recursive: true });
    const imported = openEngine({
      home: { data: workspace.path('home 2'), cache: workspace.path('home 2') },
    });
    await imported.importShelf(exported);
    await imported.importShelf(exported);
    rmSync(`${workspace.home}/library.db`);
    for (const each of [imported, openEngine({ onWarning: () => undefined })]) {
      expect(await namesOf(each, { favourites: true })).toEqual(['b.jpg']);
      const { shown } = await photosIn(callsOn(each));
      const [{ key: album, count }] = await callsOn(each)('albums.list');
      expect([await shown({ kind: 'own', album }), count]).toEqual([['c.jpg', 'a.jpg'], 2]);
    }
  });

  test('erasing an item takes those of its pictures, unless another item has the picture', async ({
    workspace,
    openEngine,
  }) => {
    const library = openEngine();
    await marked(workspace, library);
    const parts = await writeTakeout(workspace, ownersParts(), { folder: 'Exports' });
    await workspace.file('Kept/Kept.zip', zip({ 'two.jpg': jpeg(2), 'three.jpg': jpeg(3) }));
    await shelved(workspace, await shelved(workspace, library, 'Kept'), 'Exports');
    await library.erase([workspace.path('Downloads'), parts[1]]);

    const { stars, albums } = JSON.parse(library.exportShelf());
    expect([stars.length, albums[0].pictures.length]).toEqual([1, 1]);
    expect(library.shelfItems()).toMatchObject([{ title: 'Kept' }]);
    for (const word of ['Marsh', 'lanterns', 'Japan', 'Roll'])
      expect(filesHolding(workspace.home, word)).toEqual([]);
    // Or the next scan would bring them back.
    for (const folder of ['Downloads', 'Exports'])
      rmSync(workspace.path(folder), { recursive: true });
    expect(await namesOf(library, { favourites: true })).toEqual(['two.jpg']);
    expect(await namesOf(library, { album: 'Shortlist' })).toEqual(['three.jpg']);
  });
});

describe('a slideshow of several items', () => {
  const joined = async (call, paths) => {
    const { id: item, ...summary } = await call('items.open', { paths, joins: true });
    return { item, summary, names: await call('entries.list', { item }) };
  };

  test('has their pages, and then their films, and a warning for one that fails', async ({
    workspace,
    openEngine,
  }) => {
    await workspace.folder('.', {
      'b.zip': zip({ ...photos(2), 'IMG_1a.mp4': undatedFilm() }),
      'a.cbz': zip(photos(1)),
      'bad.zip': 'x',
    });
    const library = openEngine();
    (await library.open([workspace.path('a.cbz')])).changeView({ rotations: [[0, 90]] });
    const { names, summary } = await joined(
      callsOn(library),
      ['b.zip', 'bad.zip', 'a.cbz'].map((name) => workspace.path(name)),
    );
    expect(names).toEqual(['b/IMG_1.jpg', 'b/IMG_2.jpg', 'a/IMG_1.jpg', 'b/IMG_1a.mp4']);
    expect(summary).toMatchObject({
      title: 'b, a',
      filmsAfter: [0],
      warnings: [{ files: ['bad.zip'] }],
      view: { rotations: [[2, 90]] },
    });
  });

  test('has more than a hundred, and of an export only its timeline', async ({
    workspace,
    openEngine,
  }) => {
    const page = await jpeg(1);
    const comics = [];
    for (let number = 0; number < 105; number++)
      comics.push(
        await workspace.file(
          `Downloads/${number}.cbz`,
          zip({ [`${number}.jpg`]: number === 104 ? jpeg(9) : page }),
        ),
      );
    const parts = await writeTakeout(workspace, ownersParts());
    const library = await shelved(workspace, openEngine());
    const { item, names } = await joined(callsOn(library), [...comics, ...parts]);
    expect(names.slice(104).map((name) => basename(name))).toEqual([
      '104.jpg',
      ...TIMELINE.toReversed(),
    ]);
    // It has changed since it was indexed.
    utimesSync(comics[104], 1, 1);
    const { bytes } = await library.picture({ kind: 'thumbnail', item, index: 104, size: 400 });
    expect(numberOf(await pixelOf(bytes))).toBe(9);
  });
});
