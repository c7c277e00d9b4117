/** Some pages of an item as a comic archive, with a ComicInfo.xml. */
import { type PictureFormat, sniffPicture } from '../../../shared/files/picture-format.ts';
import type { Rotation } from '../../../shared/model/item.ts';
import { element, type Markup } from '../../../shared/text/markup.ts';
import { passThrough } from '../../imaging/pdf-image/pass-through.ts';
import { isLossless, SMALLER, smallerBox } from '../../imaging/recompression.ts';
import type { Binding } from './binding.ts';
import { writeComicInfo } from './comic-info.ts';
import { contentsTaker } from './contents.ts';
import {
  inMemory,
  type Original,
  readPdfImage,
  readWholeOriginal,
  type Source,
} from './original.ts';
import { zipStream } from './zip-stream.ts';

/** The formats that are kept as they are, with their extensions. Comic readers know few others. */
const KEPT: Partial<Record<PictureFormat, string>> = {
  jpeg: 'jpg',
  png: 'png',
  gif: 'gif',
  webp: 'webp',
  avif: 'avif',
  jp2: 'jp2',
};
const MIN_DIGITS = 3;

/** The picture that a page of a PDF is, unless a comic reader would show it another way round. */
async function scanInPdf(source: Source, index: number): Promise<Buffer | undefined> {
  const image = await readPdfImage(source, index, false);
  const own = ['jpeg', 'jp2'].includes(image.encoding) ? passThrough(image.bytes) : undefined;
  return own && [own, image].every(({ orientation = 1 }) => orientation === 1)
    ? own.bytes
    : undefined;
}

async function readPage(
  source: Source,
  index: number,
  rotation: Rotation,
  isSmaller: boolean,
): Promise<Buffer> {
  const { loaded } = source;
  const { part } = loaded.index.entry(index);
  const scan =
    part?.format === 'pdf' && !rotation && !isSmaller && (await scanInPdf(source, index));
  if (scan) return scan;

  const own = part ? undefined : await readWholeOriginal(source, index);
  const format = own && sniffPicture(own);
  const shape = await loaded.index.shape(index);
  // A damaged page goes on to the decoder, which says what is wrong with it.
  const kept = format && KEPT[format] && !rotation && shape.problem !== 'damaged' ? own : undefined;
  if (kept && !isSmaller) return kept;

  const { bytes } = await loaded.images.export(index, {
    rotation,
    box: isSmaller ? smallerBox(shape, rotation) : {},
    format: !isSmaller && isLossless(format ?? part?.format) ? 'png' : 'jpeg',
    quality: isSmaller ? SMALLER.quality : undefined,
  });
  return kept && kept.length <= bytes.length ? kept : bytes;
}

async function* filesOf({
  loaded,
  positions,
  summary,
  indexes,
  isSmaller,
  eachPage,
}: Binding): AsyncGenerator<Original & { name: string }> {
  const rotations = new Map(summary.view.rotations);
  const contentsAt = contentsTaker(summary.contents, indexes);
  const digits = Math.max(MIN_DIGITS, String(indexes.length).length);
  const pages: Markup[] = [];
  for await (const [index, bytes] of eachPage((each) =>
    readPage({ loaded, positions }, each, rotations.get(each) ?? 0, isSmaller),
  )) {
    const cover = index === (loaded.item.cover ?? -1) && 'FrontCover';
    pages.push(
      element('Page', {
        Image: pages.length,
        Type: summary.deletedPages?.includes(index) ? 'Deleted' : cover,
        DoublePage: summary.doublePages?.includes(index) && 'true',
        Bookmark: contentsAt(index)[0]?.title,
      }),
    );
    const extension = KEPT[sniffPicture(bytes) ?? 'jpeg'];
    yield {
      name: `${String(pages.length).padStart(digits, '0')}.${extension}`,
      ...inMemory(bytes),
    };
  }
  yield { name: 'ComicInfo.xml', ...inMemory(writeComicInfo(summary, pages)) };
}

export function writeCbz(binding: Binding): AsyncGenerator<Buffer> {
  return zipStream(filesOf(binding));
}
