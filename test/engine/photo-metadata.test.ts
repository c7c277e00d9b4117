import { describe, expect } from 'vitest';
import { readOnlyHandlers } from '../../src/main/engine/handlers/pages.ts';
import { measure } from '../../src/main/imaging/measure.ts';
import { exifCaption } from '../../src/main/imaging/metadata/captions.ts';
import { takenFromName } from '../../src/main/imaging/metadata/dates.ts';
import { readExif, takenAt } from '../../src/main/imaging/metadata/exif.ts';
import { mergeMetadata } from '../../src/main/imaging/metadata/merge.ts';
import { readXmp } from '../../src/main/imaging/metadata/xmp.ts';
import { parseQuery } from '../../src/shared/text/search.ts';
import { be, join, tiff } from '../support/picture-files.ts';
import { test } from '../support/picture-test.ts';
import { flat, jpeg, withIptc, withSegment } from '../support/pictures.ts';
import { tiffOfPages } from '../support/tiff-pages.ts';

const [DESCRIPTION, EXIF, COMMENT, XP_TITLE, XP_COMMENT, XP_KEYWORDS] = [
  270, 34665, 37510, 40091, 40092, 40094,
];
const TAKEN = '2019-06-30T23:30:00';

const utf16 = (text) => Buffer.from(text, 'utf16le');
const windows = (text) => utf16(`${text}\0`).toString('latin1');
const withExif = async (tags) => withSegment(await jpeg(1), 0xe1, join('Exif\0\0', tiff(tags)));
const xmp = (attributes, keywords = []) =>
  `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><rdf:Description
    xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:exif="http://ns.adobe.com/exif/1.0/" ${attributes}>
    <dc:subject><rdf:Bag>${keywords.map((word) => `<rdf:li>${word}</rdf:li>`).join('')}</rdf:Bag></dc:subject>
  </rdf:Description></rdf:RDF>`;

describe('a caption in EXIF', () => {
  const captionOf = async (tags, signature?) => exifCaption(await readExif(tiff(tags, signature)));
  const comment = (...parts) => ({ [EXIF]: { [COMMENT]: join(...parts).toString('latin1') } });

  test.for(['Café au lait', 'Цапля у плотины', '川のさぎ', '北京的秋天', '한강의 밤'])(
    '"%s" is read in any encoding and byte order',
    async (text) => {
      const utf8 = Buffer.from(text);
      for (const signature of ['II*\0', 'MM\0*']) {
        for (const tags of [
          { [DESCRIPTION]: utf8.toString('latin1') },
          comment('ASCII\0\0\0', utf8, '   '),
          comment(Buffer.alloc(8), utf8),
          comment(utf8),
          comment('UNICODE\0', utf16(text)),
          comment('UNICODE\0', utf16(text).swap16()),
          comment('UNICODE\0', utf16(`\ufeff${text}`).swap16()),
          { [XP_COMMENT]: windows(text) },
          { [XP_TITLE]: windows(text) },
        ])
          expect(await captionOf(tags, signature)).toBe(text);
      }
    },
  );

  test('may be Windows-1252 or JIS, but is never binary', async () => {
    expect(await captionOf({ [DESCRIPTION]: 'Malm\xf6' })).toBe('Malmö');
    expect(await captionOf(comment('JIS\0\0\0\0\0', '\x1b$B$5$.\x1b(B'))).toBe('さぎ');
    expect(await captionOf(comment('ASCII\0\0\0', [1, 2, 65, 200]))).toBeUndefined();
  });

  test.for([
    ...['OLYMPUS DIGITAL CAMERA', 'SONY DSC', 'KONICA MINOLTA DIGITAL CAMERA', 'Exif_JPEG_420'],
    ...['<Samsung i7>', 'DCIM\\100MEDIA\\DJI_0001.JPG', 'default', 'sdr', 'oplus_1024', '0000'],
    ...['Created with GIMP', 'Example 5', 'Acme  Example 5', 'IMG_1.JPG', '{"mode":1}'],
    ...['SAMSUNG', 'ImageJ=1.53t\nunit=um'],
    'filter: 0; jpegRotation: 90; touch: 1; module: photo;',
  ])('is not "%s", which gives way to the next tag', (ImageDescription) => {
    const ifd0 = { Make: 'Acme', Model: 'Example 5', ImageDescription, XPTitle: 'Heron' };
    expect(exifCaption({ ifd0 })).toBe('Heron');
  });

  test.for([
    'My first digital camera',
    'Olympus from the sea',
    'Left: Ann; right: Bo',
    '1975',
    '🎉',
  ])('may be "%s"', (ImageDescription) =>
    expect(exifCaption({ ifd0: { ImageDescription } })).toBe(ImageDescription),
  );

  test('comes after IPTC and sidecars, and can be searched on the shelf', async ({
    workspace,
    openEngine,
  }) => {
    const described = () => withExif({ [DESCRIPTION]: 'Heron' });
    const folder = await workspace.folder('Trip', {
      '1.jpg': withIptc(await described(), [[120, 'own']]),
      '2.jpg': described(),
      '2.jpg.json': '{"description": "sidecar"}',
      '3.jpg': withIptc(await described(), [[120, 'SONY DSC']]),
    });
    const library = openEngine();
    const loaded = await library.open([folder], { viewing: true });
    await library.services.shelf.scan();
    const details = await Promise.all([0, 1, 2].map((index) => loaded.details(index)));
    expect(details.map(({ iptc }) => iptc.caption)).toEqual([['own'], ['sidecar'], ['Heron']]);
    loaded.index.flush();
    await library.services.shelf.scan();
    const { found } = library.services.shelf.matching(parseQuery('heron'), 0, 9);
    expect(found).toMatchObject([{ first: [{ index: 2 }] }]);
  });
});

test("a sidecar's keywords follow the picture's, and its place fills a gap", async ({
  workspace,
  openEngine,
}) => {
  const folder = await workspace.folder('Trip', {
    'a.jpg': withExif({ [XP_KEYWORDS]: windows('lake; Dusk'), 34853: { 1: 'N' } }),
    'a.xmp': xmp('exif:GPSLatitude="48,30N" exif:GPSLongitude="2,15W"', ['dusk', 'canoe']),
    'a.jpg.json': '{"people": [{"name": "Ann"}], "geoData": {"latitude": 1, "longitude": 1}}',
  });
  expect(await (await openEngine().open([folder])).details(0)).toMatchObject({
    iptc: { subject: ['lake', 'Dusk', 'canoe', 'Ann'] },
    exif: { gps: { latitude: 48.5, longitude: -2.25 } },
  });
});

test.for([
  ['33,30.0000S', -33.5],
  ['33,15,36N', 33.26],
  ['-33.5', -33.5],
  ['33.5 S', -33.5],
  ['33/1 3000/100 0/1', 33.5],
  ['91,0N', undefined],
  ['unknown', undefined],
])('an XMP latitude of %s is %s', async ([latitude, expected], { sourceOf }) => {
  const packet = xmp(`exif:GPSLatitude="${latitude}" exif:GPSLongitude="2,15E"`);
  expect((await readXmp(join(packet))).position?.latitude).toBe(expected);
  const source = await sourceOf(flat(1).withXmp(packet).jpeg().toBuffer());
  expect((await measure({ source })).exif.gps?.latitude).toBe(expected);
});

test('IPTC is read from a big-endian TIFF that declares it as numbers', async ({ sourceOf }) => {
  const iptc = join([0x1c, 2, 90], be(2, 4), 'Lund', [0, 0, 0]);
  const numbers = [0, 4, 8].map((at) => iptc.readUInt32BE(at));
  const page = { 256: 1, 257: 1, 258: 8, 262: 1, 273: [join([9])], 279: 1, 33723: numbers };
  const source = await sourceOf(tiffOfPages([page], true));
  expect((await measure({ source })).iptc).toEqual({ city: ['Lund'] });
});

describe('the date', () => {
  const CLOCK = '2019:06:30 23:30:00';

  test.for([
    [{ DateTimeOriginal: CLOCK, CreateDate: '2020:01:01 00:00:00' }, { taken: TAKEN }],
    [{ DateTimeOriginal: '0000:00:00 00:00:00', CreateDate: CLOCK }, { taken: TAKEN }],
    [{ DateTimeOriginal: '2019:02:31 10:00:00', ModifyDate: CLOCK }, { taken: null }],
    [{ DateTimeOriginal: '2019:06:30 24:15:00' }, { taken: '2019-06-30T00:15:00' }],
    [
      { DateTimeOriginal: CLOCK, OffsetTimeOriginal: '-03:30' },
      { taken: TAKEN, utcOffset: -210 },
    ],
    [
      { CreateDate: CLOCK, OffsetTimeDigitized: '+09:00' },
      { taken: TAKEN, utcOffset: 540 },
    ],
    [{ DateTimeOriginal: CLOCK, OffsetTimeOriginal: '   :  ' }, { taken: TAKEN }],
    [
      { CreateDate: CLOCK, ModifyDate: CLOCK, OffsetTime: '+01:00' },
      { taken: TAKEN, utcOffset: 60 },
    ],
    [
      { CreateDate: CLOCK, ModifyDate: '2020:01:01 00:00:00', OffsetTime: '+01:00' },
      { taken: TAKEN },
    ],
  ])('of %j is %j', ([exif, expected]) => expect(takenAt({ exif })).toEqual(expected));

  test.for([
    ...['IMG_20190630_233000.jpg', '20190630_233000(1).jpg', 'IMG20190630233000.jpg'],
    ...['PXL_20190630_233000123.MP.jpg', '2019-06-30 23.30.00.jpg', '20190630T233000.png'],
    ...['photo_2019-06-30_23-30-00.jpg', 'signal-2019-06-30-233000.jpg', '2019-06-30 23.30.jpg'],
    ...['Screenshot_2019-06-30-23-30-00-123_app.png', 'WP_20190630_23_30_00_Pro.jpg'],
    ...[
      'Screenshot 2019-06-30 at 11.30.00\u202fPM.png',
      'Bildschirmfoto 2019-06-30 um 23.30.00.png',
    ],
    ...['Captura 2019-06-30 a la(s) 11.30.00 p. m..png', 'vlcsnap-2019-06-30-23h30m00s123.png'],
    ...['스크린샷 2019-06-30 오후 11.30.00.png', '截屏2019-06-30 下午11.30.00.png'],
    ...[
      '2019年6月30日23時30分00秒.jpg',
      '2019_0630_233000_001.jpg',
      'Photo 2019-06-30, 11 30 00 PM.jpg',
    ],
    ...['1561937400000.jpg', 'FB_IMG_1561937400999.jpg', 'mmexport1561937400000 (1).jpg'],
  ])('is read from the name %s', (name) => expect(takenFromName(name).taken).toBe(TAKEN));

  test.for([
    ...['IMG_1234.jpg', 'IMG_20190231_120000.jpg', 'IMG_20190630_256000.jpg', '2019-06-30.jpg'],
    ...['IMG-20190630-WA0001.jpg', 'scan_2019-06-30_0001.jpg', '9780141036144.jpg'],
    ...['received_1561937400000.jpg', '4471_1561937400000_n.jpg', '1561937400000_99182_o.jpg'],
    ...['1561937400_o.jpg', '1561937400000123.jpg', 'IMG_2961937400000.jpg'],
    ...['10120190630233000_n.jpg', '2019063023300012.jpg', '30-06-2019 23.30.00.jpg'],
    ...['20190630_233000/a.jpg', '20990630_233000.jpg', '2019-06-30 roll 101112.jpg'],
  ])('is not read from the name %s', (name) => expect(takenFromName(name).taken).toBeNull());

  test.for([
    ['21:30:00', 120],
    ['21:29:10', 120],
    ['17:45:00', 345],
    ['21:15:00', undefined],
    ['21:20:00', undefined],
    ['03:30:00', undefined],
  ])('has, where GPS or Takeout says %s UTC, the offset %s', ([time, utcOffset]) => {
    const own = { taken: TAKEN, exif: {}, iptc: {} };
    const gps = { GPSDateStamp: '2019:06:30', GPSTimeStamp: time.split(':').map(Number) };
    const takeout = { taken: `2019-06-30T${time}`, utcOffset: 0, iptc: {} };
    expect(mergeMetadata(own, [takeout], '')).toEqual({ ...own, utcOffset });
    expect(mergeMetadata({ ...own, exif: { gps } }, [], '').utcOffset).toBe(utcOffset);
  });

  test('comes from EXIF, XMP, Takeout and then the name, and keeps its zone in the index', async ({
    workspace,
    openEngine,
  }) => {
    const zoned = xmp('exif:DateTimeOriginal="2002-02-02T02:02:02+05:30"');
    const takeout = '{"photoTakenTime": {"timestamp": "1561937400"}}';
    const name = (number, ending = '') => `${number}_20040404_040404.jpg${ending}`;
    const folder = await workspace.folder('Trip', [
      [name(1), withExif({ [EXIF]: { 36867: '2001:01:01 01:01:01', 36881: '+02:00' } })],
      ...[2, 3, 4].map((number) => [name(number), jpeg(1)]),
      ...[1, 2].map((number) => [name(number, '.xmp'), zoned]),
      ...[1, 2, 3].map((number) => [name(number, '.json'), takeout]),
    ]);
    for (const run of ['first', 'later']) {
      const library = openEngine();
      const loaded = await library.open([folder]);
      const handlers = readOnlyHandlers((_, index) => ({ loaded, index }));
      const facts = await handlers['pages.facts']({ item: loaded.id, indexes: [0, 1, 2, 3] });
      expect(
        facts.map(({ taken, utcOffset }) => [taken, utcOffset]),
        run,
      ).toEqual([
        ['2001-01-01T01:01:01', 120],
        ['2002-02-02T02:02:02', 330],
        [TAKEN, 0],
        ['2004-04-04T04:04:04', undefined],
      ]);
      loaded.index.flush();
    }
  });
});
