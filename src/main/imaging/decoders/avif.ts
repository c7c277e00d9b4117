import type { Decoder } from './decoder.ts';
import { readHeif } from './heif.ts';
import { readHeifHeader } from './heif-header.ts';
import { displayP3Profile, fromPixels } from './pixels.ts';
import { openWithVips, readMetadata } from './vips.ts';

/** libheif holds the picture whole. */
const MAX_PIXELS = 250e6;

export const avifDecoder: Decoder = {
  isCostly: false,
  maxPixels: MAX_PIXELS,

  async readHeader(bytes) {
    const isSequence = bytes.toString('latin1', 8, 12) === 'avis';
    return { ...(await readHeif(bytes, MAX_PIXELS)), isAnimated: isSequence };
  },

  async decode(bytes) {
    const image = openWithVips(bytes, (await readMetadata(bytes)).pagePrimary).autoOrient();
    if (!readHeifHeader(bytes).isDisplayP3) return image;
    const { data, info } = await image.raw().toBuffer({ resolveWithObject: true });
    return fromPixels(data, info, { icc: await displayP3Profile() });
  },
};
