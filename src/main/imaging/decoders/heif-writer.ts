/** Frames a film's coded frame as a still picture, with the least that ISO 23008-12 asks. */

export interface CodedPicture {
  data: Uint8Array;
  /** Whole boxes: the decoder's settings first, then at least the size. */
  properties: Buffer[];
}

const KINDS = { hvc1: 'heic', av01: 'avif' };
const ALPHA = 'urn:mpeg:mpegB:cicp:systems:auxiliary:alpha\0';
const ESSENTIAL = 0x80;

export function numbers(byteLength: number, ...values: number[]): Buffer {
  const bytes = Buffer.alloc(byteLength * values.length);
  values.forEach((value, at) => bytes.writeUIntBE(value, at * byteLength, byteLength));
  return bytes;
}

export function writeBox(type: string, ...parts: (Uint8Array | string)[]): Buffer {
  const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
  return Buffer.concat([numbers(4, body.length + 8), Buffer.from(type), body]);
}

/** A zero word is a box's version and flags. Items and properties count from 1. */
export function writeHeif(
  codec: keyof typeof KINDS,
  picture: CodedPicture,
  alpha?: CodedPicture,
): Buffer {
  const items = [picture];
  if (alpha)
    items.push({
      ...alpha,
      properties: [...alpha.properties, writeBox('auxC', numbers(4, 0), ALPHA)],
    });
  const before = (item: number, size: (each: CodedPicture) => number): number =>
    items.slice(0, item).reduce((sum, each) => sum + size(each), 0);

  const descriptions = items.map((_, at) =>
    writeBox('infe', numbers(4, 2 << 24), numbers(2, at + 1, 0), `${codec}\0`),
  );
  const associations = items.flatMap(({ properties }, at) => {
    const first = 1 + before(at, (each) => each.properties.length);
    const places = properties.map((_, own) => (first + own) | (own === 0 ? ESSENTIAL : 0));
    return [numbers(2, at + 1), numbers(1, places.length, ...places)];
  });
  const locations = (dataAt: number): Buffer[] =>
    items.flatMap(({ data }, at) => [
      numbers(2, at + 1, 0, 1),
      numbers(4, dataAt + before(at, (each) => each.data.length), data.length),
    ]);
  const head = (dataAt: number): Buffer =>
    Buffer.concat([
      writeBox('ftyp', KINDS[codec], numbers(4, 0), 'mif1', KINDS[codec]),
      writeBox(
        'meta',
        numbers(4, 0),
        writeBox('hdlr', numbers(4, 0, 0), 'pict', Buffer.alloc(13)),
        writeBox('pitm', numbers(4, 0), numbers(2, 1)),
        writeBox('iloc', numbers(4, 0), numbers(2, 0x4400, items.length), ...locations(dataAt)),
        writeBox('iinf', numbers(4, 0), numbers(2, items.length), ...descriptions),
        alpha ? writeBox('iref', numbers(4, 0), writeBox('auxl', numbers(2, 2, 1, 1))) : '',
        writeBox(
          'iprp',
          writeBox('ipco', ...items.flatMap(({ properties }) => properties)),
          writeBox('ipma', numbers(4, 0, items.length), ...associations),
        ),
      ),
    ]);
  return Buffer.concat([
    head(head(0).length + 8),
    writeBox('mdat', ...items.map(({ data }) => data)),
  ]);
}
