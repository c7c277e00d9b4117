import type { Sharp } from 'sharp';
import { asStill, isSequence } from './avif-sequence.ts';
import type { Decoder } from './decoder.ts';
import { readHeif } from './heif.ts';
import { readHeifHeader } from './heif-header.ts';
import { displayP3Profile, fromPixels } from './pixels.ts';
import { type Cicp, toSrgb } from './tone-map.ts';
import { openWithVips, readMetadata } from './vips.ts';

/** libheif holds the picture whole. */
const MAX_PIXELS = 250e6;

/** The pixels are then held twice more, once at 16 bits. */
const MAX_CONVERTED_PIXELS = 120e6;

/** Scales first, as the conversion's cost is by the pixel. */
async function convert(image: Sharp, width: number, cicp: Cicp): Promise<Sharp> {
  const { data, info } = await image
    .resize({ width, withoutEnlargement: true })
    .pipelineColourspace('rgb16')
    .toColourspace('rgb16')
    .raw({ depth: 'ushort' })
    .toBuffer({ resolveWithObject: true });
  const samples = new Uint16Array(data.buffer, data.byteOffset, data.length / 2);
  return fromPixels(toSrgb(samples, info.channels, cicp), info);
}

export const avifDecoder: Decoder = {
  isCostly: false,
  maxPixels: MAX_PIXELS,

  async readHeader(bytes) {
    const still = asStill(bytes);
    const header = { ...(await readHeif(still, MAX_PIXELS)), isAnimated: isSequence(bytes) };
    if (!readHeifHeader(still).wideColour) return header;
    // A browser has a tone curve of its own, so the page would change as it is zoomed.
    const browserType = header.isAnimated ? header.browserType : null;
    return { ...header, browserType, isCostly: true, maxPixels: MAX_CONVERTED_PIXELS };
  },

  async decode(bytes, scale) {
    const still = asStill(bytes);
    const { isDisplayP3, wideColour } = readHeifHeader(still);
    const { pagePrimary } = await readMetadata(still);
    const image = openWithVips(still, pagePrimary, { ignoreIcc: !!wideColour }).autoOrient();
    if (wideColour) {
      const { width } = (await image.metadata()).autoOrient;
      return convert(image, Math.ceil(width * scale), wideColour);
    }
    if (!isDisplayP3) return image;
    const { data, info } = await image.raw().toBuffer({ resolveWithObject: true });
    return fromPixels(data, info, { icc: await displayP3Profile() });
  },
};
