import { type PictureFormat, sniffPicture } from '../../shared/picture-format.ts';
import { checkSize, type EntryBytes, readEntry, readHead } from '../containers/read.ts';
import { type Identified, identify } from './decoders/decoder.ts';
import type { JobInput, JobOutput } from './jobs.ts';
import { loadPicture } from './load.ts';
import { readExif, takenAt } from './metadata/exif.ts';
import { readIptc } from './metadata/iptc.ts';

const HEAD_BYTES = 96 * 1024;
/** The others may keep their directory or their EXIF at the end of the file. */
const HEADER_COMES_FIRST: (PictureFormat | null)[] = ['jpeg', 'png', 'jp2'];

async function identifyCheaply(source: EntryBytes): Promise<Identified & { bytes: Buffer }> {
  checkSize(source);
  const head = await readHead(source, HEAD_BYTES);
  const format = sniffPicture(head);
  if (source.size <= HEAD_BYTES || !format) return { ...(await identify(head)), bytes: head };

  // A failure here may only mean that the header is longer than the head.
  const identified =
    HEADER_COMES_FIRST.includes(format) && (await identify(head).catch(() => null));
  if (identified) return { ...identified, bytes: head };
  const bytes = await readEntry(source);
  return { ...(await identify(bytes)), bytes };
}

export async function measure({ source }: JobInput<'measure'>): Promise<JobOutput<'measure'>> {
  if (source.part) {
    const { width, height } = (await loadPicture(source)).header;
    return { width, height, taken: null, exif: {}, iptc: {} };
  }
  const { format, header, bytes } = await identifyCheaply(source);
  const exifBlock = format === 'tiff' ? bytes : header.exif;
  const exif = exifBlock ? await readExif(exifBlock) : {};
  const iptc = format === 'jpeg' || format === 'tiff' ? await readIptc(bytes) : {};
  return { width: header.width, height: header.height, taken: takenAt(exif), exif, iptc };
}
