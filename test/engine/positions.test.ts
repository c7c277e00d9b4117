import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import exifr from 'exifr';
import * as fc from 'fast-check';
import { ALL_FORMATS, BufferSource, EncodedPacketSink, Input } from 'mediabunny';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { identify } from '../../src/main/imaging/decoders/identify.ts';
import { chunks } from '../../src/main/imaging/decoders/png-chunks.ts';
import { readEmbedded } from '../../src/main/imaging/metadata/embedded.ts';
import { blanked } from '../../src/main/imaging/positions/blanks.ts';
import { blanksIn } from '../../src/main/imaging/positions/find.ts';
import { zip } from '../support/files.ts';
import { film } from '../support/films.ts';
import { onePagePdf, stream } from '../support/pdf-files.ts';
import {
  be,
  box,
  heic,
  join,
  jp2Space,
  jp2With,
  jxl,
  jxlContainer,
  le,
  pngChunk,
  tiff,
  uuidBox,
  withExifPreview,
  withFirstChunks,
  withLastChunks,
} from '../support/picture-files.ts';
import { flat, jpeg, photoAt, png, withSegment } from '../support/pictures.ts';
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

const XMP_UUID = 'be7acfcb97a942e89c71999491e3afac';
const GPS = { GPSLatitude: '488583/10000 0/1 0/1', GPSLongitude: '22944/10000 0/1 0/1' };
const bySharp = (format) => () =>
  flat(1).withExif({ IFD3: GPS }).withXmp(XMP).withIccProfile('p3').toFormat(format).toBuffer();
const withXmp = async (xmp) =>
  withSegment(await jpeg(1), 0xe1, join('http://ns.adobe.com/xap/1.0/\0', xmp));
const pngWith =
  (...chunk) =>
  async () =>
    withLastChunks(await png(1), pngChunk(...chunk));

const streamUnit = (...parts) => join(be(4, join(...parts).length + 1), ...parts, [0x80]);
const camcorderFilm = (entries) => () =>
  film([1], {
    beforeFrame: streamUnit(
      [6, 5, 21 + entries.length],
      Buffer.from('17ee8c60f84d11d98cd60800200c9a66', 'hex'),
      'MDPM',
      [entries.length / 5],
      entries,
    ),
  });

async function cleaned(bytes) {
  const blanks = await blanksIn(bytes);
  expect(blanks.length).toBeGreaterThan(0);
  const result = blanked(bytes, blanks);
  expect([result.length, showsPosition(result)]).toEqual([bytes.length, false]);
  return result;
}

async function decoded(bytes) {
  const picture = await identify(bytes);
  const { icc, orientation } = picture.header;
  const pixels = await (await picture.decoder.decode(bytes, 1)).raw().toBuffer();
  const { gps } = (await readEmbedded(picture, bytes)).exif;
  return { look: { icc, orientation, pixels }, latitude: gps?.latitude };
}

describe('a picture loses its position, and keeps its look', () => {
  const hex = exifAt().toString('hex');
  test.each([
    ...['jpeg', 'png', 'webp', 'avif', 'tiff'].map((format) => [format, bySharp(format)]),
    ['a turned JPEG', () => placedJpeg(1)],
    ['big-endian EXIF', async () => withExif(await jpeg(1), exifAt('MM\0*'))],
    [
      'XMP in elements',
      () =>
        withXmp(
          xmpOf(
            '',
            '<exif:GPSLatitude>48,51.498N</exif:GPSLatitude><exif:GPSLongitude>2,17.664E</exif:GPSLongitude>',
          ),
        ),
    ],
    ['HEIC', () => heic({ exif: exifAt() })],
    ['JP2', () => jp2With(flat(1), jp2Space(16), uuidBox(XMP_UUID, XMP))],
    [
      'JPEG XL',
      async () => jxlContainer(box('Exif', be(4, 0), exifAt()), box('jxlc', await jxl())),
    ],
    [
      'JPEG XL with compressed XMP',
      async () =>
        jxlContainer(box('brob', 'xml ', brotliCompressSync(XMP)), box('jxlc', await jxl())),
    ],
    ['PNG with compressed XMP', pngWith('iTXt', 'XML:com.adobe.xmp\0\x01\0\0\0', deflateSync(XMP))],
    [
      "PNG with ImageMagick's EXIF",
      pngWith(
        'zTXt',
        'Raw profile type exif\0\0',
        deflateSync(`\nexif\n${hex.length / 2}\n${hex}\n`),
      ),
    ],
    [
      'GIF',
      async () => {
        const ramp = Array.from({ length: 256 }, (_, at) => 255 - at);
        const gif = await flat(1).gif().toBuffer();
        return join(gif.subarray(0, -1), '\x21\xff\x0bXMP DataXMP', XMP, [1], ramp, [0, 0x3b]);
      },
    ],
  ])('%s', async (_, make) => {
    const bytes = await make();
    const before = await decoded(bytes);
    expect(before.latitude).toBeCloseTo(48.8583);
    expect(await decoded(await cleaned(bytes))).toEqual({ look: before.look, latitude: undefined });
  });

  test('and the rest of its metadata', async () => {
    const bytes = await cleaned(withExif(await withXmp(XMP)));
    expect(await exifr.parse(bytes, { xmp: true })).toMatchObject({
      Make: 'Ferry',
      Headline: 'Kept',
    });
  });

  test("a PNG's checksums follow", async () => {
    const bytes = await cleaned(
      withFirstChunks(await bySharp('png')(), pngChunk('zTXt', 'a\0\0', deflateSync(XMP))),
    );
    const again = [...chunks(bytes)].map((chunk) => pngChunk(...chunk));
    expect(join(bytes.subarray(0, 8), ...again)).toEqual(bytes);
  });
});

describe('a position that lies deeper in a JPEG is found', () => {
  async function withExtendedXmp(packet, cut) {
    const part = (start, end?) =>
      join(
        'http://ns.adobe.com/xmp/extension/\0',
        'A'.repeat(32),
        be(4, packet.length, start),
        packet.slice(start, end),
      );
    return withSegment(withSegment(await jpeg(1), 0xe1, part(0, cut)), 0xe1, part(cut));
  }
  const placedFilm = () => film([1], { tags: { 'location.ISO6709': ISO_6709 } });

  test.each([
    ['in a second picture after it', async () => join(await jpeg(1), await placedJpeg(2))],
    ['in its preview', async () => withExifPreview(await jpeg(1), await placedJpeg(2))],
    ['in its film', async () => join(await jpeg(1), await placedFilm())],
    ['across two parts of extended XMP', () => withExtendedXmp(XMP, XMP.indexOf('titude'))],
    [
      'in its content credentials',
      async () => withSegment(await jpeg(1), 0xeb, join('\x70exif:GPSLatitude\x6a48,51.498N')),
    ],
  ])('%s', async (_, make) => {
    const bytes = await make();
    expect(showsPosition(bytes)).toBe(true);
    expect((await decoded(await cleaned(bytes))).look).toEqual((await decoded(bytes)).look);
  });

  test('in the unedited photo that extended XMP holds', async () => {
    const encoded = (await placedJpeg(2)).toString('base64');
    const bytes = await cleaned(await withExtendedXmp(xmpOf(`GImage:Data="${encoded}"`), 10));
    expect(bytes.includes(encoded.slice(0, 40))).toBe(false);
  });
});

test.each([
  ['an ORF', exifAt('IIRO')],
  ['a RAF', join('FUJIFILMCCD-RAW ', withExif(Buffer.of(0xff, 0xd8)))],
  [
    'a CR3',
    join(
      box('ftyp', 'crx \0\0\0\0crx '),
      box('moov', box('uuid', box('CMT4', 'II*\0', le(4, 8), gpsDirectory(8)))),
    ),
  ],
  [
    'a BigTIFF',
    join(
      ...['II+\0', le(2, 8, 0), le(4, 16, 0)],
      ...[le(4, 1, 0), le(2, 34853, 16), le(4, 1, 0, 52, 0, 0, 0)],
      ...[le(4, 1, 0), le(2, 2, 5), le(4, 1, 0, 488583, 10000, 0, 0)],
    ),
  ],
  ['a GeoTIFF', join('II*\0', le(4, 8), le(2, 1, 33922, 12), le(4, 1, 26, 0), '48.8583 ')],
  [
    'a PDF',
    onePagePdf({ objects: [stream('/Filter /DCTDecode', withExif(Buffer.of(0xff, 0xd8)))] }),
  ],
  ["a drone's subtitles", join('[latitude: 48.858300] [longitude: 2.294400] GPS(2.2944, 48.8583)')],
])('%s loses its position', async (_, bytes) => {
  expect(showsPosition(bytes)).toBe(true);
  await cleaned(bytes);
});

test('a Takeout sidecar is still JSON', async () => {
  expect(JSON.parse(await cleaned(join(TAKEOUT))).geoData).toEqual({ latitude: 0, longitude: 0 });
});

describe('a film loses its position, and keeps its frames', () => {
  const READINGS = join('GPS5', be(4, 488583, 22944));
  const indexed =
    (...boxes) =>
    async () =>
      withMovieBoxes(await film([1, 2]), ...boxes);
  /** The samples lie in a second `mdat`, after the index. */
  const withTrack = (handler, format, samples) => async () => {
    const trak = (offset) => {
      const tables = [
        box('stsd', be(4, 0, 1), box(format, Buffer.alloc(8))),
        box('stsc', be(4, 0, 1, 1, 2, 1)),
        box('stsz', be(4, 0, 0, 2, 2, samples.length)),
        box('stco', be(4, 0, 1, offset)),
      ];
      return box(
        'trak',
        box(
          'mdia',
          box('hdlr', be(4, 0, 0), handler, Buffer.alloc(13)),
          box('minf', box('stbl', ...tables)),
        ),
      );
    };
    const { length } = await indexed(trak(0))();
    return join(await indexed(trak(length + 8))(), box('mdat', '..', samples));
  };
  async function framesOf(bytes) {
    const input = new Input({ formats: ALL_FORMATS, source: new BufferSource(bytes) });
    const sink = new EncodedPacketSink(await input.getPrimaryVideoTrack());
    return (await Array.fromAsync(sink.packets())).map(({ data }) => Buffer.from(data));
  }

  test.each([
    ["Apple's", () => film([1, 2], { tags: { 'location.ISO6709': ISO_6709 }, indexFirst: true })],
    ["Android's", indexed(box('udta', box('\xa9xyz', be(2, 18, 0), ISO_6709)))],
    ["3GPP's", indexed(box('udta', box('loci', be(4, 0, 0, 22944, 488583))))],
    ["GoPro's", indexed(box('udta', box('GPMF', READINGS)))],
    ["Sony's", indexed(box('xml ', '<Item name="Latitude" value="48;51;29.88"/>'))],
    ['in XMP', async () => join(await film([1, 2]), uuidBox(XMP_UUID, XMP))],
    ["in GoPro's track", withTrack('meta', 'gpmd', READINGS)],
    ['in a track of an unknown kind', withTrack('meta', 'camm', le(4, 488583))],
    ['in subtitles', withTrack('sbtl', 'tx3g', join('$GPRMC,120000,A,4851.498,N'))],
    [
      'in a block among the frames',
      async () => join(await film([1, 2]), box('mdat', box('free', 'GPS ', le(4, 488583)))),
    ],
    [
      'in NMEA among the frames',
      async () => join(await film([1, 2]), box('mdat', '$GPRMC,120000,A,4851.498,N,00217.664,E')),
    ],
    ["Garmin's", indexed(uuidBox('9b630f8d637440ec8204bc5ff5091728', be(4, 22944, 488583)))],
    ["Auto-Vox's", async () => join(await film([1, 2]), 'gps0', le(4, 8), 'AITG', le(4, 488583))],
    [
      "Insta360's",
      async () =>
        join(await film([1, 2]), le(4, 488583, 44, 3), '8db42d694ccc418790edff439fe026bf'),
    ],
  ])('%s', async (_, make) => {
    const bytes = await make();
    expect(showsPosition(bytes)).toBe(true);
    expect(await framesOf(await cleaned(bytes))).toEqual(await framesOf(await film([1, 2])));
  });

  test.each([
    ['H.264', false, [6]],
    ['HEVC', true, [0x4e, 1]],
  ])("Tesla's messages in %s become empty ones", async (_, isHevc, header) => {
    // The 3 is an escape, which the message's length does not count.
    const reading = join('BBBi', le(4, 488583), [0, 3, 1], 'x'.repeat(12));
    const filmWith = (...message) =>
      film([1, 2], { isHevc, beforeFrame: streamUnit(header, [5], ...message) });
    expect(await framesOf(await cleaned(await filmWith([reading.length - 1], reading)))).toEqual(
      await framesOf(await filmWith([reading.length], ' '.repeat(reading.length))),
    );
  });

  test.each(['throughout', 'only late'])('a long film has readings %s', async (when) => {
    const reading = box('free', 'GPS ', le(4, 488583));
    const first = when === 'throughout' ? reading : '';
    const frames = box('mdat', first, Buffer.alloc(140 * 2 ** 20, 1), reading);
    await cleaned(join(await film([1]), frames));
  });

  test('plain subtitles stay', async () => {
    expect(await blanksIn(await withTrack('sbtl', 'tx3g', join('Good morning'))())).toEqual([]);
  });

  test("a WebM's tag and subtitle become empty elements", async () => {
    const element = (id, ...parts) => join(id, [0x80 + join(...parts).length], ...parts);
    const track = (number, type) =>
      element('\xae', element('\xd7', [number]), element('\x83', [type]));
    const block = (number, data) => element('\xa3', [0x80 + number, 0, 0, 0], data);
    const tag = (name, value) =>
      element('\x67\xc8', element('\x45\xa3', name), element('\x44\x87', value));
    const empty = ({ length }) =>
      Buffer.concat([join('\xec\x01', be(1, 0), be(6, length - 9))], length);
    const webm = (subtitle, place) =>
      join(
        element('\x1a\x45\xdf\xa3'),
        '\x18\x53\x80\x67\xff',
        element('\x16\x54\xae\x6b', track(1, 1), track(2, 17)),
        ...['\x1f\x43\xb6\x75\xff', block(1, 'a frame'), subtitle],
        element('\x12\x54\xc3\x67', element('\x73\x73', tag('TITLE', 'Kept'), place)),
      );
    const parts = [block(2, '48.8583 2.2944'), tag('LOCATION', '48.8583, 2.2944')];
    expect(await cleaned(webm(...parts))).toEqual(webm(...parts.map(empty)));
  });
});

test.each([
  ['a JPEG', () => jpeg(1)],
  [
    'a photo from a phone with no fix',
    async () => withExif(await jpeg(1), exifAt('II*\0', [0, 0])),
  ],
  [
    'XMP with no coordinates',
    () => withXmp(xmpOf('exif:GPSVersionID="2.2.0.0" exif:GPSLatitude="0,0.0N"')),
  ],
  ['a PNG with compressed text', pngWith('zTXt', 'Comment\0\0', deflateSync('Herons'))],
  ['a TIFF', () => tiff({ 271: 'Ferry' })],
  ['a TIFF whose pixels spell one', () => tiff({ 273: join(ISO_6709, 'MMOR') })],
  ['a PDF with a title in UTF-16', () => packedPdf('', Buffer.from('Gratitude', 'utf16le'))],
  ['a film', () => film([1], { tags: { make: 'Ferry' } })],
  ["a camcorder's film", camcorderFilm(join([0x18, 2, 0x20, 0x19, 6]))],
  ['a Takeout sidecar of zeros', () => join('{"geoData": {"latitude": 0.0, "longitude": 0.0}}')],
  ['a text', () => join('We reached latitude: 48, and the GPS failed.')],
  [
    'a PDF with compressed XMP',
    () => packedPdf('/Subtype /XML /Filter /FlateDecode', deflateSync(xmpOf(''))),
  ],
])('%s holds no position, and is left alone', async (_, make) => {
  expect(await blanksIn(await make())).toEqual([]);
});

function packedPdf(dictionary, bytes) {
  return onePagePdf({ objects: [stream(dictionary, bytes)] });
}

function ascii85(bytes) {
  const padded = join(bytes, Buffer.alloc(-bytes.length & 3));
  const words = Array.from({ length: padded.length / 4 }, (_, at) => padded.readUInt32BE(4 * at));
  return join(
    words.flatMap((word) =>
      [4, 3, 2, 1, 0].map((power) => 33 + (Math.floor(word / 85 ** power) % 85)),
    ),
    '~>',
  );
}

test('a photo that a PDF has wrapped is looked into', async () => {
  const wrapped = (photo) =>
    blanksIn(packedPdf('/Filter [/ASCII85Decode /DCTDecode]', ascii85(photo)));
  expect([await wrapped(await jpeg(1)), await wrapped(await placedJpeg(1))]).toEqual([[], null]);
});

test.each([
  ['an archive', () => zip({ 'a.jpg': placedJpeg(1) })],
  ['a compressed file', () => gzipSync(XMP)],
  ['a route', () => join('<?xml version="1.0"?><kml><coordinates>2.2944,48.8583</coordinates>')],
  ['XMP in UTF-16', () => withXmp(Buffer.from(XMP, 'utf16le'))],
  [
    'a PDF with compressed XMP',
    () => packedPdf('/Subtype /XML /Filter /FlateDecode', deflateSync(XMP)),
  ],
  [
    "a camcorder's film",
    camcorderFilm(
      join([0xb1], 'N...', [0xb2, 0, 48, 0, 1, 0xb3, 0, 51, 0, 1, 0xb4, 0, 30, 0, 1, 0xb5], 'E...'),
    ),
  ],
  ["a dashboard camera's cipher", async () => join(await film([1]), box('skip', 'LIGOGPSINFO'))],
  ['a film with no index', async () => (await film([1])).subarray(0, 2000)],
  [
    'EXIF in two segments',
    async () => withExif(withExif(await jpeg(1), exifAt().subarray(60)), exifAt().subarray(0, 60)),
  ],
])('%s cannot be cleaned with certainty', async (_, make) => {
  expect(await blanksIn(await make())).toBeNull();
});

test('a position on the seam between two pieces of a large file is found', async () => {
  const [start, seam] = [await jpeg(1), 4 * 2 ** 20];
  for (const before of [3, XMP.indexOf('titude'), XMP.indexOf('51.498')])
    await cleaned(
      join(start, Buffer.alloc(seam - start.length - before), before > 3 ? XMP : exifAt()),
    );
});

test('a file is blanked alike in any ranges, and damage to it is no error', async () => {
  const files = [
    await photoAt(1, 48.8583, 2.2944),
    await sharp(await bySharp('png')())
      .keepMetadata()
      .toBuffer(),
    await film([1], { tags: { 'location.ISO6709': ISO_6709 }, indexFirst: true }),
  ];
  const damage = fc.array(fc.tuple(fc.nat(1200), fc.nat(255)), { maxLength: 8 });
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...files),
      damage,
      fc.nat(1200),
      async (file, changes, cut) => {
        const bytes = Buffer.from(file);
        for (const [at, value] of changes) bytes[at] = value;
        const blanks = (await blanksIn(bytes)) ?? [];
        const halves = [
          blanked(bytes.subarray(0, cut), blanks),
          blanked(bytes.subarray(cut), blanks, cut),
        ];
        expect(join(...halves).equals(blanked(bytes, blanks))).toBe(true);
      },
    ),
  );
});
