import type { Rotation, Size } from '../model/item.ts';
import type { Tile } from '../model/regions.ts';

/** Long sides in pixels. A few fixed sizes let the grid, the scrubber and the cache share them. */
export const THUMBNAIL_SIZES = [400, 800, 1600] as const;
export type ThumbnailSize = (typeof THUMBNAIL_SIZES)[number];
export const INDEXED_THUMBNAIL_SIZE: ThumbnailSize = 400;

export function thumbnailSizeFor(longSide: number): ThumbnailSize {
  return THUMBNAIL_SIZES.find((size) => size >= longSide) ?? 1600;
}

export type ImageAddress =
  | { kind: 'cover'; cover: string }
  | { kind: 'preview'; item: string; index: number }
  | { kind: 'motion'; item: string; index: number }
  | { kind: 'thumbnail'; item: string; index: number; size: ThumbnailSize }
  | { kind: 'page'; item: string; index: number; size: Size }
  | { kind: 'tile'; item: string; index: number; tile: Tile };

export type PageAddress = Exclude<ImageAddress, { kind: 'cover' }>;

// The URLs are relative to the document, so that each host chooses its own root.

export function coverUrl(cover: string): string {
  return `images/covers/${cover}`;
}

/** A thumbnail that exists already, or no content: a placeholder must not delay the page itself. */
export function previewUrl(item: string, index: number): string {
  return `images/${item}/${index}/preview`;
}

/** The film inside a motion photo. */
export function motionUrl(item: string, index: number): string {
  return `images/${item}/${index}/motion`;
}

export function filmUrl(item: string, index: number): string {
  return `films/${item}/${index}`;
}

export function parseFilmUrl(url: string): { item: string; index: number } | null {
  const [, item, index] = /^films\/(\w+)\/(\d{1,7})$/.exec(url) ?? [];
  return item ? { item, index: Number(index) } : null;
}

/** For a film that has no poster yet, it may give a film of one frame. */
export function thumbnailUrl(item: string, index: number, size: ThumbnailSize): string {
  return `images/${item}/${index}/thumbnail/${size}`;
}

/** The page at exactly the pixels that it fills, so that the browser need not scale it again. */
export function pageUrl(item: string, index: number, { width, height }: Size): string {
  return `images/${item}/${index}/page/${width}x${height}`;
}

export function tileUrl(item: string, index: number, { whole, column, row }: Tile): string {
  return `images/${item}/${index}/tile/${whole.width}x${whole.height}/${column}/${row}`;
}

function parseTile(variant: string): Tile | null {
  const numbers = /^tile\/(\d{1,7})x(\d{1,7})\/(\d{1,5})\/(\d{1,5})$/.exec(variant)?.slice(1);
  const [width, height, column = 0, row = 0] = numbers?.map(Number) ?? [];
  return width && height ? { whole: { width, height }, column, row } : null;
}

export function parseImageUrl(url: string): ImageAddress | null {
  const cover = /^images\/covers\/(\w+)$/.exec(url)?.[1];
  if (cover) return { kind: 'cover', cover };

  const [, item, digits, variant = ''] = /^images\/(\w+)\/(\d{1,7})\/(.+)$/.exec(url) ?? [];
  if (!item) return null;
  const index = Number(digits);
  if (variant === 'preview' || variant === 'motion') return { kind: variant, item, index };

  const size = THUMBNAIL_SIZES.find((size) => variant === `thumbnail/${size}`);
  if (size) return { kind: 'thumbnail', item, index, size };

  const tile = parseTile(variant);
  if (tile) return { kind: 'tile', item, index, tile };

  const [, width, height] = /^page\/([1-9]\d{0,5})x([1-9]\d{0,5})$/.exec(variant) ?? [];
  if (!width) return null;
  return { kind: 'page', item, index, size: { width: Number(width), height: Number(height) } };
}

export function saveUrl(plan: string): string {
  return `originals/${plan}/file`;
}

export function originalUrl(plan: string, position: number): string {
  return `originals/${plan}/${position}`;
}

/** The whole page as a PNG, the one format that every clipboard takes. */
export function pngUrl(item: string, index: number, rotation: Rotation): string {
  return `png/${item}/${index}/${rotation}`;
}

export function otherFileUrl(item: string, index: number): string {
  return `files/${item}/${index}`;
}
