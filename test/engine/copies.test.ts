import { readdirSync, readFileSync, statSync } from 'node:fs';
import sharp from 'sharp';
import { expect } from 'vitest';
import { SaveJob } from '../../src/main/engine/export/save-job.ts';
import { test as base } from '../support/engine-test.ts';
import { contentsOf, unzipped, zip } from '../support/files.ts';
import { film, googleMotionPhoto, liveStill, undatedFilm } from '../support/films.ts';
import { be, box, join, tiff } from '../support/picture-files.ts';
import { flat, jpeg, noise, photoAt, png, sizeOf, withSegment } from '../support/pictures.ts';
import {
  exifAt,
  gpsDirectory,
  ISO_6709,
  placedJpeg,
  showsPosition,
  TAKEOUT,
  withExif,
  withMovieBoxes,
  XMP,
  xmpOf,
} from '../support/positions.ts';
import { runTool } from '../support/tools.ts';

const INSTANT = 1561933800;
const CAPTION = '提灯 <b>&amp; "$&" Фонари 🏮';
const takeout = (description = CAPTION, latitude = 35.6812, longitude = 139.7671) =>
  JSON.stringify({
    description,
    photoTakenTime: { timestamp: `${INSTANT}` },
    geoData: { latitude, longitude },
  });
const withTakeouts = (files, json = takeout()) => ({
  ...files,
  ...Object.fromEntries(Object.keys(files).map((name) => [`${name}.json`, json])),
});

const TAGS = ['EXIF:DateTimeOriginal', 'XMP:DateCreated', 'MWG:Description', 'Warning'];
const POSITION = ['Composite:GPSLatitude', 'Composite:GPSLongitude'];
const tagsOf = (paths, tags = [...TAGS, ...POSITION]) =>
  JSON.parse(
    runTool('exiftool', ['-q', '-j', '-n', ...tags.map((tag) => `-${tag}`), ...paths]),
  ).map((found) => ({ ...found, SourceFile: undefined }));
const IN_TOKYO = {
  DateTimeOriginal: '2019:07:01 07:30:00',
  DateCreated: '2019:07:01 07:30:00+09:00',
  Description: CAPTION,
  GPSLatitude: expect.closeTo(35.6812, 6),
  GPSLongitude: expect.closeTo(139.7671, 6),
};
const fromTables = (bytes) => bytes.subarray(bytes.indexOf(Buffer.from([0xff, 0xdb, 0])));

const test = base.extend({
  engine: ({ openEngine }, use) => use(openEngine()),
  /** A saving of all the pictures and films in a ZIP of these files. */
  saving: ({ engine, workspace }, use) =>
    use(async (files, options = {}, prepare = () => {}) => {
      const album = await engine.open([await workspace.file('in.zip', zip(files))]);
      prepare(album);
      const how = { format: 'files', quality: 'full', keepsPosition: true, ...options };
      const job = new SaveJob(album, [...album.briefEntries().keys()], () => {}, how);
      return Object.assign(job, { album });
    }),
  /** Gives the copies by name. They lie in the folder `out`. */
  copies: ({ saving, workspace }, use) =>
    use(async (...args) => {
      const report = await (await saving(...args)).toFolder(workspace.path('out'));
      expect(report.skipped).toEqual([]);
      return contentsOf(workspace.path('out'));
    }),
  /** What Zipleaf reads from the copies, by name. */
  readBack: ({ engine, workspace }, use) =>
    use(async () => {
      const album = await engine.open([workspace.path('out')]);
      const read = async (_, at) => {
        const { taken, utcOffset, iptc, town } = await album.details(at);
        return [album.index.entry(at).name, [taken, utcOffset, iptc.caption?.[0], town?.country]];
      };
      return Object.fromEntries(await Promise.all(album.briefEntries().map(read)));
    }),
});
const READ_BACK = ['2019-07-01T07:30:00', 540, CAPTION, 'JP'];

test('any JPEG takes the date, position and caption, and keeps all that it had', async ({
  copies,
  readBack,
  workspace,
}) => {
  const stamp =
    '<dc:description xmlns:dc="http://purl.org/dc/elements/1.1/">SONY DSC</dc:description>';
  const id = '01234567-89AB-CDEF-0123-456789ABCDEF';
  const files = {
    'bare.jpg': await jpeg(1),
    'intel.jpg': withExif(await jpeg(2), exifAt('II*\0', [0, 0])),
    'motorola.jpg': withExif(await jpeg(3), exifAt('MM\0*', [0, 0])),
    'stamped.jpg': await flat(4)
      .withExif({ IFD0: { ImageDescription: 'SONY DSC' } })
      .withXmp(xmpOf('', stamp))
      .withIccProfile('p3')
      .jpeg()
      .toBuffer(),
    'motion.jpg': await googleMotionPhoto(5, [6]),
    'live.jpg': await liveStill(6, id),
  };
  const saved = await copies(withTakeouts(files));
  const names = Object.keys(files);
  const paths = names.map((name) => workspace.path('out', name));
  expect(Object.keys(saved).sort()).toEqual(names.toSorted());
  expect(tagsOf(paths)).toEqual(names.map(() => IN_TOKYO));
  expect(await readBack()).toEqual(Object.fromEntries(names.map((name) => [name, READ_BACK])));
  for (const name of names) expect(fromTables(saved[name])).toEqual(fromTables(files[name]));
  expect(paths.map((path) => statSync(path).mtimeMs)).toEqual(names.map(() => INSTANT * 1000));

  const turned = { Make: 'Ferry', Orientation: 6 };
  expect(
    tagsOf(paths.slice(1, 5), ['Make', 'Orientation', 'Headline', 'MotionPhoto']),
  ).toMatchObject([turned, turned, { Headline: 'Kept' }, { MotionPhoto: 1 }]);
  expect(saved['live.jpg'].includes(id)).toBe(true);
  expect(saved['stamped.jpg'].toString().match(/<dc:description/g)).toHaveLength(1);
  expect((await sharp(saved['stamped.jpg']).metadata()).icc).toEqual(
    (await sharp(files['stamped.jpg']).metadata()).icc,
  );
});

test.for(['before', 'after'])(
  'a thumbnail, and a gain map listed %s the EXIF, are still found',
  async (order, { copies, workspace }) => {
    const [main, thumbnail, gainMap] = await Promise.all([jpeg(1), jpeg(2, 8, 8), jpeg(3, 16, 16)]);
    const long = (tag, value) => join(be(2, tag, 4), be(4, 1, value));
    const exif = join(
      'MM\0*',
      be(4, 8),
      be(2, 1),
      long(256, 60),
      be(4, 26),
      be(2, 2),
      long(513, 56),
      long(514, thumbnail.length),
      be(4, 0),
      thumbnail,
    );
    const build = (size, offset) => {
      const entries = be(4, 0x30000, size, 0, 0, 0, gainMap.length, offset, 0);
      const list = join('MPF\0MM\0*', be(4, 8), be(2, 1, 0xb002, 7), be(4, 32, 26, 0), entries);
      return order === 'before'
        ? withSegment(withExif(main, exif), 0xe2, list)
        : withExif(withSegment(main, 0xe2, list), exif);
    };
    const draft = build(0, 0);
    const file = join(build(draft.length, draft.length - draft.indexOf('MPF\0') - 4), gainMap);

    const { 'a.jpg': copy } = await copies(withTakeouts({ 'a.jpg': file }));
    const path = workspace.path('out', 'a.jpg');
    expect(runTool('exiftool', ['-b', '-MPImage2', '-ThumbnailImage', path])).toEqual(
      join(gainMap, thumbnail),
    );
    expect(copy.includes(be(4, 0x30000, copy.length - gainMap.length))).toBe(true);
  },
);

test('a file that lacks nothing is copied as it is, and its own facts outrank a sidecar', async ({
  copies,
  workspace,
}) => {
  const files = { 'own.jpg': await photoAt(1, 48.8583, 2.2944), 'plain.png': await png(2) };
  const saved = await copies({ ...files, ...withTakeouts({ 'more.jpg': files['own.jpg'] }) });
  expect(saved).toEqual({ ...files, 'more.jpg': expect.anything() });
  expect(statSync(workspace.path('out', 'own.jpg')).mtime).toEqual(new Date('2019-06-30T10:00Z'));
  expect(tagsOf([workspace.path('out', 'more.jpg')])).toMatchObject([
    { DateTimeOriginal: '2019:06:30 12:00:00', GPSLongitude: 2.2944, Description: CAPTION },
  ]);
});

test('a time in UTC borrows the zone of another picture, and a bare clock is given none', async ({
  copies,
  workspace,
}) => {
  await copies({
    ...withTakeouts({ '1.jpg': jpeg(1) }, takeout('', 0, 0)),
    ...withTakeouts({ '2.jpg': jpeg(2) }, takeout('', -33.4489, -70.6693)),
    'IMG_20190630_120000.jpg': jpeg(3),
  });
  const inSantiago = {
    DateTimeOriginal: '2019:06:30 18:30:00',
    DateCreated: '2019:06:30 18:30:00-04:00',
  };
  expect(
    tagsOf([workspace.path('out')]).sort((a, b) => Object.keys(a).length - Object.keys(b).length),
  ).toEqual([
    { DateTimeOriginal: '2019:06:30 12:00:00' },
    inSantiago,
    {
      ...inSantiago,
      GPSLatitude: expect.closeTo(-33.4489, 6),
      GPSLongitude: expect.closeTo(-70.6693, 6),
    },
  ]);
});

test('other formats get a sidecar, which follows a new name', async ({
  copies,
  readBack,
  workspace,
}) => {
  await workspace.folder('out', { 'a.png': png(9), 'b.mp4.xmp': 'mine' });
  const files = { 'a.png': await png(1), 'b.mp4': await undatedFilm() };
  expect(await copies(withTakeouts(files))).toEqual({
    'a.png': await png(9),
    'a (2).png': files['a.png'],
    'a (2).png.xmp': expect.anything(),
    'b.mp4.xmp': Buffer.from('mine'),
    'b (2).mp4': files['b.mp4'],
    'b (2).mp4.xmp': expect.anything(),
  });
  expect(await readBack()).toMatchObject({ 'a (2).png': READ_BACK, 'b (2).mp4': READ_BACK });
  expect(
    tagsOf(
      [workspace.path('out', 'a (2).png.xmp')],
      ['XMP:DateTimeOriginal', 'Description', 'GPSLatitude', 'GPSLongitude', 'Warning'],
    ),
  ).toEqual([
    { ...IN_TOKYO, DateTimeOriginal: '2019:07:01 07:30:00+09:00', DateCreated: undefined },
  ]);
});

test('what EXIF has no room for goes into XMP, and then into a sidecar', async ({
  copies,
  readBack,
}) => {
  const long = 'Lanterns. '.repeat(7000).trim();
  const saved = await copies({
    ...withTakeouts({
      'full.jpg': withExif(await jpeg(1), join(tiff({ 271: 'Ferry' }), Buffer.alloc(65_400))),
      'garbled.jpg': withExif(await jpeg(2), join('II*\0', be(4, 1))),
    }),
    ...withTakeouts({ 'long.jpg': jpeg(3) }, takeout(long)),
  });
  expect(Object.keys(saved)).toEqual(['full.jpg', 'garbled.jpg', 'long.jpg', 'long.jpg.xmp']);
  expect(await readBack()).toEqual({
    'full.jpg': READ_BACK,
    'garbled.jpg': READ_BACK,
    'long.jpg': READ_BACK.with(2, long),
  });
});

test('smaller copies are upright JPEGs that say the same, and films stay as they are', async ({
  copies,
  readBack,
}) => {
  const files = {
    'a.png': flat(1, 3000, 1500).png().toBuffer(),
    'b.jpg': flat(2, 90, 60).withMetadata({ orientation: 6 }).jpeg().toBuffer(),
    'c.mp4': await undatedFilm(),
  };
  const saved = await copies(withTakeouts(files), { quality: 'smaller' }, (album) =>
    album.changeView({ rotations: [[0, 90]] }),
  );
  expect([await sizeOf(saved['a.jpg']), await sizeOf(saved['b.jpg'])]).toEqual([
    [1200, 2400],
    [60, 90],
  ]);
  expect(saved['c.mp4']).toEqual(files['c.mp4']);
  expect(await readBack()).toEqual({ 'a.jpg': READ_BACK, 'b.jpg': READ_BACK, 'c.mp4': READ_BACK });
});

test.for(['full', 'smaller'])(
  'no position is left in %s copies, while the window still shows it',
  async (quality, { saving, workspace }) => {
    const placedFilm = withMovieBoxes(
      await film([1]),
      box('udta', box('\xa9xyz', be(2, ISO_6709.length, 0), ISO_6709)),
    );
    const files = {
      'a.jpg': await placedJpeg(1),
      'b.jpg': join(await googleMotionPhoto(2, [1]), placedFilm),
      'c.webp': await flat(3).withXmp(XMP).webp().toBuffer(),
      'd.mp4': placedFilm,
    };
    expect(Object.values(files).map(showsPosition)).not.toContain(false);
    const job = await saving(
      withTakeouts({ ...files, 'e.jpg': jpeg(4), 'f.png': png(5) }, TAKEOUT),
      { quality, keepsPosition: false },
    );
    expect(await job.toFolder(workspace.path('out'))).toMatchObject({ saved: 6 });
    expect(Object.values(contentsOf(workspace.path('out'))).map(showsPosition)).not.toContain(true);
    expect(
      String(
        runTool('exiftool', ['-q', '-ee', '-a', '-GPSL*', '-GPSCoord*', workspace.path('out')]),
      ),
    ).toBe('');
    expect((await job.album.details(0)).exif.gps.latitude).toBeCloseTo(48.8583);
  },
);

test('a PNG keeps its date when the chunk that also held its position goes', async ({
  copies,
  readBack,
}) => {
  const xmp = XMP.replace('exif:GPSLat', 'exif:DateTimeOriginal="2019-06-30T12:00:00" $&');
  await copies({ 'a.png': flat(1).withXmp(xmp).png().toBuffer() }, { keepsPosition: false });
  expect(await readBack()).toEqual({ 'a.png': ['2019-06-30T12:00:00', 120, undefined, undefined] });
});

test.for([true, false])(
  'a JPEG in a PDF, and in a PDF of that, keeps its position: %s',
  async (keepsPosition, { saving, engine, workspace }) => {
    // A small one would be drawn, and not taken out of a PDF as it is.
    const large = await noise(600, 30).jpeg().toBuffer();
    const upright = (gps) => tiff({ 34853: gps });
    const files = {
      'a.jpg': withExif(large, upright(gpsDirectory(upright(join()).length))),
    };
    const options = { format: 'pdf', quality: 'full', keepsPosition };
    const out = (name) => workspace.path('out', name);
    await workspace.folder('out', {});
    const job = await saving(files, options);
    await job.toFile(out('a.pdf'));
    await new SaveJob(job.album, [0], () => {}, { ...options, keepsPosition: true }).toFile(
      out('placed.pdf'),
    );
    await new SaveJob(await engine.open([out('placed.pdf')]), [0], () => {}, options).toFile(
      out('b.pdf'),
    );
    for (const name of ['a.pdf', 'b.pdf'])
      expect(showsPosition(readFileSync(out(name))), name).toBe(keepsPosition);
  },
);

test('a ZIP holds the sidecars, and the times taken, however early', async ({
  saving,
  workspace,
}) => {
  const job = await saving({
    ...withTakeouts({ 'a.png': png(1) }),
    'b.jpg': photoAt(2, 1, 1, '1965:06:30 12:00:00'),
  });
  const path = workspace.path('out.zip');
  expect(await job.toFile(path)).toMatchObject({ saved: 2 });
  expect(Object.keys(await unzipped(path))).toEqual(['a.png', 'a.png.xmp', 'b.jpg']);
  const extendedTime = join('UT\x05\0\x03', be(4, INSTANT).reverse());
  expect(readFileSync(path).includes(extendedTime)).toBe(true);
});

test('exact originals get nothing added', async ({ copies }) => {
  const files = { 'a.jpg': await jpeg(1), 'b.png': await png(2) };
  expect(await copies(withTakeouts(files), { quality: 'exact' })).toEqual(files);
});

test("the chosen pictures' own folders are refused, also where the item lists no pages", async ({
  engine,
  workspace,
}) => {
  const folder = await workspace.folder('Trip', { '1.jpg': jpeg(1) });
  const album = await engine.open([folder]);
  const job = new SaveJob(album, [0], () => {});
  Object.assign(album.item, { pages: [], isSelection: true });
  await expect(job.toFolder(folder)).rejects.toThrow('Trip');
  expect(readdirSync(folder)).toEqual(['1.jpg']);
});
