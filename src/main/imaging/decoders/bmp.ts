import { decode } from 'bmp-ts';
import { messageOf, ZipleafError } from '../../../shared/errors.ts';
import { asPlainBmp, readBmpHeader, sampleDepths } from './bmp-header.ts';
import type { Decoder } from './decoder.ts';
import { dropAlpha, fromPixels } from './pixels.ts';

/** The file, its plain copy and four bytes a pixel are all held at once. */
const MAX_PIXELS = 150e6;

function decodeRgba(plain: Buffer): Buffer {
  try {
    return decode(plain, { toRGBA: true, maxResolutionInMP: MAX_PIXELS / 1e6 }).data;
  } catch (error) {
    throw new ZipleafError('damaged', {
      key: 'undecodableBecause',
      format: 'BMP',
      detail: messageOf(error),
    });
  }
}

/** Many programs declare an alpha channel and leave it at zero. */
function makeOpaqueIfInvisible(rgba: Buffer): Buffer {
  for (let at = 3; at < rgba.length; at += 4) if (rgba[at] !== 0) return rgba;
  return dropAlpha(rgba);
}

/** bmp-ts pads a sample of fewer than eight bits with zeros, which makes white a greenish grey. */
function stretchSamples(rgba: Buffer, depths: number[]): void {
  for (const [channel, depth] of depths.entries()) {
    if (depth === 0 || depth >= 8) continue;
    const gain = 255 / (256 - 2 ** (8 - depth));
    for (let at = channel; at < rgba.length; at += 4) {
      rgba[at] = Math.round((rgba[at] as number) * gain);
    }
  }
}

export const bmpDecoder: Decoder = {
  isCostly: false,
  maxPixels: MAX_PIXELS,

  readHeader(bytes) {
    const { width, height, hasAlpha } = readBmpHeader(bytes);
    return Promise.resolve({ width, height, hasAlpha, browserType: null, isAnimated: false });
  },

  decode(bytes) {
    const header = readBmpHeader(bytes);
    const rgba = decodeRgba(asPlainBmp(bytes, header));
    stretchSamples(rgba, sampleDepths(bytes, header));
    const pixels = header.hasAlpha ? makeOpaqueIfInvisible(rgba) : dropAlpha(rgba);
    return Promise.resolve(fromPixels(pixels, header, { icc: header.icc }));
  },
};
