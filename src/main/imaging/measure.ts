import { ZipleafError } from '../../shared/errors.ts';
import { type PictureFormat, sniffPicture } from '../../shared/picture-format.ts';
import { checkSize, type EntryBytes, readEntry, readHead } from '../containers/read.ts';
import { hasBoxesPast } from './decoders/boxes.ts';
import { type Identified, identify } from './decoders/decoder.ts';
import type { JobInput, JobOutput } from './jobs.ts';
import { loadPicture } from './load.ts';
import { readEmbedded } from './metadata/embedded.ts';

const HEAD_BYTES = 96 * 1024;
/** Past this, a PNG is not read whole for the chance of metadata after its pixels. */
const MAX_SEARCHED_PNG_BYTES = 32 * 2 ** 20;

/** Most formats may keep their directory or their metadata at the end of the file. */
function mayHeadSuffice(format: PictureFormat, head: Buffer, size: number): boolean {
  if (format === 'png') return size > MAX_SEARCHED_PNG_BYTES;
  if (format === 'jp2') return head[0] === 0xff || !hasBoxesPast(head, size);
  return format === 'jpeg' || format === 'bmp';
}

function unlessTooLarge(error: unknown): null {
  if (error instanceof ZipleafError && error.code === 'too-large') throw error;
  return null;
}

async function identifyCheaply(source: EntryBytes): Promise<Identified & { bytes: Buffer }> {
  checkSize(source);
  const head = await readHead(source, HEAD_BYTES);
  const format = sniffPicture(head);
  if (source.size <= HEAD_BYTES || !format) return { ...(await identify(head)), bytes: head };

  // A failure here may only mean that the header is longer than the head.
  const identified =
    mayHeadSuffice(format, head, source.size) && (await identify(head).catch(unlessTooLarge));
  if (identified) return { ...identified, bytes: head };
  const bytes = await readEntry(source);
  return { ...(await identify(bytes)), bytes };
}

export async function measure({ source }: JobInput<'measure'>): Promise<JobOutput<'measure'>> {
  if (source.part) {
    const { width, height } = (await loadPicture(source)).header;
    return { width, height, taken: null, exif: {}, iptc: {} };
  }
  const { bytes, ...picture } = await identifyCheaply(source);
  const { width, height } = picture.header;
  return { width, height, ...(await readEmbedded(picture, bytes)) };
}
