/** TIFF through libvips, with the kinds that it would show wrongly mended or refused. */
import type { Matrix3x3, Sharp } from 'sharp';
import { ZipleafError } from '../../../shared/errors.ts';
import type { Decoder } from './decoder.ts';
import { stretchGrey } from './measured-grey.ts';
import { numbersOf, readDirectories, TAG } from './tiff-directories.ts';
import { readerOf, readTiffPage, type TiffPage } from './tiff-page.ts';
import { openWithVips, vipsDecoder } from './vips.ts';

/** sharp's libtiff is built without these, and gives a black picture for them. */
const MISSING_COMPRESSIONS = new Map([
  [6, 'old-style JPEG'],
  [32909, 'PixarLog'],
  [33003, 'JPEG 2000'],
  [33005, 'JPEG 2000'],
  [34661, 'JBIG'],
  [34712, 'JPEG 2000'],
  [34887, 'LERC'],
  [34925, 'LZMA'],
  [50000, 'Zstandard'],
  [50002, 'JPEG XL'],
]);
const READABLE_DEPTHS = [1, 2, 4, 8, 16, 32];
const UNSIGNED = 1;
const JPEG = 7;
const PHOTOMETRIC = { yCbCr: 6, lab: 8 };
/** ITU-R BT.601, which is TIFF's default. */
const YCBCR_TO_RGB: Matrix3x3 = [[1, 0, 1.402], [1, -0.344, -0.714], [1, 1.772, 0]]; // prettier-ignore
const CHROMA_ZERO = 128;

function checkKind(page: TiffPage): void {
  const name = MISSING_COMPRESSIONS.get(page.get(TAG.compression) ?? 0);
  if (name) throw new ZipleafError('unsupported', `a TIFF compressed with ${name} cannot be shown`);
  const depth = page.get(TAG.bitsPerSample) ?? 1;
  if (depth > 0 && depth <= 64 && !READABLE_DEPTHS.includes(depth)) {
    throw new ZipleafError('unsupported', `a TIFF of ${depth} bits a sample cannot be shown`);
  }
}

/** libvips converts YCbCr only where it is subsampled or in JPEG. */
function staysYCbCr(page: TiffPage): boolean {
  return (
    page.get(TAG.photometric) === PHOTOMETRIC.yCbCr &&
    page.get(TAG.compression) !== JPEG &&
    page.get(TAG.subsampling) === 1
  );
}

export async function decodeTiffPage(image: Sharp, page: TiffPage): Promise<Sharp> {
  checkKind(page);
  if ((page.get(TAG.sampleFormat) ?? UNSIGNED) !== UNSIGNED) await stretchGrey(image);
  // sharp would resize the packed bytes of Lab as if they were colours.
  if (page.get(TAG.photometric) === PHOTOMETRIC.lab) image.pipelineColourspace('srgb');
  if (staysYCbCr(page)) {
    const offsets = YCBCR_TO_RGB.map(([, blue, red]) => -CHROMA_ZERO * (blue + red));
    image.recomb(YCBCR_TO_RGB).linear([1, 1, 1], offsets);
  }
  return image.autoOrient();
}

export const tiffDecoder: Decoder = {
  ...vipsDecoder,

  async readHeader(bytes) {
    const page = await readTiffPage(readerOf(bytes));
    // The depths of three or more samples lie outside the directory.
    const [depth] = numbersOf(readDirectories(bytes)[0]?.get(TAG.bitsPerSample));
    checkKind(depth ? page.set(TAG.bitsPerSample, depth) : page);
    return vipsDecoder.readHeader(bytes);
  },

  decode: async (bytes) => decodeTiffPage(openWithVips(bytes), await readTiffPage(readerOf(bytes))),
};
