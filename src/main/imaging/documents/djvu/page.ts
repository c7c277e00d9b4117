/** Draws a page of a DjVu. */
import type { Sharp } from 'sharp';
import { ZipleafError } from '../../../../shared/errors.ts';
import type { Size } from '../../../../shared/model/item.ts';
import { areaOf } from '../../../../shared/model/regions.ts';
import type { EntryBytes } from '../../../containers/read.ts';
import { checkPixels, type Loaded } from '../../decoders/decoder.ts';
import { fromPixels } from '../../decoders/pixels.ts';
import { type Chunk, writePage } from './chunks.ts';
import { idsIncludedBy, readPage, readShared } from './directory.ts';
import { runProgram } from './djvulibre.ts';
import { INFO_WITHIN_BYTES, infoIn } from './page-info.ts';

/** DjVuLibre and this process each hold the whole picture. */
const MAX_PIXELS = 250e6;
const MAX_SUBSAMPLING = 12;
const PNM_HEAD_BYTES = 64;
/** A page includes a dictionary or two, and the book's annotations. */
const MAX_INCLUDED_FILES = 16;
/** The layers in colour; the mask and its dictionary are black and white. */
const COLOURED = /^[BF]G/;
const DRAWN = /^(?:[BF]G..|S...|Djbz)$/;

function fromPnm(bytes: Buffer): Sharp {
  const head = /^P[56]\s(\d+)\s(\d+)\s255\s/.exec(bytes.toString('latin1', 0, PNM_HEAD_BYTES));
  if (!head) throw new ZipleafError('damaged', { key: 'djvuUndecodable' });
  return fromPixels(bytes.subarray(head[0].length), {
    width: Number(head[1]),
    height: Number(head[2]),
  });
}

/** The chunks of the files that these include, and of those that they include, in order. */
async function includedBy(
  source: EntryBytes,
  chunks: readonly Chunk[],
  seen = new Set<string>(),
): Promise<Chunk[]> {
  const included: Chunk[][] = [];
  for (const id of idsIncludedBy(chunks)) {
    if (seen.has(id) || seen.size >= MAX_INCLUDED_FILES) continue;
    const shared = await readShared(source, id);
    included.push(shared, await includedBy(source, shared, seen.add(id)));
  }
  return included.flat();
}

/** The page as a file of its own, with the dictionary of letter shapes that it shares with others. */
async function draw(source: EntryBytes, size: Size, scale: number): Promise<Sharp> {
  const own = await readPage(source);
  const shared = await includedBy(source, own);
  const isDictionary = ([type]: Chunk): boolean => type === 'Djbz';
  const chunks = [
    ...own.filter(([type]) => type === 'INFO'),
    // A file may hold only one. Of several, DjVuLibre takes the page's own, else the first included.
    ...[...own, ...shared].filter(isDictionary).slice(0, 1),
    ...[...shared, ...own].filter((chunk) => DRAWN.test(chunk[0]) && !isDictionary(chunk)),
  ];

  const format = chunks.some(([type]) => COLOURED.test(type)) ? 'ppm' : 'pgm';
  const subsampling = Math.max(1, Math.min(MAX_SUBSAMPLING, Math.floor(1 / scale)));
  const args = [`-format=${format}`, `-subsample=${subsampling}`];
  return fromPnm(
    await runProgram('ddjvu', args, writePage(chunks), 3 * areaOf(size) + PNM_HEAD_BYTES),
  );
}

export async function loadDjvuPage(source: EntryBytes): Promise<Loaded> {
  const { size } = infoIn(await readPage(source, INFO_WITHIN_BYTES));
  checkPixels(size, MAX_PIXELS);
  return {
    header: { ...size, hasAlpha: false, browserType: null, isAnimated: false },
    isCostly: true,
    decode: (scale) => draw(source, size, scale),
  };
}

/** What the page shows, without its text and annotations. */
export async function readDjvuContent(source: EntryBytes): Promise<Buffer[]> {
  return (await readPage(source)).flatMap(([type, body]) => (DRAWN.test(type) ? [body] : []));
}
