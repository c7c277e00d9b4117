/** TIFF. libvips reads the usual kinds; the others are decoded here, or refused by name. */
import type { Matrix3x3, Sharp } from 'sharp';
import type { Cause } from '../../../../shared/causes.ts';
import { ZipleafError } from '../../../../shared/errors.ts';
import type { Decoder, Header } from '../decoder.ts';
import { fromPixels } from '../pixels.ts';
import { withGreyProfile } from '../profiles.ts';
import { PHOTOMETRIC, TAG } from '../tiff-directories.ts';
import { openWithVips, vipsDecoder } from '../vips.ts';
import { canUnpack, MAX_UNPACKED_BYTES } from './blocks.ts';
import { COMPRESSION, type Layout, layoutOf, SAMPLE_FORMAT, shownSize } from './layout.ts';
import { canAssemble, decodeOldJpeg } from './old-jpeg.ts';
import { readerOf, readTiffPage, type TiffPage } from './page.ts';
import { canRead } from './samples.ts';
import { alphaOf, colourSamples, decodeSamples, isMeasured } from './tones.ts';

/** sharp's libtiff is built without these, and gives a black picture for them. */
const MISSING_COMPRESSIONS = new Map<number, string>([
  [COMPRESSION.oldJpeg, 'old-style JPEG'],
  [COMPRESSION.lzma, 'LZMA'],
  [COMPRESSION.zstandard, 'Zstandard'],
  [32909, 'PixarLog'],
  [33003, 'JPEG 2000'],
  [33005, 'JPEG 2000'],
  [34661, 'JBIG'],
  [34712, 'JPEG 2000'],
  [34887, 'LERC'],
  [50002, 'JPEG XL'],
]);
const VIPS_DEPTHS = [1, 2, 4, 8, 16, 32];
/** Such a picture is held whole, and must be done well within the time for one decoding. */
const MAX_HELD_PIXELS = 120e6;
/** ITU-R BT.601, which is TIFF's default. */
const YCBCR_TO_RGB: Matrix3x3 = [[1, 0, 1.402], [1, -0.344, -0.714], [1, 1.772, 0]]; // prettier-ignore
const CHROMA_ZERO = 128;

/** What stops libvips from reading the page at all, if anything. */
function obstacle({ compression, bits, isPlanar, isTiled }: Layout): Cause | undefined {
  const name = MISSING_COMPRESSIONS.get(compression);
  if (name) return { key: 'tiffCompression', name };
  if (bits > 0 && bits <= 64 && !VIPS_DEPTHS.includes(bits))
    return { key: 'tiffDepth', number: bits };
  return isPlanar && isTiled ? { key: 'tiffPlanes' } : undefined;
}

function isMisreadByVips(page: TiffPage, layout: Layout): boolean {
  const { sampleFormat, photometric, samples, isPlanar } = layout;
  // A photo of high dynamic range, in linear light, has a profile. Measurements have none.
  const isPhoto =
    sampleFormat === SAMPLE_FORMAT.float && photometric === PHOTOMETRIC.rgb && page.has(TAG.icc);
  const hasMoreBands = samples > (colourSamples(layout) ?? 0) + 1;
  return (isMeasured(layout) && !isPhoto) || hasMoreBands || (isPlanar && samples === 2);
}

/** Null where libvips is to decode the page, or to judge its damage. */
function ownDecoder(page: TiffPage, layout: Layout): typeof decodeSamples | null {
  const { width, height, block, samples, compression } = layout;
  if (!(width * height * block.width * block.height > 0)) return null;
  if (compression === COMPRESSION.oldJpeg && canAssemble(layout)) return decodeOldJpeg;
  const cause = obstacle(layout);
  const isReadable =
    canUnpack(compression) && canRead(layout) && samples >= (colourSamples(layout) ?? Infinity);
  if (isReadable && (cause || isMisreadByVips(page, layout))) return decodeSamples;
  if (cause) throw new ZipleafError('unsupported', { key: 'unsupportedTiff', cause });
  return null;
}

/** Whether libvips reads the page as it is stored. */
export function suitsVips(page: TiffPage, layout: Layout): boolean {
  const isSquare = layout.square.width === layout.width && layout.square.height === layout.height;
  return isSquare && !obstacle(layout) && !ownDecoder(page, layout);
}

export async function readTiffHeader(
  page: TiffPage,
  byVips: () => Promise<Header>,
): Promise<Header> {
  const layout = await layoutOf(page);
  const { bits, samples, square, width, height } = layout;
  if (!ownDecoder(page, layout)) {
    const header = await byVips();
    const isSquare = square.width === width && square.height === height;
    return isSquare ? header : { ...header, ...shownSize(layout), maxPixels: MAX_HELD_PIXELS };
  }
  const fittingPixels = Number(((MAX_UNPACKED_BYTES * 8) / (bits * samples)).toPrecision(2));
  return {
    ...shownSize(layout),
    hasAlpha: (await alphaOf(page, layout)) !== undefined,
    bits,
    browserType: null,
    isAnimated: false,
    isCostly: true,
    maxPixels: Math.min(MAX_HELD_PIXELS, fittingPixels),
    xmp: await page.bytes(TAG.xmp),
    iptc: await page.bytes(TAG.iptc),
  };
}

/** libvips converts YCbCr only where it is subsampled or in JPEG. */
async function staysYCbCr(page: TiffPage, { photometric, compression }: Layout): Promise<boolean> {
  const isYCbCr = photometric === PHOTOMETRIC.yCbCr && compression !== COMPRESSION.jpeg;
  return isYCbCr && (await page.number(TAG.subsampling)) === 1;
}

export async function decodeTiffPage(page: TiffPage, byVips: () => Promise<Sharp>): Promise<Sharp> {
  const layout = await layoutOf(page);
  const decode = ownDecoder(page, layout);
  if (decode) return decode(page, layout);

  const image = (await byVips()).autoOrient();
  if (layout.square.width !== layout.width || layout.square.height !== layout.height) {
    // A pipeline has one resize, and the caller needs it.
    const size = shownSize(layout);
    const stretched = image.resize({ ...size, fit: 'fill', kernel: 'linear' }).toColourspace('b-w');
    return fromPixels(await stretched.raw().toBuffer(), size);
  }
  // sharp would resize the packed bytes of Lab as if they were colours.
  if (layout.photometric === PHOTOMETRIC.lab) image.pipelineColourspace('srgb');
  if (await staysYCbCr(page, layout)) {
    const offsets = YCBCR_TO_RGB.map(([, blue, red]) => -CHROMA_ZERO * (blue + red));
    image.recomb(YCBCR_TO_RGB).linear([1, 1, 1], offsets);
  }
  return layout.bits === 16 ? withGreyProfile(image) : image;
}

export const tiffDecoder: Decoder = {
  ...vipsDecoder,
  readHeader: async (bytes) =>
    readTiffHeader(await readTiffPage(readerOf(bytes)), () => vipsDecoder.readHeader(bytes)),
  decode: async (bytes) =>
    decodeTiffPage(await readTiffPage(readerOf(bytes)), () => Promise.resolve(openWithVips(bytes))),
};
