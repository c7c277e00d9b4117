import {
  type PictureFormat,
  SIGNATURE_BYTES,
  sniffPicture,
} from '../../shared/files/picture-format.ts';
import { isFilmName } from '../../shared/model/films.ts';
import type { Size } from '../../shared/model/item.ts';
import { checkSize, type EntryBytes, readHead, spanInPlace } from '../containers/read.ts';
import { type Span, withSpan } from '../containers/span.ts';
import { readPictureFile, unlessTooLarge } from './declared-size.ts';
import { hasBoxesPast } from './decoders/boxes.ts';
import type { HeaderMetadata, Loaded } from './decoders/decoder.ts';
import { type Identified, identify } from './decoders/identify.ts';
import { plainJpegHeader } from './decoders/jpeg-header.ts';
import { readPngEnds } from './decoders/png-chunks.ts';
import type { JobInput, JobOutput, SendPart } from './jobs.ts';
import { loadIfTiled, loadPicture } from './load.ts';
import { readEmbedded } from './metadata/embedded.ts';
import { motionOf } from './metadata/motion.ts';

const HEAD_BYTES = 96 * 1024;
/** How much of a PNG's end is searched for metadata that follows its pixels. */
const PNG_TAIL_BYTES = 256 * 1024;
/** Past this, a PNG is not unpacked whole for the chance of metadata after its pixels. */
const MAX_SEARCHED_PNG_BYTES = 32 * 2 ** 20;

type Measurable = Pick<Loaded, 'format' | 'bytes'> & { header: Size & HeaderMetadata };

/** Most formats may keep their directory or their metadata at the end of the file. */
function mayHeadSuffice(format: PictureFormat, head: Buffer, size: number): boolean {
  if (format === 'png') return size > MAX_SEARCHED_PNG_BYTES;
  if (format === 'jp2') return head[0] === 0xff || !hasBoxesPast(head, size);
  return format === 'jpeg' || format === 'bmp';
}

/** A PNG's metadata may follow its pixels. */
async function withPngTail(picture: Identified, head: Buffer, span: Span): Promise<Identified> {
  const start = Math.max(0, span.size - PNG_TAIL_BYTES);
  const tail = await withSpan(span, (readAt) => readAt(start, PNG_TAIL_BYTES));
  return { ...picture, header: { ...picture.header, ...readPngEnds(head, tail) } };
}

async function identifyCheaply(source: EntryBytes): Promise<Measurable> {
  checkSize(source);
  const head = await readHead(source, HEAD_BYTES);
  const format = sniffPicture(head);
  const plain = format === 'jpeg' && plainJpegHeader(head);
  if (plain) return { header: plain, format, bytes: head };
  if (source.size <= HEAD_BYTES || !format) return { ...(await identify(head)), bytes: head };

  const tiled = format === 'tiff' && (await loadIfTiled(source));
  if (tiled) return tiled;

  const pngSpan = format === 'png' && (await spanInPlace(source.location));
  // A failure here may only mean that the header is longer than the head.
  const identified =
    (pngSpan || mayHeadSuffice(format, head, source.size)) &&
    (await identify(head).catch(unlessTooLarge));
  if (identified && pngSpan)
    return { ...(await withPngTail(identified, head, pngSpan)), bytes: head };
  if (identified) return { ...identified, bytes: head };
  const bytes = await readPictureFile(source);
  return { ...(await identify(bytes)), bytes };
}

/** With `source`, a picture of which only the head is at hand is read further if it may hold a film. */
export async function measurementsOf(
  { header, format, bytes }: Measurable,
  source?: EntryBytes,
): Promise<JobOutput<'measure'>> {
  const { width, height } = header;
  if (!format || !bytes) return { width, height, taken: null, exif: {}, iptc: {} };
  const motion = await motionOf(header, bytes, format === 'jpeg' ? source : undefined);
  return { width, height, motion, ...(await readEmbedded({ format, header }, bytes)) };
}

export async function measure(
  { source }: JobInput<'measure'>,
  sendPart?: SendPart,
): Promise<JobOutput<'measure'>> {
  if (isFilmName(source.name))
    return (await import('./films/film.ts')).measureFilm(source, () => sendPart?.({}));
  if (source.part) return measurementsOf(await loadPicture(source));
  return measurementsOf(await identifyCheaply(source), source);
}

export async function identifyPicture({
  source,
}: JobInput<'identify'>): Promise<JobOutput<'identify'>> {
  const { width, height, bits = 8 } = (await loadPicture(source)).header;
  const type = source.part?.format ?? sniffPicture(await readHead(source, SIGNATURE_BYTES)) ?? '';
  return { width, height, bits, type };
}
