/** An animated AVIF keeps its frames in a track, as a film does. libvips reads only still ones. */
import { ZipleafError } from '../../../shared/errors.ts';
import { boxes, findBox, FULL_BOX_BYTES } from './boxes.ts';
import { HeifItems } from './heif-items.ts';
import { type CodedPicture, numbers, writeBox, writeHeif } from './heif-writer.ts';

/** In a visual sample entry (ISO 14496-12): where its size lies, and where its boxes start. */
const [SIZE_AT, PROPERTIES_AT] = [24, 78];
/** Its settings, and its colours as codes and as a profile. */
const MAX_PROPERTIES = 3;

function firstFrameOf(bytes: Buffer, track: Buffer): CodedPicture | undefined {
  const table = ['mdia', 'minf', 'stbl'].reduce(findBox, track as Buffer | undefined);
  const entry = findBox(findBox(table, 'stsd')?.subarray(FULL_BOX_BYTES + 4), 'av01');
  const sizes = findBox(table, 'stsz');
  // A file within the limit on size has nothing in the upper half of a 64-bit offset.
  const start = findBox(table, 'stco')?.readUInt32BE(8) ?? findBox(table, 'co64')?.readUInt32BE(12);
  if (!entry || !sizes || start === undefined) return undefined;
  const length = sizes.readUInt32BE(4) || sizes.readUInt32BE(12);
  const size = numbers(4, 0, entry.readUInt16BE(SIZE_AT), entry.readUInt16BE(SIZE_AT + 2));
  const own = [...boxes(entry.subarray(PROPERTIES_AT))];
  const coding = ['av1C', 'colr'].flatMap((wanted) => own.filter(([name]) => name === wanted));
  return {
    data: bytes.subarray(start, start + length),
    properties: [
      ...coding.slice(0, MAX_PROPERTIES).map((each) => writeBox(...each)),
      writeBox('ispe', size),
    ],
  };
}

function firstFrame(bytes: Buffer): Buffer | undefined {
  const tracks = [...boxes(findBox(bytes, 'moov'))].flatMap(([type, body]) =>
    type === 'trak' ? [body] : [],
  );
  const frameIn = (
    isWanted: (references: Buffer | undefined) => unknown,
  ): CodedPicture | undefined =>
    tracks
      .values()
      .filter((track) => isWanted(findBox(track, 'tref')))
      .map((track) => firstFrameOf(bytes, track))
      .find(Boolean);
  // A track that refers to another is its alpha or its thumbnail.
  const picture = frameIn((references) => !references);
  return (
    picture &&
    writeHeif(
      'av01',
      picture,
      frameIn((references) => findBox(references, 'auxl')),
    )
  );
}

/** GPAC has given the still's alpha to the track, and libheif refuses a reference to no item. */
function hasSoundStill(bytes: Buffer): boolean {
  const items = new HeifItems(bytes);
  const [alpha] = items.references('auxl');
  return items.primary !== undefined && (!alpha || items.propertiesOf(alpha.to).length > 0);
}

/** A copy without one of its two ways of showing a picture, and without the brands that promise that. */
function without(bytes: Buffer, type: 'moov' | 'meta'): Buffer {
  const [promises, brand] = type === 'moov' ? [/avis|msf1/g, 'avif'] : [/avif/g, 'avis'];
  const copy = Buffer.from(bytes);
  copy.write(brand, 8, 'latin1');
  const brands = findBox(copy, 'ftyp');
  brands?.write(brands.toString('latin1').replace(promises, brand), 'latin1');
  const body = findBox(copy, type);
  // Renamed and not removed, since the frames are found by their offsets in the file.
  const typeAt = body && copy.lastIndexOf(type, body.byteOffset - copy.byteOffset - 4);
  if (typeAt) copy.write('free', typeAt, 'latin1');
  return copy;
}

/** Browsers refuse a whole animation for a fault in its still. */
export function asPlayable(bytes: Buffer): Buffer {
  return findBox(bytes, 'meta') && !hasSoundStill(bytes) ? without(bytes, 'meta') : bytes;
}

export function isSequence(bytes: Buffer): boolean {
  return bytes.toString('latin1', 8, 12) === 'avis' || findBox(bytes, 'moov') !== undefined;
}

/** A still AVIF as it is, or one made of an animation's first frame. */
export function asStill(bytes: Buffer): Buffer {
  if (!isSequence(bytes)) return bytes;

  try {
    // Most hold their first frame as a still picture too, which only their brand and tracks hide.
    const still = hasSoundStill(bytes) ? without(bytes, 'moov') : firstFrame(bytes);
    if (still) return still;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  throw new ZipleafError('damaged', { key: 'firstFrameMissing' });
}
