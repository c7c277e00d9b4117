import sharp, { type Sharp } from 'sharp';
import type { DocumentOutline } from '../../../shared/document.ts';
import { ZipleafError } from '../../../shared/errors.ts';
import { MAX_PIXELS } from '../../../shared/limits.ts';
import type { Size } from '../../../shared/model.ts';
import { type EntryBytes, readEntry } from '../../containers/read.ts';
import type { Loaded } from '../decoders/decoder.ts';

/** By path where there is one, so that a page does not cost the reading of all the others. */
async function openPage(source: EntryBytes, page: number): Promise<Sharp> {
  const { location } = source;
  const path =
    location.format === 'plain' &&
    'path' in location.span &&
    location.span.start === 0 &&
    location.span.path;
  return sharp(path || (await readEntry(source)), {
    page,
    failOn: 'none',
    limitInputPixels: false,
  });
}

/** Previews and pyramids store one picture again, smaller, as if it were another page. */
function isReduction(size: Size, of: Size): boolean {
  const hasSameShape = Math.abs(size.width / size.height / (of.width / of.height) - 1) < 0.03;
  return (
    hasSameShape &&
    size.width <= Math.ceil(of.width / 2) &&
    (size.width >= of.width >> 1 || size.width <= 320)
  );
}

export async function describeTiff(source: EntryBytes): Promise<DocumentOutline> {
  const { pages: count = 1 } = await (await openPage(source, 0)).metadata();
  const pages: DocumentOutline['pages'] = [];
  let previous: Size | null = null;
  for (let index = 0; index < count; index++) {
    const size = await (await openPage(source, index)).metadata().then(
      ({ autoOrient }) => autoOrient,
      () => null,
    );
    if (!size || !previous || !isReduction(size, previous))
      pages.push({ index, size, label: null });
    previous = size;
  }
  return { pages, metadata: {}, contents: [], isSecret: false };
}

export async function loadTiffPage(source: EntryBytes, index: number): Promise<Loaded> {
  const image = await openPage(source, index);
  const { autoOrient: size, hasAlpha } = await image.metadata();
  if (size.width * size.height > MAX_PIXELS) {
    throw new ZipleafError('too-large', `it is past the limit of ${MAX_PIXELS / 1e6} megapixels`);
  }
  const header = { ...size, hasAlpha, browserType: null, isAnimated: false };
  return { header, isCostly: false, decode: () => Promise.resolve(image.autoOrient()) };
}
