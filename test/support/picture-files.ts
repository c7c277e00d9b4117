/** Files in the formats that sharp cannot write, put together byte by byte. */
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { crc32, deflateSync } from 'node:zlib';
import encodeJxl, { init } from '@jsquash/jxl/encode.js';
import { codestream, quarters } from './pictures.ts';

/** Text is one byte a character, and a list is bytes. */
export const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part, 'latin1')));

export function be(size, ...values) {
  const bytes = Buffer.alloc(size * values.length);
  values.forEach((value, index) => bytes.writeUIntBE(value, index * size, size));
  return bytes;
}

export const le = (size, ...values) => join(...values.map((value) => be(size, value).reverse()));

export function box(type, ...parts) {
  const body = join(...parts);
  return join(be(4, body.length + 8), type, body);
}

export const uuidBox = (uuid, ...parts) => box('uuid', Buffer.from(uuid, 'hex'), ...parts);

/** `quarters(96, 64)` as x265 coded it, since none of the packages encodes HEVC. */
export const HEVC = {
  settings:
    'AQNwAAAAAAAAAAAAHvAA/P34+AAADwMgAAEAGEABDAH//wNwAAADAJAAAAMAAAMAHroCQCEAAQAoQgEBA3AAAAMAkAAAAwAAAwAeoDCBBZbqSSmubAgAAAMACAAAAwAIQCIAAQAHRAHBcrAiQA==',
  frame:
    'AAAAaSgBrxOAeSRFyL//+7dRX/Znav64E8EsF8b+ffB99+YT76bFsoShLpYVV90I+5Z5KR1z4+iuJY58kCC/7Fa3+l4tsOOi/F5/zj6+aTD0BswVft/rT8E3bTWs2hr7kY91M2DhPcQpUDrDwA==',
};

/** The four quarters, 96 by 64, with further property boxes and an EXIF item. */
export function heic({ properties = [], size = [96, 64], exif = null } = {}) {
  const items = [['hvc1', Buffer.from(HEVC.frame, 'base64')]];
  if (exif) items.push(['Exif', join(be(4, 0), exif)]);
  const all = [
    box('hvcC', Buffer.from(HEVC.settings, 'base64')),
    box('ispe', be(4, 0, ...size)),
    ...properties,
  ];
  const head = (dataOffset) => {
    const places = items.map(([, data], index) =>
      join(be(2, index + 1, 0, 1), be(4, dataOffset + index * items[0][1].length, data.length)),
    );
    const names = items.map(([type], index) =>
      box('infe', [2, 0, 0, 0], be(2, index + 1, 0), type, [0]),
    );
    const links = all.map((_, index) => (index === 1 ? 0 : 0x80) + index + 1);
    return join(
      box('ftyp', 'heic\0\0\0\0mif1heic'),
      box(
        'meta',
        be(4, 0),
        box('hdlr', be(4, 0, 0), 'pict', Buffer.alloc(13)),
        box('pitm', be(4, 0), be(2, 1)),
        box('iloc', be(4, 0), [0x44, 0], be(2, items.length), ...places),
        box('iinf', be(4, 0), be(2, items.length), ...names),
        exif ? box('iref', be(4, 0), box('cdsc', be(2, 2, 1, 1))) : '',
        box('iprp', box('ipco', ...all), box('ipma', be(4, 0, 1), be(2, 1), [all.length], links)),
      ),
    );
  };
  return join(head(head(0).length + 8), box('mdat', ...items.map(([, data]) => data)));
}

export const nclx = (primaries, transfer) => join('nclx', be(2, primaries, transfer, 6), [0x80]);

/** Puts a `colr` box in an AVIF, in the place of sharp's own or of the optional `pixi`. */
export function withColour(file, colour) {
  const start = file.indexOf(file.includes('colr') ? 'colr' : 'pixi') - 4;
  const end = start + file.readUInt32BE(start);
  const result = join(file.subarray(0, start), box('colr', colour), file.subarray(end));
  const grow = (at) =>
    result.writeUInt32BE(result.readUInt32BE(at) + result.length - file.length, at);
  for (const parent of ['meta', 'iprp', 'ipco']) grow(result.indexOf(parent) - 4);
  const iloc = result.indexOf('iloc');
  // Each item has one extent, from a base offset.
  for (let item = 0; item < result.readUInt16BE(iloc + 10); item++) grow(iloc + 16 + 18 * item);
  return result;
}

/** `fields` are [value, length in bits], packed least significant bit first. */
function packBits(fields) {
  const bits = fields.flatMap(([value, length]) =>
    Array.from({ length }, (_, bit) => Math.floor(value / 2 ** bit) % 2),
  );
  const bytes = Buffer.alloc(Math.ceil(bits.length / 8));
  bits.forEach((bit, at) => (bytes[at >> 3] |= bit << (at & 7)));
  return bytes;
}

/** The image header of an 8-bit sRGB picture with alpha. */
export function jxlHeader(width, height, orientation = 1) {
  // prettier-ignore
  return packBits([
    [0x0aff, 16], [0, 1], [3, 2], [height - 1, 30], [0, 3], [3, 2], [width - 1, 30],
    [0, 1], [1, 1], [orientation - 1, 3], [0, 3],
    [0, 3], [1, 1], [1, 2], [1, 1], [1, 1], [1, 1], [1, 1], [0, 2], [1, 1],
  ]);
}

/** As the encoder begins every frame. */
const JXL_FRAME_START = join([0, 0x44, 0x80]);
let jxlEncoder;

/** Of a picture, or of the four quarters. The encoder sets no orientation, so its header is replaced. */
export async function jxl(orientation = 1, image?) {
  const wasm = createRequire(import.meta.url).resolve('@jsquash/jxl/codec/enc/jxl_enc.wasm');
  await (jxlEncoder ??= readFile(wasm).then(WebAssembly.compile).then(init));
  const { data, info } = await (image ?? (await quarters(96, 64)))
    .ensureAlpha()
    .raw()
    .toBuffer({ resolveWithObject: true });
  const file = Buffer.from(await encodeJxl({ data, ...info }, { effort: 1, quality: 95 }));
  const frame = file.subarray(file.indexOf(JXL_FRAME_START));
  return join(jxlHeader(info.width, info.height, orientation), frame);
}

export const jxlContainer = (...boxes) =>
  join(box('JXL ', '\r\n\x87\n'), box('ftyp', 'jxl \0\0\0\0jxl '), ...boxes);

/** `rows` go from the bottom up. `extra` lengthens the header, and `table` follows it. */
export function bmp({ width, height, depth, rows, compression = 0, extra = '', table = '', os2 }) {
  const header = os2
    ? join(le(4, 12), le(2, width, height, 1, depth))
    : join(
        le(4, 40 + extra.length, width, height >>> 0),
        le(2, 1, depth),
        le(4, compression, 0, 0, 0, 0, 0),
        extra,
      );
  const padded = rows.map((row) => join(row, Buffer.alloc(-row.length & 3)));
  return join('BM', le(4, 0, 0, 14 + header.length + table.length), header, table, ...padded);
}

/** `colour` is the content of the `colr` box, and `after` are boxes that follow the pixels. */
export async function jp2With(image, colour, ...after) {
  const { bytes, width, height, channels } = await codestream(image);
  const ihdr = box('ihdr', be(4, height, width), be(2, channels), [7, 7, 0, 0]);
  return join(
    box('jP  ', '\r\n\x87\n'),
    box('ftyp', 'jp2 \0\0\0\0jp2 '),
    box('jp2h', ihdr, box('colr', colour)),
    box('jp2c', bytes),
    ...after,
  );
}

/** Grey 90 at alpha 128, as OpenJPEG's own tool coded it: the package cannot encode two channels. */
export const greyAlphaCodestream = () =>
  Buffer.from(
    '/0//UQAsAAAAAAAIAAAACAAAAAAAAAAAAAAACAAAAAgAAAAAAAAAAAACBwEBBwEB/1IADAAAAAEAAAQEAAH/XAAEQED/ZAAFAAF6/5AACgAAAAAAJAAB/5PH1CQRUFSjZV2wAAMJCXgC0AAGEhGA/9k=',
    'base64',
  );

export const jp2Space = (number) => join([1, 0, 0], be(4, number));

export function pngChunk(type, ...parts) {
  const content = join(type, ...parts);
  return join(be(4, content.length - 4), content, be(4, crc32(content)));
}

/** Straight after the header. */
export const withFirstChunks = (png, ...chunks) =>
  join(png.subarray(0, 33), ...chunks, png.subarray(33));

export const withLastChunks = (png, ...chunks) =>
  join(png.subarray(0, -12), ...chunks, png.subarray(-12));

/** Two grey frames, black then white. */
export function apng(side) {
  const frame = (value) =>
    deflateSync(join(...Array(side).fill(join([0], Buffer.alloc(side, value)))));
  const control = (number) => pngChunk('fcTL', be(4, number, side, side, 0, 0), be(2, 1, 10, 0));
  return join(
    '\x89PNG\r\n\x1a\n',
    pngChunk('IHDR', be(4, side, side), [8, 0, 0, 0, 0]),
    pngChunk('acTL', be(4, 2, 0)),
    control(0),
    pngChunk('IDAT', frame(0)),
    control(1),
    pngChunk('fdAT', be(4, 2), frame(255)),
    pngChunk('IEND'),
  );
}

/**
 * A TIFF, written apart from the code under test. A tag's value is a number, text, a directory
 * of its own, or bytes for it to point to.
 */
export function tiff(tags, signature = 'II*\0') {
  const pack = signature[0] === 'M' ? be : le;
  function directory(fields, start) {
    let heap = join();
    const entries = Object.entries(fields);
    const table = entries.map(([tag, value]) => {
      const entry = (type, count, data) =>
        join(pack(2, Number(tag), type), pack(4, count), Buffer.concat([data], 4));
      if (typeof value === 'number') {
        return value > 0xffff ? entry(4, 1, pack(4, value)) : entry(3, 1, pack(2, value));
      }
      const at = start + 6 + entries.length * 12 + heap.length;
      const isText = typeof value === 'string';
      const data = isText
        ? join(value, [0])
        : Buffer.isBuffer(value)
          ? value
          : directory(value, at);
      if (isText && data.length <= 4) return entry(2, data.length, data);
      heap = join(heap, data);
      return isText ? entry(2, data.length, pack(4, at)) : entry(4, 1, pack(4, at));
    });
    return join(pack(2, entries.length), ...table, pack(4, 0), heap);
  }
  const start = Math.max(8, signature.length);
  const header = join(signature.slice(0, 4), pack(4, start), signature.slice(8));
  return join(header, directory(tags, start));
}

/** Eight rows of eight white pixels then eight black, in the codes of ITU-T T.4 and T.6. */
export function faxTiff(compression) {
  const runs = '10011' + '000101';
  const bits = {
    2: runs.padEnd(16, '0').repeat(8),
    3: ('000000000001' + runs).repeat(8),
    4: '001' + runs + '11'.repeat(7) + '000000000001'.repeat(2),
  }[compression];
  const data = Buffer.from(bits.match(/.{1,8}/g).map((byte) => parseInt(byte.padEnd(8, '0'), 2)));
  return tiff({ 256: 16, 257: 8, 258: 1, 259: compression, 262: 0, 273: data, 279: data.length });
}

/** As a camera writes it: the orientation in the first directory, and the preview in the second. */
export function withExifPreview(jpeg, preview, orientation = 1) {
  const field = (tag, type, value) => join(le(2, tag, type), le(4, 1, value));
  const first = join(le(2, 1), field(274, 3, orientation), le(4, 26));
  const second = join(le(2, 2), field(513, 4, 56), field(514, 4, preview.length), le(4, 0));
  const exif = join('Exif\0\0II*\0', le(4, 8), first, second, preview);
  return join(jpeg.subarray(0, 2), [0xff, 0xe1], be(2, exif.length + 2), exif, jpeg.subarray(2));
}
