/** How pages are encoded again for a PDF, a CBZ or a smaller copy. */
import { type PageShape, type Rotation, type Size, sizeOf } from '../../shared/model/item.ts';
import { scaled } from '../../shared/model/regions.ts';

/** The short side counts, so that a tall strip stays legible. It is a book's page at about 200 dpi. */
export const SMALLER = { shortSide: 1200, quality: 60, photoQuality: 80 };

export function smallerScale({ width, height }: Size): number {
  return Math.min(1, SMALLER.shortSide / Math.min(width, height));
}

/** What a smaller picture is fitted into, once it has been turned. */
export function smallerBox(shape: PageShape, rotation: Rotation): Partial<Size> {
  const size = sizeOf(shape);
  return size
    ? { width: scaled(size, smallerScale(size))[rotation % 180 ? 'height' : 'width'] }
    : {};
}

/** Whether pictures of this format have mostly lost nothing yet, and so should not now. */
export function isLossless(format: string | null | undefined): boolean {
  return ['png', 'gif', 'bmp', 'tiff'].includes(format ?? '');
}
