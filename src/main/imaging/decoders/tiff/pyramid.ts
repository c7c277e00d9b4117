/** Finds the smaller copies of its picture that a TIFF may hold. */
import type { Size } from '../../../../shared/model/item.ts';
import { TAG } from '../tiff-directories.ts';
import { type Layout, layoutOf } from './layout.ts';
import { type TiffPage, tiffPages } from './page.ts';

const MAX_PREVIEW_WIDTH = 320;
const MAX_DIRECTORIES = 32;
const REDUCED_FLAG = 1;
const MASK_FLAG = 4;

/** Previews and pyramids store one picture again, smaller, as if it were another page. */
export async function isReduction(page: TiffPage, size: Size, of: Size): Promise<boolean> {
  const hasSameShape = Math.abs(size.width / size.height / (of.width / of.height) - 1) < 0.03;
  if (!hasSameShape || size.width >= of.width) return false;
  if ((await page.number(TAG.subfileType)) & REDUCED_FLAG) return true;
  // Not every writer sets the flag. A page scanned at half the resolution is in strips, though.
  const isSmall = size.width <= Math.ceil(of.width / 2);
  return isSmall && (page.has(TAG.tileWidth) || size.width <= MAX_PREVIEW_WIDTH);
}

async function* subDirectories(page: TiffPage): AsyncGenerator<TiffPage> {
  for (const offset of await page.numbers(TAG.subDirectories)) {
    const first = await tiffPages(page.readAt, offset).next();
    if (!first.done) yield first.value;
  }
}

/** The reductions of a page, largest first. They are either below it, or the pages that follow it. */
export async function* reductionsOf(
  page: TiffPage,
  following: AsyncIterable<TiffPage>,
): AsyncGenerator<{ page: TiffPage; layout: Layout }> {
  let [previous, seen] = [await layoutOf(page), 0];
  for await (const next of page.has(TAG.subDirectories) ? subDirectories(page) : following) {
    if (++seen > MAX_DIRECTORIES) break;
    // A map may have a mask after each level.
    if ((await next.number(TAG.subfileType)) & MASK_FLAG) continue;
    const layout = await layoutOf(next);
    if (!(await isReduction(next, layout, previous))) break;
    yield { page: next, layout };
    previous = layout;
  }
}
