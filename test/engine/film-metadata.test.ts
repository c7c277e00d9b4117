import { expect } from 'vitest';
import { withFilmReader } from '../../src/main/imaging/films/film-reader.ts';
import { measure } from '../../src/main/imaging/measure.ts';
import { filmTime } from '../../src/main/imaging/metadata/dates.ts';
import { livePhotos } from '../../src/shared/model/films.ts';
import { zip } from '../support/files.ts';
import {
  CLOCKS,
  film,
  filmOf,
  googleMotionPhoto,
  huaweiMotionPhoto,
  loci,
  samsungMotionPhoto,
  undatedFilm,
  webm,
  withClock,
  withHeaderTime,
} from '../support/films.ts';
import { be, box, join } from '../support/picture-files.ts';
import { test as base, cornersOf, thumbnailOf } from '../support/picture-test.ts';
import { photoAt } from '../support/pictures.ts';
import { withMovieBoxes } from '../support/positions.ts';

const [UTC, LOCAL] = ['2019-06-30T14:30:00', '2019-06-30T23:30:00'];
const IN_JAPAN = { taken: LOCAL, utcOffset: 540 };

const test = base.extend({
  read: ({ sourceOf }, use) =>
    use(async (bytes, name = 'a.mp4') => {
      const { taken, utcOffset, exif } = await measure({
        source: { ...(await sourceOf(bytes)), name },
      });
      return { taken, utcOffset, gps: exif.gps };
    }),
});

test.for(Object.entries(CLOCKS))('the local time is read from %s', async ([, clock], { read }) => {
  expect(await read(withClock(await filmOf(UTC), clock(LOCAL)))).toEqual(IN_JAPAN);
});

test("Samsung's zone puts the header on the phone's clock", async ({ read }) => {
  expect(await read(filmOf(UTC, { tags: { 'com.samsung.android.utc_offset': '+0900' } }))).toEqual(
    IN_JAPAN,
  );
});

test.for([
  ['VID_20190630_233000.mp4', IN_JAPAN],
  ['VID_20190630_143000.mp4', { taken: UTC }],
  ['PXL_20190630_143000123.mp4', { taken: UTC, utcOffset: 0 }],
  ['video_2023-02-01_18-47-09.mp4', { taken: UTC, utcOffset: 0 }],
  ['video_2019-06-30_18-47-09.mp4', { taken: UTC, utcOffset: 0 }],
  ['VID_20190630_232000.mp4', { taken: '2019-06-30T23:20:00' }],
  ['2015-01-01 10.00.00.mp4', { taken: '2015-01-01T10:00:00' }],
])('the name %s counts if it is the time of the recording', async ([name, expected], { read }) => {
  expect(await read(filmOf(UTC), name)).toEqual(expected);
});

test("a long film's name has its start, and its header its end", () => {
  const header = { taken: '2019-06-30T14:41:00', utcOffset: 0 };
  expect(filmTime([header], '20190630_233000.mp4', 660)).toEqual(IN_JAPAN);
});

test.for([
  ['zero, with the years since 1904 added twice', 2 * 2_082_844_800, null],
  ['the start of 1970', 2_082_844_800 + 5, null],
  ['counted from 1970', Date.parse(`${UTC}Z`) / 1000, UTC],
])('a header time that is %s', async ([, seconds, taken], { read }) => {
  expect((await read(withHeaderTime(await film([1]), seconds))).taken).toBe(taken);
});

test('a Matroska film has its time in its header, and in its tags', async ({ read }) => {
  const creationTime = new Date(`${UTC}Z`);
  expect(await read(webm({ creationTime }), 'a.webm')).toEqual({ taken: UTC, utcOffset: 0 });
  const raw = { 'COM.APPLE.QUICKTIME.CREATIONDATE': `${LOCAL}+0900`, LOCATION: '+35.5+139.5/' };
  expect(await read(webm({ raw }), 'a.mkv')).toEqual({
    ...IN_JAPAN,
    gps: { latitude: 35.5, longitude: 139.5 },
  });
});

test.for(['\0', 'Pier\0', '\xfe\xff\0P\x01\0\0\0'])(
  'a position follows the name %j in a 3GP',
  async (name, { read }) => {
    const { gps } = await read(withMovieBoxes(await film([1]), loci(name, -33.5, 151.25)), 'a.3gp');
    expect(gps).toEqual({ latitude: -33.5, longitude: 151.25 });
  },
);

test("a film's name puts its sidecar's UTC on the local clock", async ({
  workspace,
  openEngine,
}) => {
  const name = 'VID_20190630_233000.mp4';
  const sidecar = JSON.stringify({ photoTakenTime: { timestamp: Date.parse(`${UTC}Z`) / 1000 } });
  const path = await workspace.folder('a', { [name]: undatedFilm(), [`${name}.json`]: sidecar });
  expect(await (await openEngine().open([path])).details(0)).toMatchObject(IN_JAPAN);
});

test.for([0, 90])(
  'the poster of a mirrored film, turned by %i, is mirrored',
  async (rotation, { sourceOf }) => {
    const corners = async (flip) =>
      cornersOf(
        await thumbnailOf({
          ...(await sourceOf(film([0], { isHevc: true, rotation, flip }))),
          name: 'a.mov',
        }),
      );
    const [a, b, c, d] = await corners(false);
    expect(new Set([a, b, c, d]).size).toBe(4);
    expect(await corners(true)).toEqual([b, a, d, c]);
  },
);

test('unpacking a long film gives signs of life, and one past the limit is refused', async ({
  workspace,
  open,
}) => {
  const padded = join(box('ftyp', 'isom', be(4, 0)), box('free', Buffer.alloc(130 * 2 ** 20)));
  const bytes = join(padded, await film([1]));
  const [{ entry }] = (await open(await workspace.file('a.zip', zip({ 'a.mp4': bytes })))).films;
  let parts = 0;
  expect(await measure({ source: entry }, async () => void parts++)).toMatchObject({ width: 96 });
  expect(parts).toBe(2);
  const past = withFilmReader({ ...entry, size: 2 ** 34 }, undefined, (readAt) =>
    readAt(2 ** 33, 8),
  );
  await expect(past).rejects.toThrow('limit of 8 GiB');
});

/** Makes a picture longer than the head from which it is measured. */
const long = async (picture) => {
  const bytes = await picture;
  const end = bytes.indexOf(Buffer.of(0xff, 0xd9)) + 2;
  return join(bytes.subarray(0, end), Buffer.alloc(200_000), bytes.subarray(end));
};

test.for([
  ["Huawei's", () => huaweiMotionPhoto(1, [1]), true],
  ["an iPhone's that was moved to a Samsung", () => samsungMotionPhoto(1, [1], 'Apple'), true],
  ["Google's", () => googleMotionPhoto(1, [1]), true],
  [
    "Google's without its film",
    async () => (await googleMotionPhoto(1, [1])).subarray(0, -(await film([1])).length),
    undefined,
  ],
])(
  '%s has a film, or not, however it is packed',
  async ([, make, isEmbedded], { workspace, open }) => {
    for (const compress of [true, false]) {
      const path = await workspace.file(
        `${compress}.zip`,
        zip({ 'a.jpg': make(), 'b.jpg': long(make()) }, { compress }),
      );
      for (const { entry } of (await open(path)).pages)
        expect((await measure({ source: entry })).motion?.isEmbedded).toBe(isEmbedded);
    }
  },
);

const still = (name, liveId?, taken = LOCAL, utcOffset?) => ({
  name,
  time: { taken, utcOffset },
  motion: { liveId },
});
const clip = (name, liveId?, taken = UTC) => ({
  name,
  time: { taken, utcOffset: 0 },
  motion: { liveId, seconds: 2 },
});

test.for([
  ['a namesake whose time is in UTC', [still('1.jpg', 'x')], [clip('1.mov')], ['1.mov']],
  [
    'no namesake from another year',
    [still('1.jpg', 'x')],
    [clip('1.mov', undefined, '2017-06-30T14:30:00')],
    [undefined],
  ],
  [
    'no namesake from later that day',
    [still('1.jpg')],
    [clip('1.mov', undefined, '2019-06-30T16:38:00')],
    [undefined],
  ],
  [
    'its own film, as its edit has',
    [still('1.jpg', 'x'), still('E1.jpg', 'x')],
    [clip('1.mov', 'x'), clip('E1.mov', 'x')],
    ['1.mov', 'E1.mov'],
  ],
  [
    'the same under other names',
    [still('1.jpg', 'x'), still('E1.jpg', 'x')],
    [clip('a.mov', 'x'), clip('b.mov', 'x')],
    ['a.mov', 'b.mov'],
  ],
  [
    'the one film that it shares with its edit',
    [still('1.jpg', 'x'), still('E1.jpg', 'x')],
    [clip('1.mov', 'x')],
    ['1.mov', '1.mov'],
  ],
  [
    'no namesake that is in another zone than its own',
    [still('1.jpg', undefined, LOCAL, 120)],
    [clip('1.mov')],
    [undefined],
  ],
  ['no undated namesake', [still('1.jpg')], [clip('1.mov', undefined, null)], [undefined]],
  ['one that Apple has marked', [still('1.jpg', 'x')], [clip('1.mov', undefined, null)], ['1.mov']],
])('a Live Photo takes %s', ([, stills, films, expected]) => {
  const all = [...stills, ...films];
  const pairs = livePhotos(all, stills.length);
  expect(stills.map((_, at) => all[pairs.get(at)]?.name)).toEqual(expected);
});

test('the window is told the times that part a picture from its namesake', async ({
  workspace,
  openEngine,
}) => {
  const path = await workspace.folder('a', {
    '1.jpg': photoAt(1, 1, 1),
    '1.mov': filmOf('2017-01-01T10:00:00'),
  });
  const first = await openEngine().open([path]);
  await Promise.all([0, 1].map((at) => first.index.shape(at)));
  first.index.flush();
  for (const album of [first, await openEngine().open([path])])
    expect(livePhotos(album.briefEntries(), 1).size).toBe(0);
});
