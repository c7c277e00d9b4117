/** A copy of a picture or a film that carries its date, position and caption wherever it goes. */
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import type { SaveOptions } from '../../../shared/contract/export.ts';
import { withFileName } from '../../../shared/errors.ts';
import { type PictureFormat, sniffPicture } from '../../../shared/files/picture-format.ts';
import { isFilmName } from '../../../shared/model/films.ts';
import {
  flatExif,
  type PageDetails,
  type PageMetadata,
  type RecordedTime,
  type Rotation,
} from '../../../shared/model/item.ts';
import { instantOf } from '../../../shared/model/local-times.ts';
import { parseDateTime } from '../../imaging/metadata/dates.ts';
import { type Description, descriptionOf, isEmpty } from '../../imaging/metadata/description.ts';
import { mergeMetadata } from '../../imaging/metadata/merge.ts';
import { jpegWith } from '../../imaging/metadata/write-jpeg.ts';
import { xmpWith } from '../../imaging/metadata/write-xmp.ts';
import { SMALLER, smallerBox } from '../../imaging/recompression.ts';
import type { ChosenTimes } from './chosen-times.ts';
import { inMemory, type Original, readOriginal, type Source } from './original.ts';

export interface Copy extends Original {
  /** When it was taken. */
  modified?: Date;
  /** XMP, to lie beside it. */
  sidecar?: Buffer;
}

export interface CopyRequest extends Source, Pick<SaveOptions, 'quality' | 'keepsPosition'> {
  times: ChosenTimes;
  rotations: ReadonlyMap<number, Rotation>;
}

const NOTHING: PageMetadata = { taken: null, exif: {}, iptc: {} };

async function readSmaller({ loaded, rotations }: CopyRequest, index: number): Promise<Original> {
  const rotation = rotations.get(index) ?? 0;
  const box = smallerBox(await loaded.index.shape(index), rotation);
  const options = { box, rotation, format: 'jpeg', quality: SMALLER.photoQuality } as const;
  return inMemory((await loaded.images.export(index, options)).bytes);
}

async function formatOf({ chunks }: Original): Promise<PictureFormat | null> {
  for await (const first of chunks()) return sniffPicture(first);
  return null;
}

function momentOf(time: RecordedTime): Date | undefined {
  if (!time.taken) return undefined;
  // A text with no zone is read in this computer's.
  return new Date(time.utcOffset === undefined ? time.taken : instantOf(time));
}

function describe(details: PageDetails, local: RecordedTime, keepsPosition: boolean): Description {
  const { position, caption } = descriptionOf(details);
  // A zone that a camera's clock has borrowed from another picture is only a guess.
  const hasZone = details.utcOffset !== undefined || details.timeZone !== undefined;
  return {
    taken: local.taken ?? undefined,
    utcOffset: hasZone ? local.utcOffset : undefined,
    position: keepsPosition ? position : undefined,
    caption,
  };
}

/** What of `wanted` a file does not say itself. `own` is what it does say. */
function lacking(wanted: Description, own: PageMetadata, inJpeg: boolean): Description {
  const has = descriptionOf(mergeMetadata(own, [], ''));
  const { DateTimeOriginal, OffsetTimeOriginal } = flatExif(own.exif);
  // A JPEG's date is looked for in this one tag.
  const date = inJpeg ? parseDateTime(DateTimeOriginal, OffsetTimeOriginal) : has;
  return {
    taken: date.taken ? undefined : wanted.taken,
    utcOffset:
      date.taken && (!inJpeg || date.utcOffset !== undefined) ? undefined : wanted.utcOffset,
    position: has.position ? undefined : wanted.position,
    caption: has.caption === wanted.caption ? undefined : wanted.caption,
  };
}

/** Errors name the picture. */
export async function readCopy(request: CopyRequest, index: number): Promise<Copy> {
  const { loaded, quality, keepsPosition, times } = request;
  const { name, part } = loaded.index.entry(index);
  const isSmaller = quality === 'smaller' && !isFilmName(name);
  const file = await (isSmaller ? readSmaller : readOriginal)(request, index);
  try {
    const details = await loaded.details(index);
    const local = await times.of(index, details);
    const wanted = describe(details, local, keepsPosition);
    if (isEmpty(wanted)) return file;

    const copy = { ...file, modified: momentOf(local) };
    const format = await formatOf(file);
    const inJpeg = format === 'jpeg';
    // A PNG's position may go with a whole compressed chunk, and take the date and caption along.
    const mayBeStripped = format === 'png' && !keepsPosition && descriptionOf(details).position;
    // A file that cannot be decoded is still saved, and is taken to say nothing.
    const own =
      isSmaller || part || mayBeStripped
        ? NOTHING
        : await loaded.images.metadata(index).catch(() => NOTHING);
    const missing = lacking(wanted, own, inJpeg);
    // A camera's file stays as it is, unless a sidecar knows more than it does.
    const isZoneNew = details.utcOffset !== mergeMetadata(own, [], '').utcOffset;
    if (isEmpty(isZoneNew ? missing : { ...missing, utcOffset: undefined })) return copy;

    // Some programs read a sidecar in place of the file, so it says everything.
    if (!inJpeg) return { ...copy, sidecar: xmpWith(wanted) };
    // A zone is written as a part of its date.
    const taken = missing.utcOffset === undefined ? missing.taken : wanted.taken;
    const { bytes, isWhole } = jpegWith(
      { ...missing, taken },
      await buffer(Readable.from(file.chunks())),
    );
    return { ...copy, ...inMemory(bytes), sidecar: isWhole ? undefined : xmpWith(wanted) };
  } catch (error) {
    throw withFileName(name, error);
  }
}
