import { randomBytes } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import * as fc from 'fast-check';
import sharp from 'sharp';
import { describe, expect } from 'vitest';
import { Archives } from '../../src/main/containers/archive.ts';
import { fileEntry } from '../../src/main/containers/file-entry.ts';
import { streamEntry } from '../../src/main/containers/read.ts';
import { SaveJob } from '../../src/main/engine/export/save-job.ts';
import { itemRoutes } from '../../src/main/hosts/http/item-routes.ts';
import { withFilmReader } from '../../src/main/imaging/films/film-reader.ts';
import { parseQuery } from '../../src/shared/text/search.ts';
import { sevenZip } from '../support/archives.ts';
import { worded } from '../support/causes.ts';
import { test } from '../support/engine-test.ts';
import { unzipped, zip } from '../support/files.ts';
import { film, googleMotionPhoto, lasting, samsungMotionPhoto } from '../support/films.ts';
import { jpeg, numberOf, pixelOf } from '../support/pictures.ts';

const filesUnder = (folder) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((each) => each.isFile())
    .map(({ parentPath, name }) => readFileSync(join(parentPath, name)));

test.for([
  ['a stored ZIP', (files) => zip(files, { compress: false })],
  ['a deflated ZIP', (files) => zip(files)],
  ['a solid 7z', (files) => sevenZip('7z', files)],
  ['a 7z that is not solid', (files) => sevenZip('7z', files, '-ms=off')],
  ['an encrypted ZIP', (files) => sevenZip('zip', files, '-pbog', '-mem=AES256'), 'bog'],
])(
  'a film is measured and read by range in %s',
  async ([, pack, password], { workspace, openEngine }) => {
    const bytes = await film(lasting(2, 3), { rotation: 90 });
    const path = await workspace.file('a.zip', pack({ 'a.jpg': jpeg(1), 'b.MOV': bytes }));
    const library = openEngine();
    const album = await library.open([path], { password });
    expect(await album.index.shape(1)).toMatchObject({
      width: 64,
      height: 96,
      motion: { seconds: 2, codec: 'avc' },
    });

    const headers = { Range: 'bytes=9000-9999' };
    const response = await itemRoutes(library).request(`/films/${album.id}/1`, { headers });
    expect([response.status, response.headers.get('Content-Type')]).toEqual([206, 'video/mp4']);
    expect(Buffer.from(await response.arrayBuffer())).toEqual(bytes.subarray(9000, 10_000));
    if (password)
      expect(filesUnder(workspace.home).some((file) => file.includes('ftyp'))).toBe(false);
    expect((await itemRoutes(library).request(`/films/${album.id}/0`)).status).toBe(404);
  },
);

test('a compressed film is read at any offset, in any order', async ({ workspace, tools }) => {
  const bytes = Buffer.alloc(20e6, randomBytes(4099));
  const path = await workspace.file('a.zip', zip({ 'a.mp4': bytes }));
  const { entries } = await new Archives(tools).list(fileEntry('a.zip', path, statSync(path)));
  const range = fc.tuple(
    fc.nat(21).map((millions) => millions * 1e6),
    fc.nat(3e6),
  );
  await withFilmReader(entries[0], undefined, (readAt) =>
    fc.assert(
      fc.asyncProperty(range, async ([start, length]) =>
        (await readAt(start, length)).equals(bytes.subarray(start, start + length)),
      ),
      { numRuns: 25 },
    ),
  );
});

describe('a poster', () => {
  test('of HEVC is decoded by the engine, upright', async ({ workspace, openEngine }) => {
    const path = await workspace.folder('a', {
      'a.mov': film([0], { isHevc: true, rotation: 90 }),
    });
    const { type, bytes } = await (await openEngine().open([path])).images.thumbnail(0, 400);
    const corner = await sharp(bytes)
      .extract({ left: 8, top: 8, width: 1, height: 1 })
      .png()
      .toBuffer();
    expect([type, numberOf(await pixelOf(corner))]).toEqual(['image/jpeg', 3]);
    expect(await sharp(bytes).metadata()).toMatchObject({ width: 64, height: 96 });
  });

  test('of H.264 is left to the window, and then kept', async ({ workspace, openEngine }) => {
    const path = await workspace.folder('a', { 'a.mp4': film(lasting(5, 1)) });
    const { images } = await openEngine().open([path]);
    const frame = await images.thumbnail(0, 400);
    expect([frame.type, frame.bytes.length < 12_000]).toEqual(['video/mp4', true]);
    images.savePoster(0, 400, await jpeg(7));
    const again = await openEngine().open([path]);
    expect(numberOf(await pixelOf((await again.images.thumbnail(0, 400)).bytes))).toBe(7);
  });
});

test.for([
  ["Google's", googleMotionPhoto],
  ["Samsung's", samsungMotionPhoto],
])('%s motion photo gives its film', async ([, make], { workspace, openEngine }) => {
  const path = await workspace.file('a.zip', zip({ 'a.jpg': make(1, lasting(3, 2)) }));
  const album = await openEngine().open([path]);
  expect((await album.index.shape(0)).motion).toEqual({ isEmbedded: true });
  const inner = await workspace.folder('b', { 'b.mp4': (await album.images.motion(0)).bytes });
  expect((await (await openEngine().open([inner])).index.shape(0)).motion.seconds).toBe(3);
});

describe('what the user made', () => {
  test('stays on its pictures and films when films are added', async ({
    workspace,
    openEngine,
  }) => {
    const path = await workspace.folder('a', {
      '1.jpg': jpeg(1),
      '3.jpg': jpeg(3),
      '5.mp4': film([5]),
    });
    const before = await openEngine().open([path], { viewing: true });
    await before.setBookmark(1, 'picture');
    await before.setBookmark(2, 'film');

    await workspace.folder('a', { '0.mp4': film([6]), '2.mp4': film([2]) });
    const after = await openEngine().open([path]);
    expect(after.summary()).toMatchObject({ filmsAfter: [-1, 0, 1], others: { videos: 0 } });
    expect(
      after.userData.bookmarks().map(({ index, note }) => [after.index.entry(index).name, note]),
    ).toEqual([
      ['3.jpg', 'picture'],
      ['5.mp4', 'film'],
    ]);
  });

  test('of one album of films is not shown on another', async ({ workspace, openEngine }) => {
    const library = openEngine();
    const open = async (name, colour) =>
      library.open([await workspace.folder(name, { 'a.mp4': film([colour]) })], { viewing: true });
    await (await open('a', 1)).setBookmark(0, 'mine');
    expect((await open('b', 2)).userData.bookmarks()).toEqual([]);
  });
});

test('a large film is saved whole, to a folder and a ZIP, and a damaged one is not', async ({
  workspace,
  openEngine,
}) => {
  const [sound, other] = ['sound', 'other'].map((text) => Buffer.alloc(34e6, text));
  const archive = await zip({ 'a.mp4': sound, 'b.mp4': other }, { compress: false });
  archive[archive.indexOf('otherother')] = 0;
  const album = await openEngine().open([await workspace.file('in/a.zip', archive)]);
  const save = () => new SaveJob(album, [0, 1], () => undefined);
  const report = { saved: 1, skipped: ['b.mp4: it does not match its checksum'] };
  expect(worded(await save().toFolder(workspace.path('out')))).toMatchObject(report);
  expect(readFileSync(workspace.path('out/a.mp4')).equals(sound)).toBe(true);
  expect(worded(await save().toFile(workspace.path('out/a.zip')))).toMatchObject(report);
  expect((await unzipped(workspace.path('out/a.zip')))['a.mp4'].equals(sound)).toBe(true);
});

test("a comic's film stays among its other files", async ({ workspace, open }) => {
  const comic = await open(
    await workspace.file('a.cbz', zip({ '1.jpg': jpeg(1), 'a.mp4': film([1]) })),
  );
  expect([comic.films, comic.others.length]).toEqual([undefined, 1]);
});

test.for([
  ['-mem=AES256', '-mx=0'],
  ['-mem=AES128', '-mx=1'],
  ['-mem=ZipCrypto', '-mx=0'],
  ['-mem=ZipCrypto', '-mx=1'],
])('an encrypted film is never held whole: %s %s', async (switches, { workspace, open }) => {
  const bytes = Buffer.from(randomBytes(700_001).toString('hex'));
  const path = await workspace.file(
    'a.zip',
    sevenZip('zip', { 'a.mp4': bytes }, '-pbog', ...switches),
  );
  const pieces = await Array.fromAsync(
    streamEntry((await open(path, { password: 'bog' })).films[0].entry),
  );
  expect(Buffer.concat(pieces).equals(bytes)).toBe(true);
  expect(Math.max(...pieces.map(({ length }) => length))).toBeLessThan(bytes.length / 2);
});

test('a film opens its folder, at that film', async ({ workspace, openEngine, open }) => {
  await workspace.folder('a', { '1.jpg': jpeg(1), '2.mp4': film([2]), '3.mp4': 'no film' });
  const album = await openEngine().open([workspace.path('a/2.mp4')]);
  expect(album.summary()).toMatchObject({ title: 'a', position: 1, openedAtPicture: true });
  expect(album.index.entry(1).name).toBe('2.mp4');
  await expect(open(workspace.path('a/3.mp4'))).rejects.toMatchObject({ code: 'unsupported' });
});

test('a folder of films is found by a scan, and its films by a search', async ({
  workspace,
  openEngine,
}) => {
  await workspace.folder('all', {
    'Clips/harbour.mp4': film([1]),
    'Year/stray.mp4': film([2]),
    'Year/Trip/a.jpg': jpeg(1),
    'Year/Trip/harbour.mov': film([3]),
  });
  const library = openEngine();
  await library.addFolders([workspace.path('all')]);
  const shelved = library.shelfItems();
  expect(shelved.map(({ title, hasOnlyFilms }) => [title, hasOnlyFilms]).sort()).toEqual([
    ['Clips', true],
    ['Trip', undefined],
  ]);
  const query = parseQuery('harbour');
  expect(await library.itemsMatching(query)).toHaveLength(2);
  const { search } = await library.open([workspace.path('all/Year/Trip')]);
  expect(await search.pages(query)).toEqual([1]);
  expect((await search.hit(1, query)).snippet).toContainEqual({
    text: 'harbour.mov',
    isMatch: true,
  });
});
