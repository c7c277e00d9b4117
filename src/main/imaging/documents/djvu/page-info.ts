import { ZipleafError } from '../../../../shared/errors.ts';
import type { Rotation, Size } from '../../../../shared/model/item.ts';
import { orientationOf, oriented } from '../../../../shared/model/regions.ts';
import type { Chunk } from './chunks.ts';

/** The chunk comes first in a page. */
export const INFO_WITHIN_BYTES = 64;
const FLAGS_AT = 9;
/** Clockwise, by the low three bits of the flags. */
const ROTATIONS: Partial<Record<number, Rotation>> = { 5: 90, 2: 180, 6: 270 };

export interface PageInfo {
  stored: Size;
  rotation: Rotation;
  /** Upright. */
  size: Size;
}

export function infoIn(chunks: readonly Chunk[]): PageInfo {
  const [, info] = chunks.find(([type]) => type === 'INFO') ?? [];
  const [width, height] =
    info && info.length >= 4 ? [info.readUInt16BE(0), info.readUInt16BE(2)] : [];
  if (!width || !height) throw new ZipleafError('damaged', { key: 'pageHeaderUnreadable' });
  const rotation = ROTATIONS[(info?.[FLAGS_AT] ?? 0) & 7] ?? 0;
  const stored = { width, height };
  return { stored, rotation, size: oriented(stored, orientationOf(rotation)) };
}
