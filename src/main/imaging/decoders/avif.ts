import { inFullRange, limitedRangeOf } from './avif-range.ts';
import { asStill, isSequence } from './avif-sequence.ts';
import type { Decoder } from './decoder.ts';
import { readHeif } from './heif.ts';
import { readHeifHeader } from './heif-header.ts';
import { displayP3Profile, fromPixels } from './pixels.ts';
import { converted, MAX_CONVERTED_PIXELS } from './tone-map.ts';
import { openWithVips, readMetadata } from './vips.ts';

/** libheif holds the picture whole. */
const MAX_PIXELS = 250e6;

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
    const stored = openWithVips(still, pagePrimary, { ignoreIcc: !!wideColour }).autoOrient();
    const range = limitedRangeOf(still);
    const image = range ? await inFullRange(stored, range) : stored;
    if (wideColour) return converted(image, scale, wideColour);
    if (!isDisplayP3) return image;
    const { data, info } = await image.raw().toBuffer({ resolveWithObject: true });
    return fromPixels(data, info, { icc: await displayP3Profile() });
  },
};
