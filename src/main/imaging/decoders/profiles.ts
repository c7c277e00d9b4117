/** What libvips makes of ICC profiles. */
import { LRUCache } from 'lru-cache';
import type { Sharp } from 'sharp';
import { fromPixels } from './pixels.ts';

/** As RGB they are a dark grey, a light one and three colours. */
const PROBES = Uint8Array.of(20, 20, 20, 160, 160, 160, 200, 70, 70, 70, 200, 70, 70, 70, 200);
/** The many profiles of sRGB differ by this much. */
const MAX_DRIFT = 2;
/** Where a profile's header names its colours. */
const SPACE_AT = 16;

/** The pages of an item mostly share one profile, and building its transform takes milliseconds. */
const known = new LRUCache<string, boolean>({
  maxSize: 2 ** 18,
  sizeCalculation: (_, key) => key.length,
});

/** False for sRGB under any name, and for a profile that is damaged or does not suit the picture. */
export async function changesColours(
  icc: Buffer,
  isGrey = icc.toString('latin1', SPACE_AT, SPACE_AT + 4) === 'GRAY',
): Promise<boolean> {
  const channels = isGrey ? 1 : 3;
  const key = `${channels}${icc.toString('latin1')}`;
  const before = known.get(key);
  if (before !== undefined) return before;
  const image = fromPixels(PROBES, { width: PROBES.length / channels, height: 1 }, { icc });
  const shown = await image.toColourspace('srgb').raw().toBuffer();
  const step = shown.length / PROBES.length;
  const changes = PROBES.some((value, at) => Math.abs(value - (shown[at * step] ?? 0)) > MAX_DRIFT);
  known.set(key, changes);
  return changes;
}

/** sharp applies a grey profile only to samples of eight bits. */
export async function withGreyProfile(image: Sharp): Promise<Sharp> {
  const { space, hasProfile } = await image.metadata();
  return space === 'grey16' && hasProfile ? image.pipelineColourspace('b-w') : image;
}
