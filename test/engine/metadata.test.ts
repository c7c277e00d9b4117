import { brotliCompressSync, deflateSync } from 'node:zlib';
import * as fc from 'fast-check';
import { describe, expect } from 'vitest';
import { findGifXmp } from '../../src/main/imaging/decoders/gif-xmp.ts';
import { readPngChunks } from '../../src/main/imaging/decoders/png-chunks.ts';
import { measure } from '../../src/main/imaging/measure.ts';
import { readXmp } from '../../src/main/imaging/metadata/xmp.ts';
import {
  be,
  box,
  heic,
  join,
  jp2Space,
  jp2With,
  jxl,
  jxlContainer,
  pngChunk,
  tiff,
  uuidBox,
  withLastChunks,
} from '../support/picture-files.ts';
import { damaged, test } from '../support/picture-test.ts';
import { flat, noise, png, withIptc } from '../support/pictures.ts';

const packet = (body, attributes = '') => `<x:xmpmeta xmlns:x="adobe:ns:meta/">
  <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
    <rdf:Description xmlns:d="http://purl.org/dc/elements/1.1/"
      xmlns:p="http://ns.adobe.com/photoshop/1.0/" xmlns:e="http://ns.adobe.com/exif/1.0/"
      ${attributes}>${body}</rdf:Description>
  </rdf:RDF></x:xmpmeta>`;
const keywords = (...words) =>
  `<d:subject><rdf:Bag>${words.map((word) => `<rdf:li>${word}</rdf:li>`).join('')}</rdf:Bag></d:subject>`;
const read = (body, attributes?) => readXmp(Buffer.from(packet(body, attributes)));

const XMP = packet(
  keywords('2019', 'boat'),
  'p:City="Oslo" e:DateTimeOriginal="2001-01-01T01:01:01"',
);
const EXIF = tiff({ 272: 'Example 5', 34665: { 36867: '2021:02:03 04:05:06' } });
const IPTC = join([0x1c, 2, 90], be(2, 6), Buffer.from('Malmö'), [0]);
const gifXmp = (text) =>
  join(
    '\x21\xff\x0bXMP DataXMP',
    text,
    [1],
    Array.from({ length: 256 }, (_, at) => 255 - at),
    [0],
  );
/** Longer than the first read of a file. */
const longPicture = () => noise(300, 60);

describe('XMP', () => {
  test('is read from attributes, elements and lists, under any prefix', async () => {
    const body = `${keywords('2019', 'A &amp; B')}<p:Headline><![CDATA[<b>]]></p:Headline>`;
    expect(await read(body, 'p:City="Lund" p:DateCreated="2019-06-30T23:30+02:00"')).toEqual({
      taken: '2019-06-30T23:30:00',
      utcOffset: 120,
      iptc: { subject: ['2019', 'A & B'], headline: ['<b>'], city: ['Lund'], cdate: ['20190630'] },
    });
  });

  test('gives the default language of a caption', async () => {
    const items =
      '<rdf:li xml:lang="sv">Hamn</rdf:li><rdf:li xml:lang="x-default">Harbour</rdf:li>';
    const { iptc } = await read(`<d:description><rdf:Alt>${items}</rdf:Alt></d:description>`);
    expect(iptc).toEqual({ caption: ['Harbour'] });
  });

  test('leaves out what describes something else, and dates that give no time', async () => {
    const nested = `<p:Other><rdf:Description p:City="Lund">${keywords('a')}</rdf:Description></p:Other>`;
    expect(await read(nested, 'e:DateTimeOriginal="2019"')).toEqual({ taken: null, iptc: {} });
  });

  test('may be UTF-16, padded or cut short', async () => {
    for (const bytes of [
      Buffer.from(`\ufeff${XMP}`, 'utf16le'),
      join(XMP, [0, 0]),
      join(XMP.slice(0, -30)),
    ]) {
      expect((await readXmp(bytes)).iptc).toEqual({ subject: ['2019', 'boat'], city: ['Oslo'] });
    }
  });

  test('reads a bare ampersand as itself', async () => {
    const { iptc } = await read(keywords('Salt & tar', '<![CDATA[R&D]]>', 'boat'));
    expect(iptc).toEqual({ subject: ['Salt & tar', 'R&D', 'boat'] });
  });

  test('does not expand entities that it declares', async () => {
    const xml = `<!DOCTYPE x [<!ENTITY word "expanded">]>${packet(keywords('&word;'))}`;
    expect((await readXmp(join(xml))).iptc).toEqual({ subject: ['&word;'] });
  });

  test('gives back any keywords as text', async () => {
    const word = fc
      .string({ unit: 'grapheme', minLength: 1 })
      .filter((text) => text === text.trim());
    const escape = (text) => text.replace(/[<>&]/g, (sign) => `&#${sign.charCodeAt(0)};`);
    await fc.assert(
      fc.asyncProperty(fc.array(word, { minLength: 1 }), async (words) => {
        expect((await read(keywords(...words.map(escape)))).iptc.subject).toEqual(words);
      }),
    );
  });

  test('gives only text, whatever is changed in it', async () => {
    await fc.assert(
      fc.asyncProperty(damaged(join(XMP)), async (bytes) => {
        const values = Object.values((await readXmp(bytes)).iptc).flat();
        expect(values.filter((value) => typeof value !== 'string' || !value)).toEqual([]);
      }),
    );
  });
});

test.for([
  ...['jpeg', 'png', 'webp', 'avif', 'tiff'].map((format) => [
    format,
    () => flat(1).withXmp(XMP).toFormat(format).toBuffer(),
  ]),
  ['gif', async () => join((await flat(1).gif().toBuffer()).subarray(0, -1), gifXmp(XMP), ';')],
  ['JPEG XL', async () => jxlContainer(box('xml ', XMP), box('jxlc', await jxl()))],
  ['camera RAW', async () => join(tiff({ 700: XMP, 50706: 1 }), await flat(1).jpeg().toBuffer())],
])('XMP stands in for IPTC and the date in %s', async ([, make], { sourceOf }) => {
  expect(await measure({ source: await sourceOf(make()) })).toMatchObject({
    taken: '2001-01-01T01:01:01',
    iptc: { subject: ['2019', 'boat'], city: ['Oslo'] },
  });
});

test.for([
  [
    'JPEG',
    async () => {
      const image = flat(1)
        .withXmp(XMP)
        .withExif({ IFD2: { DateTimeOriginal: '2021:02:03 04:05:06' } });
      return withIptc(await image.jpeg().toBuffer(), [[90, 'Malmö']]);
    },
  ],
  [
    'TIFF',
    () =>
      tiff({
        256: 1,
        257: 1,
        258: 8,
        262: 1,
        273: join([9]),
        279: 1,
        700: XMP,
        33723: IPTC.toString('latin1'),
        34665: { 36867: '2021:02:03 04:05:06' },
      }),
  ],
  [
    'PNG, after the pixels',
    async () =>
      withLastChunks(
        await longPicture().png().toBuffer(),
        pngChunk('eXIf', EXIF),
        pngChunk('iTXt', 'XML:com.adobe.xmp\0\x01\0\0\0', deflateSync(XMP)),
        pngChunk(
          'zTXt',
          'Raw profile type iptc\0\0',
          deflateSync(`\niptc\n  12\n${IPTC.toString('hex')}\n`),
        ),
      ),
  ],
  [
    'JP2, after the pixels',
    () =>
      jp2With(
        longPicture(),
        jp2Space(16),
        box('uuid', 'JpgTiffExif->JP2', EXIF),
        uuidBox('be7acfcb97a942e89c71999491e3afac', XMP),
        uuidBox('33c7a4d2b81d4723a0baf1a3e097ad38', IPTC),
      ),
  ],
])('EXIF and IPTC come before XMP in %s', async ([, make], { sourceOf }) => {
  expect(await measure({ source: await sourceOf(make()) })).toMatchObject({
    taken: '2021-02-03T04:05:06',
    iptc: { subject: ['2019', 'boat'], city: ['Malmö'] },
  });
});

test.for([
  ['HEIC', () => heic({ exif: EXIF })],
  [
    'JPEG XL',
    async () => jxlContainer(box('jxlc', await jxl()), box('Exif', be(4, 2), '..', EXIF)),
  ],
  [
    'a packed JPEG XL box',
    async () =>
      jxlContainer(
        box('brob', 'Exif', brotliCompressSync(join(be(4, 0), EXIF))),
        box('jxlc', await jxl()),
      ),
  ],
])('EXIF is read from %s', async ([, make], { sourceOf }) => {
  expect(await measure({ source: await sourceOf(make()) })).toMatchObject({
    taken: '2021-02-03T04:05:06',
    exif: { ifd0: { Model: 'Example 5' } },
  });
});

test("a PNG's chunks and a GIF's extension give back any packet, and survive damage", async () => {
  const plain = await png(1);
  const withXmp = (text) =>
    withLastChunks(plain, pngChunk('zTXt', 'XML:com.adobe.xmp\0\0', deflateSync(text)));
  await fc.assert(
    fc.property(fc.string(), (text) => {
      expect(String(readPngChunks(withXmp(text)).xmp)).toBe(text);
      expect(String(findGifXmp(join('GIF89a', gifXmp(text))))).toBe(text);
    }),
  );
  await fc.assert(
    fc.property(damaged(withXmp(XMP)), (bytes) => {
      expect(readPngChunks(bytes).isAnimated).toBe(false);
    }),
  );
});
