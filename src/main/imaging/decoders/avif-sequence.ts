/** An animated AVIF keeps its frames in a track, as a film does. libvips reads only still ones. */
import { ZipleafError } from '../../../shared/errors.ts';
import { boxes, findBox } from './boxes.ts';

const FULL_BOX_BYTES = 4;
/** In a visual sample entry (ISO 14496-12): where its size lies, and where its boxes start. */
const [SIZE_AT, PROPERTIES_AT] = [24, 78];
const STILL_BRANDS = 'avif\0\0\0\0avifmif1';

function box(type: string, ...parts: (Buffer | string)[]): Buffer {
  const body = parts.map((part) => (typeof part === 'string' ? Buffer.from(part, 'latin1') : part));
  const length = body.reduce((sum, part) => sum + part.length, 8);
  return Buffer.concat([words(length), Buffer.from(type, 'latin1'), ...body]);
}

function words(...values: number[]): Buffer {
  const bytes = Buffer.alloc(4 * values.length);
  values.forEach((value, at) => bytes.writeUInt32BE(value, 4 * at));
  return bytes;
}

/** A file whose one item, number 1, is `frame`. */
function stillOf(frame: Buffer, properties: Buffer[]): Buffer {
  const places = Buffer.from([properties.length, ...properties.map((_, at) => at + 1)]);
  const head = (frameAt: number): Buffer =>
    Buffer.concat([
      box('ftyp', STILL_BRANDS),
      box(
        'meta',
        words(0),
        box('hdlr', words(0, 0), 'pict', Buffer.alloc(13)),
        box('pitm', words(0), '\0\x01'),
        box('iloc', words(0), '\x44\0\0\x01\0\x01\0\0\0\x01', words(frameAt, frame.length)),
        box('iinf', words(0), '\0\x01', box('infe', '\x02\0\0\0\0\x01\0\0av01\0')),
        box('iprp', box('ipco', ...properties), box('ipma', words(0, 1), '\0\x01', places)),
      ),
    ]);
  return Buffer.concat([head(head(0).length + 8), box('mdat', frame)]);
}

function firstFrame(bytes: Buffer): Buffer | undefined {
  for (const [type, track] of boxes(findBox(bytes, 'moov'))) {
    // A track that refers to another is its alpha or its thumbnail.
    if (type !== 'trak' || findBox(track, 'tref')) continue;
    const table = ['mdia', 'minf', 'stbl'].reduce(findBox, track as Buffer | undefined);
    const entry = findBox(findBox(table, 'stsd')?.subarray(FULL_BOX_BYTES + 4), 'av01');
    const sizes = findBox(table, 'stsz');
    // A file within the limit on size has nothing in the upper half of a 64-bit offset.
    const start =
      findBox(table, 'stco')?.readUInt32BE(8) ?? findBox(table, 'co64')?.readUInt32BE(12);
    if (!entry || !sizes || start === undefined) continue;
    const length = sizes.readUInt32BE(4) || sizes.readUInt32BE(12);
    const size = words(0, entry.readUInt16BE(SIZE_AT), entry.readUInt16BE(SIZE_AT + 2));
    const coding = [...boxes(entry.subarray(PROPERTIES_AT))]
      .filter(([name]) => name === 'av1C' || name === 'colr')
      .map(([name, body]) => box(name, body));
    return stillOf(bytes.subarray(start, start + length), [box('ispe', size), ...coding]);
  }
  return undefined;
}

/** Most hold their first frame as a still picture too, which only their brand and tracks hide. */
function withoutTracks(bytes: Buffer): Buffer {
  const copy = Buffer.from(bytes);
  copy.write('avif', 8, 'latin1');
  const brands = findBox(copy, 'ftyp');
  brands?.write(brands.toString('latin1').replace(/avis|msf1/g, 'avif'), 'latin1');
  const tracks = findBox(copy, 'moov');
  // Renamed and not removed, since the items are found by their offsets in the file.
  const typeAt = tracks && copy.lastIndexOf('moov', tracks.byteOffset - copy.byteOffset - 4);
  if (typeAt) copy.write('free', typeAt, 'latin1');
  return copy;
}

export function isSequence(bytes: Buffer): boolean {
  return bytes.toString('latin1', 8, 12) === 'avis' || findBox(bytes, 'moov') !== undefined;
}

/** A still AVIF as it is, or one made of an animation's first frame. */
export function asStill(bytes: Buffer): Buffer {
  if (!isSequence(bytes)) return bytes;
  const hasStill = findBox(findBox(bytes, 'meta')?.subarray(FULL_BOX_BYTES), 'pitm') !== undefined;
  try {
    const still = hasStill ? withoutTracks(bytes) : firstFrame(bytes);
    if (still) return still;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  throw new ZipleafError('damaged', { key: 'firstFrameMissing' });
}
