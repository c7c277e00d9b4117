/** Some pages of an item as one searchable PDF. */
import { withFileName } from '../../../../shared/errors.ts';
import { sizeOf } from '../../../../shared/model/item.ts';
import { oriented } from '../../../../shared/model/regions.ts';
import { scaledTo } from '../../../../shared/text/model.ts';
import type { PdfImage } from '../../../imaging/jobs.ts';
import { passThrough } from '../../../imaging/pdf-image/pass-through.ts';
import type { Binding } from '../binding.ts';
import { contentsTaker } from '../contents.ts';
import { readPdfImage, readWholeOriginal, type Source } from '../original.ts';
import { type PdfPage, PdfWriter } from './writer.ts';

/** Scanners' resolutions. Another is a mistake in the record. */
const PPI = { least: 72, most: 1200 };

async function ownImage(source: Source, index: number): Promise<PdfImage | undefined> {
  const entry = source.loaded.index.entry(index);
  if (entry.part) return undefined;
  const bytes = await readWholeOriginal(source, index);
  try {
    return passThrough(bytes);
  } catch (error) {
    throw withFileName(entry.name, error);
  }
}

async function readPage(
  source: Source,
  index: number,
  isSmaller: boolean,
): Promise<Pick<PdfPage, 'image' | 'inches' | 'text'>> {
  const { loaded } = source;
  const own = await ownImage(source, index);
  const made = own && !isSmaller ? own : await readPdfImage(source, index, isSmaller);
  const image = own && own.bytes.length <= made.bytes.length ? own : made;
  const size = own ? oriented(own, own.orientation ?? 1) : sizeOf(await loaded.index.shape(index));
  const [text, ppi] = [loaded.text.page(index), Number(loaded.item.metadata.ppi?.[0])];
  const hasPpi = size && ppi >= PPI.least && ppi <= PPI.most;
  return {
    image,
    inches: hasPpi ? { width: size.width / ppi, height: size.height / ppi } : undefined,
    // Text with no size of its own is in the page's pixels, and the picture may have been resampled.
    text: text && scaledTo(text, text.width && text.height ? text : (size ?? image)),
  };
}

export async function* writePdf({
  loaded,
  positions,
  summary,
  indexes,
  isSmaller,
  eachPage,
}: Binding): AsyncGenerator<Buffer> {
  await loaded.text.read();
  const { title, direction, view, metadata, contents } = summary;
  const writer = new PdfWriter({
    title,
    authors: metadata.creator ?? [],
    direction: view.direction ?? direction,
  });
  const rotations = new Map(view.rotations);
  const contentsAt = contentsTaker(contents, indexes);
  for await (const [index, page] of eachPage((each) =>
    readPage({ loaded, positions }, each, isSmaller),
  )) {
    const label = loaded.item.pages[index]?.label ?? null;
    yield* writer.addPage({
      ...page,
      label,
      rotation: rotations.get(index) ?? 0,
      contents: contentsAt(index),
    });
  }
  yield* writer.end();
}
