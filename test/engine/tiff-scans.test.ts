/** What office scanners and fax programs write. */
import sharp from 'sharp';
import { expect } from 'vitest';
import { describeTiff } from '../../src/main/imaging/documents/tiff.ts';
import { measure } from '../../src/main/imaging/measure.ts';
import { join } from '../support/picture-files.ts';
import { asPng, cornersOf, expectDamageSurvived, test } from '../support/picture-test.ts';
import { pixelOf, quarters } from '../support/pictures.ts';
import { tiffOfPages } from '../support/tiff-pages.ts';

const [WIDTH, HEIGHT, STRIP_ROWS] = [60, 64, 16];

/** With the standard Huffman tables, so that every strip has the same ones. */
async function jpegOfRows(top, height) {
  const picture = await (await quarters(WIDTH, HEIGHT)).png().toBuffer();
  const file = await sharp(picture)
    .extract({ left: 0, top, width: WIDTH, height })
    .jpeg({ quality: 95, optimiseCoding: false })
    .toBuffer();
  const segments = [];
  let at = 2;
  while (segments.at(-1)?.[1] !== 0xda) {
    segments.push(file.subarray(at, (at += 2 + file.readUInt16BE(at + 2))));
  }
  const tables = (code) => segments.filter((one) => one[1] === code).map((one) => one.subarray(5));
  return { file, segments, tables, data: file.subarray(at, -2) };
}

async function oldJpegPages() {
  const whole = await jpegOfRows(0, HEIGHT);
  const strips = await Promise.all([0, 16, 32, 48].map((top) => jpegOfRows(top, STRIP_ROWS)));
  const page = (blocks, tags) => ({
    ...{ 256: WIDTH, 257: HEIGHT, 258: [8, 8, 8], 259: 6, 262: 6, 277: 3 },
    ...{ 273: blocks, 278: HEIGHT / blocks.length, 279: blocks.map(({ length }) => length) },
    ...tags,
  });
  const [[luma, chroma], [lumaDc, lumaAc, chromaDc, chromaAc]] = [0xdb, 0xc4].map(whole.tables);
  const fields = {
    519: [luma, chroma, chroma],
    520: [lumaDc, chromaDc, chromaDc],
    521: [lumaAc, chromaAc, chromaAc],
  };
  const stream = (segments) => {
    const bytes = join([0xff, 0xd8], ...segments);
    return { 513: bytes, 514: bytes.length };
  };
  const parts = strips.map(({ data }) => data);
  return {
    'a whole JPEG in its strip': page([whole.file]),
    'its header in a stream': page([whole.data], stream(whole.segments)),
    "its scan's header in the strip": page(
      [join(whole.segments.at(-1), whole.data)],
      stream(whole.segments.slice(0, -1)),
    ),
    'its tables in fields': page([whole.data], fields),
    'several strips': page(parts, fields),
    'several strips after a stream': page(parts, stream(whole.segments)),
  };
}

const PAGES = await oldJpegPages();

test.for(Object.keys(PAGES))('old-style JPEG is shown with %s', async (name, { sourceOf }) => {
  const source = await sourceOf(tiffOfPages([PAGES[name]]));
  expect(await measure({ source })).toMatchObject({ width: WIDTH, height: HEIGHT });
  expect(await cornersOf(await asPng(source))).toEqual([1, 2, 3, 4]);
});

test('damaged old-style JPEG is shown or refused with a cause', async ({ sourceOf }) => {
  await expectDamageSurvived(tiffOfPages([PAGES['several strips']]), sourceOf);
});

test.for([
  [98, 16, 17],
  [196, 16, 8],
  [391, 31, 8],
])(
  'a fax of 204 by %i dots an inch keeps its shape',
  async ([lines, width, height], { sourceOf }) => {
    // Eight white pixels then eight black, in the run codes of ITU-T T.4.
    const rows = join(...Array(8).fill([0b10011000, 0b10100000]));
    const page = { 256: 16, 257: 8, 259: 2, 262: 0, 273: rows, 279: rows.length };
    const source = await sourceOf(
      tiffOfPages([{ ...page, 282: { per: 204 }, 283: { per: lines } }]),
    );
    const picture = await asPng(source);
    expect(await sharp(picture).metadata()).toMatchObject({ width, height });
    expect((await describeTiff(source)).pages[0].size).toEqual({ width, height });
    expect([await pixelOf(picture, 0.2, 0.9), await pixelOf(picture, 0.8, 0.9)]).toEqual([
      [255, 255, 255],
      [0, 0, 0],
    ]);
  },
);
