/**
 * Every kind of picture, each as a file that should look like the chart. A row that is added here is
 * compared by every path to the screen.
 */
import { readFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import sharp from 'sharp';
import {
  CHART,
  chart,
  chartAt,
  cutOut,
  fromLight,
  grey,
  iccProfile,
  inSpace,
  opaque,
  pq,
  toLight,
  translucent,
  withGamma,
} from './chart.ts';
import { patched } from './files.ts';
import { onePagePdf, stream } from './pdf-files.ts';
import {
  be,
  bmp,
  box,
  heic,
  join,
  jp2With,
  jxl,
  le,
  nclx,
  pngChunk,
  tiff,
  withColour,
  withFirstChunks,
  withLastChunks,
} from './picture-files.ts';
import { toJp2, withSegment } from './pictures.ts';
import { PACKERS, tiffOfPages } from './tiff-pages.ts';
import { runTool } from './tools.ts';

/** `shows` gives what becomes of each of the chart's colours. It is null where that is not known. */
const row = (name, make, shows = opaque, size = CHART) => ({ name, make, shows, size });
const oriented = (orientations, name, make, shows?) =>
  orientations.map((orientation) =>
    row(name.replace('.', ` of orientation ${orientation}.`), () => make(orientation), shows),
  );
const EVERY_WAY = [2, 3, 4, 5, 6, 7, 8];
/** A turn, and a turn with a mirroring. */
const TWO_WAYS = [6, 7];

const [BT709, BT2020, P3] = [1, 9, 12];
const [GAMMA_22, LINEAR, SRGB, PQ, HLG] = [4, 8, 13, 16, 18];
// prettier-ignore
const ADOBE_RGB = iccProfile(2.2, [[0.6097, 0.3111, 0.0195], [0.2053, 0.6257, 0.0609], [0.1492, 0.0632, 0.7446]]);
const inAdobeRgb = inSpace('adobe', withGamma(2.2));
const GREY_PROFILE = iccProfile(1.5);
const inGreyProfile = (colour) => grey(colour).map(toLight).map(withGamma(1.5));
const greyAlpha = (colour) => [...grey(colour), colour[3]];
/** At half of reference white, below which tone mapping changes nothing. */
const inPq = inSpace('bt2020', (light) => 255 * pq((light * 203) / 2));
const halfLit = (colour) => opaque(colour).map((value) => fromLight(toLight(value) / 2));

const ENCODINGS = {
  jpeg: { quality: 95 },
  png: { compressionLevel: 1 },
  webp: { quality: 95, effort: 0 },
  avif: { quality: 90, effort: 0 },
  tiff: { compression: 'lzw' },
  gif: { effort: 1, dither: 0 },
};

/** `profile` names one of sharp's, to which it converts. */
function file(format, { profile, options, ...kind } = {}) {
  const image = chart(kind);
  if (kind.orientation) image.withMetadata({ orientation: kind.orientation });
  if (profile === 'cmyk') image.toColourspace('cmyk');
  if (profile) image.withIccProfile(profile);
  return image.toFormat(format, { ...ENCODINGS[format], ...options }).toBuffer();
}

/** Two frames that differ in too little to see. */
async function animated(format) {
  const first = await chart().raw().toBuffer();
  const second = Buffer.from(first).fill(255, 0, 24);
  const raw = { ...CHART, height: 2 * CHART.height, pageHeight: CHART.height, channels: 3 };
  const options = { ...ENCODINGS[format], delay: [5000, 5000] };
  return sharp(join(first, second), { raw }).toFormat(format, options).toBuffer();
}

/** Stored for an orientation, but without the EXIF that says so. */
const sideways = (format, orientation, samples?) =>
  chart({ orientation, samples }).toFormat(format, ENCODINGS[format]).toBuffer();
const withExif = (jpeg, exif) => withSegment(jpeg, 0xe1, join('Exif\0\0', exif));
const withProfile = (jpeg, icc) => withSegment(jpeg, 0xe2, join('ICC_PROFILE\0\x01\x01', icc));
const padded = (jpeg) => withSegment(jpeg, 0xed, Buffer.alloc(65_000));
const cutShort = (bytes) => bytes.subarray(0, bytes.length * 0.85);
const exifOf = (orientation) => tiff({ 274: orientation });

const JPEG = [
  row('plain.jpg', () => file('jpeg')),
  ...oriented([1, ...EVERY_WAY], 'photo.jpg', (orientation) => file('jpeg', { orientation })),
  row('big-endian EXIF.jpg', async () =>
    withExif(await sideways('jpeg', 8), tiff({ 274: 8 }, 'MM\0*')),
  ),
  row('EXIF after other segments.jpg', async () =>
    padded(padded(withExif(await sideways('jpeg', 6), exifOf(6)))),
  ),
  row('two EXIF segments.jpg', async () =>
    withExif(withExif(await sideways('jpeg', 6), exifOf(3)), exifOf(6)),
  ),
  row(
    'orientation as a long.jpg',
    async () =>
      withExif(
        await sideways('jpeg', 6),
        join('II*\0', le(4, 8), le(2, 1, 274, 4), le(4, 1, 6, 0)),
      ),
    null,
  ),
  row('progressive.jpg', () => file('jpeg', { orientation: 6, options: { progressive: true } })),
  row('grey.jpg', () => file('jpeg', { samples: grey }), grey),
  row(
    'grey profile.jpg',
    async () => withProfile(await file('jpeg', { samples: inGreyProfile }), GREY_PROFILE),
    grey,
  ),
  row(
    'grey with an RGB profile.jpg',
    async () => withProfile(await file('jpeg', { samples: grey }), ADOBE_RGB),
    null,
  ),
  row('RGB with a grey profile.jpg', async () => withProfile(await file('jpeg'), GREY_PROFILE)),
  row('CMYK.jpg', () => file('jpeg', { profile: 'cmyk' }), null),
  row('P3.jpg', () => file('jpeg', { profile: 'p3' })),
  row('P3 on its side.jpg', () => file('jpeg', { profile: 'p3', orientation: 6 })),
  row('Adobe RGB.jpg', async () =>
    withProfile(await file('jpeg', { samples: inAdobeRgb }), ADOBE_RGB),
  ),
  row('no end marker.jpg', async () => (await file('jpeg', { orientation: 6 })).subarray(0, -2)),
  row('truncated.jpg', async () => cutShort(await file('jpeg')), null),
];

const png = async (kind, ...chunks) => withFirstChunks(await file('png', kind), ...chunks);
const iccp = (icc) => pngChunk('iCCP', 'profile\0\0', deflateSync(icc));
const gama = (gamma) => pngChunk('gAMA', be(4, Math.round(1e5 / gamma)));
const chrm = (...green) =>
  pngChunk('cHRM', be(4, 31270, 32900, 64000, 33000, ...green, 15000, 6000));
const cicp = (primaries, transfer) => pngChunk('cICP', [primaries, transfer, 0, 1]);

const PNG = [
  row('plain.png', () => file('png')),
  ...oriented(EVERY_WAY, 'photo.png', (orientation) => file('png', { orientation })),
  row('EXIF after the pixels.png', async () =>
    withLastChunks(await file('png'), pngChunk('eXIf', exifOf(6))),
  ),
  row('truncated.png', async () => cutShort(await file('png')), null),
  row('animated.png', () =>
    png(
      {},
      pngChunk('acTL', be(4, 1, 0)),
      pngChunk('fcTL', be(4, 0, CHART.width, CHART.height, 0, 0), be(2, 1, 1, 0)),
    ),
  ),
  row('interlaced.png', () => file('png', { options: { progressive: true } })),
  row('16 bits.png', () => file('png', { bits: 16 })),
  row('P3.png', () => file('png', { profile: 'p3' })),
  row('16 bits in Adobe RGB.png', () => png({ bits: 16, samples: inAdobeRgb }, iccp(ADOBE_RGB))),
  row('grey profile.png', () => png({ samples: inGreyProfile }, iccp(GREY_PROFILE)), grey),
  row(
    '16 bits in a grey profile.png',
    () => png({ bits: 16, samples: inGreyProfile }, iccp(GREY_PROFILE)),
    grey,
  ),
  row('gamma 1.png', () => png({ bits: 16, samples: inSpace('srgb', withGamma(1)) }, gama(1))),
  row('grey of gamma 1.5.png', () => png({ samples: inGreyProfile }, gama(1.5)), grey),
  row("sRGB's gamma.png", () => png({}, gama(2.2))),
  row("sRGB's gamma and primaries.png", () => png({}, gama(2.2), chrm(30000, 60000))),
  row("Adobe RGB's primaries.png", () =>
    png({ samples: inAdobeRgb }, gama(2.2), chrm(21000, 71000)),
  ),
  row('a gamma that sRGB overrides.png', () => png({}, pngChunk('sRGB', [0]), gama(1))),
  row('P3 by its code.png', () => png({ samples: inSpace('p3') }, cicp(P3, SRGB))),
  row('PQ.png', () => png({ bits: 16, samples: inPq }, cicp(BT2020, PQ)), halfLit),
  row('alpha.png', () => file('png', { samples: translucent }), translucent),
  row('alpha in P3.png', () => file('png', { samples: translucent, profile: 'p3' }), translucent),
  row('grey and alpha.png', () => file('png', { samples: greyAlpha }), greyAlpha),
  row(
    'palette.png',
    () => file('png', { samples: cutOut, options: { palette: true, effort: 1 } }),
    cutOut,
  ),
  row(
    'a transparent colour.png',
    () => png({ samples: (colour) => opaque(cutOut(colour)) }, pngChunk('tRNS', be(2, 0, 0, 0))),
    cutOut,
  ),
];

const GIF_AND_WEBP = [
  row('transparent.gif', () => file('gif', { samples: cutOut }), cutOut),
  row('truncated.gif', async () => cutShort(await file('gif')), null),
  row('truncated.webp', async () => (await file('webp')).subarray(0, -40), null),
  row('animated.gif', () => animated('gif')),
  row('plain.webp', () => file('webp')),
  ...oriented(TWO_WAYS, 'photo.webp', (orientation) => file('webp', { orientation })),
  row(
    'alpha.webp',
    () => file('webp', { samples: translucent, options: { lossless: true } }),
    translucent,
  ),
  row('P3.webp', () => file('webp', { profile: 'p3' })),
  row('animated.webp', () => animated('webp')),
];

const avif = async (samples, primaries, transfer) =>
  withColour(
    await file('avif', { samples, bits: 16, options: { bitdepth: 10 } }),
    nclx(primaries, transfer),
  );
// No package encodes HEVC, so these are of four quarters and not of the chart.
const heicRow = (name, ...properties) => row(name, () => heic({ properties }), null);

const HEIF = [
  row('plain.avif', () => file('avif')),
  ...oriented(TWO_WAYS, 'photo.avif', (orientation) => file('avif', { orientation })),
  row('alpha.avif', () => file('avif', { samples: translucent }), translucent),
  row('P3.avif', () => file('avif', { profile: 'p3' })),
  row('10 bits in Adobe RGB.avif', async () =>
    withColour(
      await file('avif', { samples: inAdobeRgb, bits: 16, options: { bitdepth: 10 } }),
      join('prof', ADOBE_RGB),
    ),
  ),
  row('P3 by its code.avif', () => avif(inSpace('p3'), P3, SRGB)),
  row('BT.709.avif', () => avif(opaque, BT709, BT709)),
  row('BT.2020.avif', () => avif(inSpace('bt2020'), BT2020, SRGB)),
  row('gamma 2.2.avif', () => avif(inSpace('srgb', withGamma(2.2)), BT709, GAMMA_22)),
  row('linear.avif', () => avif(inSpace('srgb', withGamma(1)), BT709, LINEAR)),
  row('PQ.avif', () => avif(inPq, BT2020, PQ), halfLit),
  row('HLG.avif', () => avif(opaque, BT2020, HLG), null),
  heicRow('turned and mirrored.heic', box('irot', [2]), box('imir', [1])),
  heicRow('P3 on its side.heic', box('colr', nclx(P3, SRGB)), box('irot', [3])),
  heicRow('PQ.heic', box('colr', nclx(BT2020, PQ))),
];

/** The tags of a page in one strip, for what sharp does not write. */
async function tiffPage({ compression = 8, icc, ...kind } = {}) {
  const { bits = 8, orientation = 1, samples = opaque } = kind;
  const { data, info } = await chart(kind)
    .raw({ depth: bits === 8 ? 'uchar' : 'ushort' })
    .toBuffer({ resolveWithObject: true });
  const strip = await PACKERS[compression](data);
  const channels = samples([0, 0, 0, 0]).length;
  return {
    ...{ 256: info.width, 257: info.height, 258: Array(channels).fill(bits), 259: compression },
    ...{ 262: channels < 3 ? 1 : 2, 273: [strip], 274: orientation, 277: channels },
    279: strip.length,
    ...(icc && { 34675: { text: icc } }),
  };
}

/** A profile is written as text, and then given its true type. */
async function ownTiff(...kinds) {
  const pages = await Promise.all(kinds.map(tiffPage));
  return patched(tiffOfPages(pages), '\x73\x87\x02\0', '\x73\x87\x07\0');
}

const ZSTANDARD = 50_000;

async function bmpOf(samples, more = {}) {
  const toBgr = (colour) => samples(colour).with(0, colour[2]).with(2, colour[0]);
  const pixels = await chart({ samples: toBgr, orientation: 4 }).raw().toBuffer();
  const depth = (8 * pixels.length) / CHART.width / CHART.height;
  return bmp({ ...CHART, depth, rows: [pixels], ...more });
}

const OTHERS = [
  ...oriented(TWO_WAYS, 'photo.tif', (orientation) => file('tiff', { orientation })),
  row('alpha.tif', () => file('tiff', { samples: translucent }), translucent),
  row('CMYK.tif', () => file('tiff', { profile: 'cmyk' }), null),
  row('Lab.tif', () => chart().toColourspace('lab').tiff(ENCODINGS.tiff).toBuffer()),
  row('16 bits in Adobe RGB.tif', () => ownTiff({ bits: 16, samples: inAdobeRgb, icc: ADOBE_RGB })),
  row(
    '16 bits in a grey profile.tif',
    () => ownTiff({ bits: 16, samples: inGreyProfile, icc: GREY_PROFILE }),
    grey,
  ),
  row('Zstandard in Adobe RGB, on its side.tif', () =>
    ownTiff({ compression: ZSTANDARD, orientation: 6, samples: inAdobeRgb, icc: ADOBE_RGB }),
  ),
  row('plain.jp2', () => toJp2(chart())),
  row('alpha.jp2', () => toJp2(chart({ samples: translucent })), translucent),
  row('Adobe RGB.jp2', () => jp2With(chart({ samples: inAdobeRgb }), join([2, 0, 0], ADOBE_RGB))),
  row('alpha.jxl', () => jxl(1, chart({ samples: translucent })), translucent),
  ...oriented(TWO_WAYS, 'photo.jxl', (orientation) => jxl(orientation, chart({ orientation }))),
  row('plain.bmp', () => bmpOf(opaque)),
  row(
    'alpha.bmp',
    () => bmpOf(translucent, { compression: 3, extra: le(4, 0xff0000, 0xff00, 0xff, 0xff000000) }),
    translucent,
  ),
  // Beside a JPEG of its own name, it would be hidden.
  ...oriented(TWO_WAYS, 'camera.nef', async (orientation) =>
    join(tiff({ 274: orientation, 330: { 262: 32803 } }), await sideways('jpeg', orientation)),
  ),
];

export const PICTURES = [...JPEG, ...PNG, ...GIF_AND_WEBP, ...HEIF, ...OTHERS];

/** Too wide for a canvas. */
const PANORAMA = { width: 4200, height: 480 };
/** Huge by its length, which is quicker to make than one that is huge by its area. */
const SCROLL = { width: 65_600, height: 96 };
/** No JPEG can be that long. */
const MAP = { width: 9840, height: 6560 };

const large = (name, size, make, shows?) => row(name, () => make(size), shows, size);

export const LARGE_PICTURES = [
  large('panorama in P3, on its side.jpg', PANORAMA, (size) =>
    file('jpeg', { size, orientation: 6, profile: 'p3' }),
  ),
  large('huge P3, on its side.jpg', MAP, (size) =>
    file('jpeg', { size, orientation: 7, profile: 'p3' }),
  ),
  large(
    'huge with alpha.png',
    SCROLL,
    (size) => file('png', { size, samples: translucent }),
    translucent,
  ),
  large('huge of 16 bits in Adobe RGB.png', SCROLL, (size) =>
    png({ size, bits: 16, samples: inAdobeRgb }, iccp(ADOBE_RGB)),
  ),
  large('huge tiled P3, upside down.tif', SCROLL, (size) =>
    file('tiff', { size, orientation: 3, profile: 'p3', options: { tile: true } }),
  ),
];

/** Twice the chart's size at 300 pixels an inch, which is drawn in tiles at 100%. */
const POINTS = [CHART.width, CHART.height].map((side) => (2 * side * 72) / 300);

function drawnPdf() {
  const side = POINTS[1] / 4;
  const squares = Array.from({ length: 24 }, (_, at) => {
    const [column, line] = [at % 6, Math.floor(at / 6)];
    const colour = opaque(chartAt(120 * column, 120 * line, CHART)).map((value) => value / 255);
    return `${colour.join(' ')} rg ${column * side} ${(3 - line) * side} ${side} ${side} re f`;
  });
  return onePagePdf({ size: POINTS, drawing: squares.join('\n') });
}

/** Its page is turned. The JPEG's own orientation counts for nothing in a PDF. */
async function scannedPdf() {
  // Only a JPEG of some length is taken for a scan.
  const jpeg = padded(padded(withExif(await sideways('jpeg', 6, inAdobeRgb), exifOf(3))));
  const image = `/Subtype /Image /Width ${CHART.height} /Height ${CHART.width} /BitsPerComponent 8`;
  return onePagePdf({
    size: POINTS.toReversed(),
    page: '/Rotate 90 /Resources << /XObject << /Scan 5 0 R >> >>',
    drawing: `${POINTS[1]} 0 0 ${POINTS[0]} 0 0 cm /Scan Do`,
    objects: [
      stream(
        `${image} /ColorSpace [/ICCBased 6 0 R] /Filter /DCTDecode`,
        withProfile(jpeg, ADOBE_RGB),
      ),
      stream('/N 3', ADOBE_RGB),
    ],
  });
}

async function djvu(workspace) {
  const pixels = join(`P6 ${CHART.width} ${CHART.height} 255\n`, await chart().raw().toBuffer());
  const paths = [await workspace.file('chart.ppm', pixels), workspace.path('chart.djvu')];
  runTool('c44', ['-crcbfull', '-slice', '130', ...paths]);
  return readFileSync(workspace.path('chart.djvu'));
}

/** Each opens by itself. */
export const BOOKS = [
  row('drawn.pdf', drawnPdf),
  row('scanned.pdf', scannedPdf),
  row('scanned.djvu', djvu),
  row('pages.tif', () =>
    ownTiff({ orientation: 6 }, { bits: 16, samples: inAdobeRgb, icc: ADOBE_RGB }),
  ),
];
