/** Keeps pictures decoded for a moment, as a viewer asks for one tile after another of the same one. */
import { LRUCache } from 'lru-cache';
import type { Sharp } from 'sharp';
import type { Size } from '../../../shared/model/item.ts';
import { scaled } from '../../../shared/model/regions.ts';
import type { EntryBytes } from '../../containers/read.ts';
import { fromPixels } from '../decoders/pixels.ts';
import { loadPicture } from '../load.ts';
import { isSharpAt } from './tiled-tiff.ts';

interface Decoded {
  pixels: Buffer;
  size: Size;
  isFull: boolean;
}

/** It has room for one picture of the largest size that is decoded whole. */
const held = new LRUCache<string, Decoded>({
  ...{ ttl: 10_000, ttlAutopurge: true, updateAgeOnGet: true },
  sizeCalculation: ({ pixels }) => pixels.length,
  maxSize: 256 * 2 ** 20,
});

async function decode(source: EntryBytes, wanted: Size): Promise<Decoded> {
  const { header, decode } = await loadPicture(source);
  // Rounding may ask for a pixel more than a halving has.
  const needed = Math.max(
    (wanted.width - 1) / header.width,
    (wanted.height - 1) / header.height,
    2 ** -16,
  );
  const scale = Math.min(1, 2 ** Math.ceil(Math.log2(needed)));
  const size = scaled(header, scale);
  const image = (await decode(scale)).resize({ ...size, fit: 'fill' }).toColourspace('srgb');
  return { pixels: await image.raw().toBuffer(), size, isFull: scale === 1 };
}

/** The upright picture, at its own size or at a halving of it that is sharp at the size `wanted`. */
export async function decodedOnce(
  source: EntryBytes,
  wanted: Size,
): Promise<{ image: Sharp; size: Size }> {
  const key = JSON.stringify(source);
  const before = held.get(key);
  const isSharp = before?.isFull || (before && isSharpAt(before.size, wanted));
  const decoded = before && isSharp ? before : await decode(source, wanted);
  held.set(key, decoded);
  return { image: fromPixels(decoded.pixels, decoded.size), size: decoded.size };
}
