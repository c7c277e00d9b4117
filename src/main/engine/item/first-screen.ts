/** Starts on what a window will ask for first, while that window is still loading. */
import type { Launch } from '../../../shared/contract/items.ts';
import { type Size, sizeOf } from '../../../shared/model/item.ts';
import { shrunkToFit } from '../../../shared/model/regions.ts';
import type { LoadedItem } from './loaded-item.ts';

/** About the top row or two of a grid. */
const FIRST_THUMBNAILS = 8;

/** A wrong guess at the page's size costs one decoding, which at least warms the decoder up. */
export async function prepareFirstScreen(
  loaded: LoadedItem,
  { slideshow, random }: Launch,
  stageSize?: (isBook: boolean) => Promise<Size>,
): Promise<void> {
  const { index, images, item } = loaded;
  // A list starts where the window's order of it does.
  if (loaded.list) return;
  const { position, openedAtPicture, view } = loaded.summary();

  const size = sizeOf(await index.shape(position));
  const isGrid = item.kind === 'album' && !slideshow && !openedAtPicture;
  const isWhole = !view.continuous && !view.cropsMargins && (view.zoom ?? 'page') === 'page';
  const isFitted = slideshow ? !random : isWhole;
  const isBook = item.kind === 'book' && !slideshow;
  if (size && stageSize && isFitted && !isGrid && item.pages[position])
    images.expectPage(position, shrunkToFit(size, await stageSize(isBook)));

  if (!isGrid) return;
  const end = Math.min(position + FIRST_THUMBNAILS, item.pages.length);
  for (let page = position; page < end; page++) await images.ensureThumbnail(page, 'nearby');
}
