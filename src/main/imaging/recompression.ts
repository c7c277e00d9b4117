/** How pages are encoded again for a PDF or a CBZ. */
import type { Size } from '../../shared/model/item.ts';

/** The short side counts, so that a tall strip stays legible. It is a book's page at about 200 dpi. */
export const SMALLER = { shortSide: 1200, quality: 60 };

export function smallerScale({ width, height }: Size): number {
  return Math.min(1, SMALLER.shortSide / Math.min(width, height));
}

/** Whether pictures of this format have mostly lost nothing yet, and so should not now. */
export function isLossless(format: string | null | undefined): boolean {
  return ['png', 'gif', 'bmp', 'tiff'].includes(format ?? '');
}
