/** TIFFs of any sample layout, written apart from the code under test. */
import { deflateSync, zstdCompressSync } from 'node:zlib';
import { sevenZip } from './archives.ts';
import { be, join, le } from './picture-files.ts';

/**
 * Each page is a set of tags. A value is a number or a list of them, `{ text }`, `{ per }` for a
 * resolution, or a list of Buffers for the field to point to.
 */
export function tiffOfPages(pages, isBigEndian = false) {
  const pack = isBigEndian ? be : le;
  let file = join(isBigEndian ? 'MM\0*' : 'II*\0', pack(4, 0));
  let link = 4;
  const append = (bytes) => (file = join(file, bytes)).length - bytes.length;
  const valuesOf = (value) => {
    if (value.text) return [2, value.text.length + 1, join(value.text, [0])];
    if (value.per) return [5, 1, pack(4, value.per, 1)];
    const numbers = [value].flat().map((each) => (Buffer.isBuffer(each) ? append(each) : each));
    return [4, numbers.length, pack(4, ...numbers)];
  };
  for (const tags of pages) {
    const fields = Object.entries(tags).map(([tag, value]) => {
      const [type, count, data] = valuesOf(value);
      const slot = data.length > 4 ? pack(4, append(data)) : Buffer.concat([data], 4);
      return join(pack(2, Number(tag), type), pack(4, count), slot);
    });
    const start = append(join(pack(2, fields.length), ...fields, pack(4, 0)));
    file.set(pack(4, start), link);
    link = file.length - 4;
  }
  return file;
}

export const PACKERS = {
  1: (bytes) => bytes,
  8: deflateSync,
  32773: (bytes) => join(...[...bytes].map((byte) => [0, byte])),
  34925: (bytes) => sevenZip('xz', { block: bytes }),
  50000: zstdCompressSync,
};

/** A sample's bits, as an unsigned number. */
function bitsOf(value, bits, format) {
  if (format !== 3) return BigInt.asUintN(bits, BigInt(value));
  const view = new DataView(new ArrayBuffer(8));
  view[`setFloat${bits}`](0, value);
  return view.getBigUint64(0) >> BigInt(64 - bits);
}

function rowOf(values, stride, { bits, format, predictor, isBigEndian }) {
  const differences = (list, width) =>
    list.map((each, at) => BigInt.asUintN(width, each - (list[at - stride] ?? 0n)));
  const words = values.map((value) => bitsOf(value, bits, format));
  const digits = (predictor === 2 ? differences(words, bits) : words)
    .map((word) => word.toString(2).padStart(bits, '0'))
    .join('');
  const bytes = digits.match(/.{1,8}/g).map((byte) => parseInt(byte.padEnd(8, '0'), 2));
  if (bits % 8 !== 0) return Buffer.from(bytes);
  const samples = values.map((_, at) => bytes.slice((at * bits) / 8, ((at + 1) * bits) / 8));
  if (predictor !== 3) return join(...samples.map((one) => (isBigEndian ? one : one.reverse())));
  const runs = samples[0].flatMap((_, byte) => samples.map((one) => BigInt(one[byte])));
  return Buffer.from(differences(runs, 8).map(Number));
}

/** The tags of a page whose samples are `valueAt(x, y, sample)`. Tiles are 16 pixels a side. */
export async function samplePage(valueAt, kind) {
  const { width, height, samples = 1, bits = 8, format = 1, compression = 1, predictor = 1 } = kind;
  const { isTiled, isPlanar, isBigEndian, stripRows = 3 } = kind;
  const [blockWidth, blockHeight] = isTiled ? [16, 16] : [width, stripRows];
  const range = (length) => [...Array(length).keys()];
  const blocks = [];
  for (const plane of isPlanar ? range(samples).map((one) => [one]) : [range(samples)]) {
    for (let top = 0; top < height; top += blockHeight) {
      for (let left = 0; left < width; left += blockWidth) {
        const rows = range(isTiled ? blockHeight : Math.min(blockHeight, height - top)).map((y) =>
          range(blockWidth).flatMap((x) => plane.map((one) => valueAt(left + x, top + y, one))),
        );
        const coding = { bits, format, predictor, isBigEndian };
        const bytes = join(...rows.map((row) => rowOf(row, plane.length, coding)));
        blocks.push(await PACKERS[compression](bytes));
      }
    }
  }
  const lengths = blocks.map(({ length }) => length);
  return {
    256: width,
    257: height,
    258: Array(samples).fill(bits),
    259: compression,
    262: samples < 3 ? 1 : 2,
    277: samples,
    284: isPlanar ? 2 : 1,
    317: predictor,
    339: Array(samples).fill(format),
    ...(isTiled
      ? { 322: 16, 323: 16, 324: blocks, 325: lengths }
      : { 273: blocks, 278: stripRows, 279: lengths }),
  };
}
