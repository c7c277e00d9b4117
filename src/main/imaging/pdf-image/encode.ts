/** Encodes any page as a PDF can hold it. */
import { deflateSync } from 'node:zlib';
import type { Sharp } from 'sharp';
import type { Size } from '../../../shared/model/item.ts';
import { areaOf, orientationOf, scaled } from '../../../shared/model/regions.ts';
import type { EntryBytes } from '../../containers/read.ts';
import { fromPixels } from '../decoders/pixels.ts';
import { chunks } from '../decoders/png-chunks.ts';
import type { JobInput, PdfImage } from '../jobs.ts';
import { loadPicture } from '../load.ts';
import { isLossless, SMALLER, smallerScale } from '../recompression.ts';
import { MAX_JPEG_SIDE, PAGE_QUALITY } from '../render.ts';
import { passThrough } from './pass-through.ts';

/** All of a picture's pixels are held here. */
const MAX_PIXELS = 100e6;
const RGB = 3;

/** The JPEG or JPEG 2000 that a page of a PDF consists of, if it is no more than that. */
async function scanOf(source: EntryBytes, index: number): Promise<PdfImage | undefined> {
  const { openPdf } = await import('../documents/pdf/document.ts');
  const { decodeScan, jp2On, scanOn } = await import('../documents/pdf/scanned-page.ts');
  const pdf = await openPdf(source);
  const scan = pdf.withPage(index, (page) => scanOn(pdf, page) ?? jp2On(pdf, page));
  if (scan && 'jp2' in scan) {
    const image = passThrough(scan.jp2);
    return image && { ...image, orientation: orientationOf(scan.degrees) };
  }
  const image = scan && (await decodeScan(scan)) && passThrough(scan.jpeg);
  return (
    image && {
      ...image,
      orientation: orientationOf(scan.degrees),
      icc: scan.icc?.toString('base64'),
    }
  );
}

function tonesOf(rgb: Buffer): 'bitonal' | 'grey' | 'colour' {
  let isBitonal = true;
  for (let at = 0; at < rgb.length; at += RGB) {
    const red = rgb[at];
    if (red !== rgb[at + 1] || red !== rgb[at + 2]) return 'colour';
    isBitonal &&= red === 0 || red === 255;
  }
  return isBitonal ? 'bitonal' : 'grey';
}

function packBits(rgb: Buffer, { width, height }: Size): Buffer {
  const stride = Math.ceil(width / 8);
  const bits = Buffer.alloc(stride * height);
  for (let y = 0; y < height; y++)
    for (let x = 0; x < width; x++) {
      const at = y * stride + (x >> 3);
      if (rgb[(y * width + x) * RGB]) bits[at] = (bits[at] ?? 0) | (0x80 >> (x & 7));
    }
  return bits;
}

/** A PDF's Flate filter reads a PNG's pixel data as it is. */
async function pngData(image: Sharp): Promise<Buffer> {
  const parts = [...chunks(await image.png({ adaptiveFiltering: true }).toBuffer())];
  return Buffer.concat(parts.flatMap(([type, body]) => (type === 'IDAT' ? [body] : [])));
}

export async function encodeForPdf({
  source,
  isSmaller,
}: JobInput<'pdf-image'>): Promise<PdfImage> {
  const { part } = source;
  const scan = part?.format === 'pdf' && !isSmaller && (await scanOf(source, part.index));
  if (scan) return scan;

  const { header, decode, format } = await loadPicture(source);
  // Black and white is smallest at its own size, and only the full picture shows whether it is that.
  const mayBeBitonal = isLossless(format ?? part?.format) || part?.format === 'djvu';
  const largest = Math.min(
    1,
    Math.sqrt(MAX_PIXELS / areaOf(header)),
    MAX_JPEG_SIDE / Math.max(header.width, header.height),
  );
  const wanted = Math.min(largest, isSmaller ? smallerScale(header) : 1);
  const scale = mayBeBitonal ? largest : wanted;
  const decoded = scaled(header, scale);
  const resized = (await decode(scale)).resize({ ...decoded, fit: 'fill' });
  const rgb = await resized.flatten({ background: 'white' }).toColourspace('srgb').raw().toBuffer();

  const tones = tonesOf(rgb);
  if (tones === 'bitonal')
    return {
      encoding: 'bitonal',
      ...decoded,
      channels: 1,
      bytes: deflateSync(packBits(rgb, decoded)),
    };
  const size = scaled(header, wanted);
  const image = fromPixels(rgb, decoded)
    .resize({ ...size, fit: 'fill' })
    .toColourspace(tones === 'grey' ? 'b-w' : 'srgb');
  const shape = { ...size, channels: tones === 'grey' ? 1 : RGB };
  if (!isSmaller && isLossless(format ?? part?.format))
    return { encoding: 'png', ...shape, bytes: await pngData(image) };
  const bytes = await image
    .jpeg({ quality: isSmaller ? SMALLER.quality : PAGE_QUALITY })
    .toBuffer();
  return { encoding: 'jpeg', ...shape, bytes };
}
