import { createRequire } from 'node:module';
import sharp from 'sharp';

const STEPS = [30, 130, 230];
const PALETTE = STEPS.flatMap((r) => STEPS.flatMap((g) => STEPS.map((b) => [r, g, b]))).filter(
  (colour) => new Set(colour).size > 1,
);

/** The flat colour of page `number`, which is how tests tell pages apart. */
export function colourOf(number) {
  return PALETTE[(number - 1) % PALETTE.length];
}

/** The page number whose colour a pixel has, or null. */
export function numberOf(pixel) {
  const index = PALETTE.findIndex((colour) =>
    colour.every((value, at) => Math.abs(value - pixel[at]) < 20),
  );
  return index === -1 ? null : index + 1;
}

export function flat(number, width = 60, height = 90) {
  const [r, g, b] = colourOf(number);
  return sharp({ create: { width, height, channels: 3, background: { r, g, b } } });
}

export const jpeg = (number, width?, height?) => flat(number, width, height).jpeg().toBuffer();
export const png = (number, width?, height?) => flat(number, width, height).png().toBuffer();

/** Grey of 130 with grain, so that its file has some length. */
export function noise(side, sigma) {
  const grain = { type: 'gaussian', mean: 130, sigma };
  return sharp({ create: { width: side, height: side, channels: 3, noise: grain } });
}

/** Four colours: 1 and 2 above 3 and 4. */
export async function quarters(width, height) {
  const parts = [1, 2, 3, 4].map(async (number) => ({
    input: await png(number, width / 2, height / 2),
    left: ((number - 1) % 2) * (width / 2),
    top: number > 2 ? height / 2 : 0,
  }));
  return sharp(
    await flat(1, width, height)
      .composite(await Promise.all(parts))
      .removeAlpha()
      .png()
      .toBuffer(),
  );
}

/** The colour at a point given as fractions of the picture's size. */
export async function pixelOf(picture, x = 0.5, y = 0.5) {
  const { data, info } = await sharp(picture)
    .removeAlpha()
    .raw()
    .toBuffer({ resolveWithObject: true });
  const at = (Math.floor(y * info.height) * info.width + Math.floor(x * info.width)) * 3;
  return [...data.subarray(at, at + 3)];
}

export async function sizeOf(picture) {
  const { width, height } = await sharp(picture).metadata();
  return [width, height];
}

function u16(value) {
  return Buffer.from([value >> 8, value & 255]);
}

function u32(value) {
  return Buffer.concat([u16(value >>> 16), u16(value & 0xffff)]);
}

/** Adds a JPEG segment straight after the start marker. */
export function withSegment(file, marker, body) {
  return Buffer.concat([
    file.subarray(0, 2),
    Buffer.from([0xff, marker]),
    u16(body.length + 2),
    body,
    file.subarray(2),
  ]);
}

/** `datasets` is a list of [number, text or bytes]. */
export function withIptc(file, datasets) {
  const records = Buffer.concat(
    datasets.flatMap(([number, value]) => [
      Buffer.from([0x1c, 2, number]),
      u16(Buffer.from(value).length),
      Buffer.from(value),
    ]),
  );
  const header = Buffer.from('Photoshop 3.0\x008BIM\x04\x04\0\0', 'latin1');
  return withSegment(
    file,
    0xed,
    Buffer.concat([header, u32(records.length), records, Buffer.alloc(records.length % 2)]),
  );
}

let openJpeg;

export async function codestream(image, levels = 3) {
  const quiet = { print() {}, printErr() {} };
  openJpeg ??= createRequire(import.meta.url)('@cornerstonejs/codec-openjpeg/wasmjs')(quiet);
  const { data, info } = await image.raw().toBuffer({ resolveWithObject: true });
  const encoder = new (await openJpeg).J2KEncoder();
  const { width, height, channels: componentCount } = info;
  encoder
    .getDecodedBuffer({ width, height, componentCount, bitsPerSample: 8, isSigned: false })
    .set(data);
  encoder.setDecompositions(levels);
  encoder.encode();
  const bytes = Buffer.from(encoder.getEncodedBuffer());
  encoder.delete();
  return { bytes, ...info };
}

/** A JP2 file laid out as the Internet Archive's are: a `uuid` box, then a `jp2c` of length 0. */
export async function toJp2(image, levels?) {
  const { bytes, width, height, channels } = await codestream(image, levels);
  const box = (type, ...parts) => {
    const body = Buffer.concat(parts.map((part) => Buffer.from(part, 'latin1')));
    return Buffer.concat([u32(body.length + 8), Buffer.from(type), body]);
  };
  return Buffer.concat([
    box('jP  ', '\r\n\x87\n'),
    box('ftyp', 'jp2 \0\0\0\0jp2 '),
    box(
      'jp2h',
      box('ihdr', u32(height), u32(width), u16(channels), '\x07\x07\0\0'),
      box('colr', '\x01\0\0', u32(channels === 1 ? 17 : 16)),
    ),
    box('uuid', '\xff\x51'.repeat(20)),
    u32(0),
    Buffer.from('jp2c'),
    bytes,
  ]);
}

export const jp2 = (number, width = 200, height = 300) => toJp2(flat(number, width, height));

/** Taken in the north-east quarter of the world. */
export function photoAt(number, latitude, longitude, taken = '2019:06:30 12:00:00') {
  const degrees = (value) => `${Math.round(value * 1e4)}/10000 0/1 0/1`;
  const IFD3 = {
    ...{ GPSLatitudeRef: 'N', GPSLatitude: degrees(latitude) },
    ...{ GPSLongitudeRef: 'E', GPSLongitude: degrees(longitude) },
  };
  const exif = { IFD2: { DateTimeOriginal: taken }, IFD3 };
  return flat(number, 600, 400).withExif(exif).jpeg().toBuffer();
}
