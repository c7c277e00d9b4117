/** Hands decoded pixels to sharp, with what is known of their colours. */
import sharp, { type Sharp } from 'sharp';
import { ZipleafError } from '../../../shared/errors.ts';
import type { Size } from '../../../shared/model/item.ts';
import {
  ALPHA,
  type Draft,
  numberField,
  PHOTOMETRIC,
  TAG,
  TYPE,
  writeTiff,
} from './tiff-directories.ts';

export interface Colours {
  icc?: Buffer;
  isCmyk?: boolean;
}

interface Framing extends Colours {
  /** As EXIF numbers it. */
  orientation?: number;
}

type Pixels = Uint8Array | Uint8ClampedArray;

/** sharp takes no profile or orientation with raw pixels, so they are framed as an uncompressed TIFF. */
function asTiff(pixels: Pixels, size: Size, channels: number, framing: Framing): Buffer {
  const { icc, isCmyk, orientation = 1 } = framing;
  const photometric = PHOTOMETRIC[isCmyk ? 'cmyk' : channels < 3 ? 'grey' : 'rgb'];
  const draft: Draft = new Map();
  draft
    .set(TAG.width, numberField(TYPE.long, size.width))
    .set(TAG.height, numberField(TYPE.long, size.height))
    .set(TAG.bitsPerSample, numberField(TYPE.short, Array<number>(channels).fill(8)))
    .set(TAG.photometric, numberField(TYPE.short, photometric))
    .set(TAG.orientation, numberField(TYPE.short, orientation))
    .set(TAG.samplesPerPixel, numberField(TYPE.short, channels))
    .set(TAG.stripOffsets, Buffer.from(pixels.buffer, pixels.byteOffset, pixels.length))
    .set(TAG.stripByteCounts, numberField(TYPE.long, pixels.length));
  if (isCmyk ? channels === 5 : channels % 2 === 0) {
    draft.set(TAG.extraSamples, numberField(TYPE.short, ALPHA.straight));
  }
  if (icc) draft.set(TAG.icc, { type: TYPE.bytes, data: icc });
  return writeTiff(draft);
}

/** `pixels` are interleaved, eight bits a sample, with any alpha last. */
export function fromPixels(pixels: Pixels, size: Size, framing: Framing = {}): Sharp {
  const { icc, isCmyk, orientation = 1 } = framing;
  const { width, height } = size;
  const channels = pixels.length / (width * height);
  if (!(isCmyk ? [4, 5] : [1, 2, 3, 4]).includes(channels)) {
    throw new ZipleafError('unsupported', { key: 'unsupportedChannels', number: channels });
  }
  if (icc?.length || isCmyk || orientation !== 1) {
    const tiff = asTiff(pixels, size, channels, framing);
    return sharp(tiff, { failOn: 'none', limitInputPixels: false }).autoOrient();
  }
  const raw = { width, height, channels: channels as 1 | 2 | 3 | 4 };
  return sharp(pixels, { raw, limitInputPixels: false });
}

/** RGBA as RGB, in place. */
export function dropAlpha<T extends Pixels>(rgba: T): T {
  let to = 0;
  for (let from = 0; from < rgba.length; from += 4) {
    rgba[to++] = rgba[from] as number;
    rgba[to++] = rgba[from + 1] as number;
    rgba[to++] = rgba[from + 2] as number;
  }
  return rgba.subarray(0, to) as T;
}

/** libvips has this profile built in, and gives it up only inside a picture. */
export async function displayP3Profile(): Promise<Buffer | undefined> {
  const dot = sharp({ create: { width: 1, height: 1, channels: 3, background: 'black' } });
  return (await sharp(await dot.withIccProfile('p3').png().toBuffer()).metadata()).icc;
}
