/** A TrueType font of one glyph that draws nothing. Invisible text needs only its measures. */

/** In thousandths of the font's size, as a PDF has them too. */
export const GLYPH = { width: 500, ascent: 800, descent: -200 };
const UNITS_PER_EM = 1000;
const TABLE_RECORD_BYTES = 16;

/** Each of sixteen bits, with or without a sign. */
function words(...values: number[]): Buffer {
  const bytes = Buffer.alloc(2 * values.length);
  values.forEach((value, at) => bytes.writeUInt16BE(value & 0xffff, 2 * at));
  return bytes;
}

function zeros(count: number): number[] {
  return Array<number>(count).fill(0);
}

function checksumOf(table: Buffer): number {
  let sum = 0;
  for (let at = 0; at < table.length; at += 4) sum = (sum + table.readUInt32BE(at)) >>> 0;
  return sum;
}

/** In the order of their names. Glyph 0 is empty, and glyph 1 the one that is used. */
function tables(): [name: string, table: Buffer][] {
  const { width, ascent, descent } = GLYPH;
  const box = [0, descent, width, ascent];
  // A line from corner to corner: it covers nothing, yet readers that measure outlines find the box.
  const glyph = words(1, ...box, 1, 0, 0x0101, 0, width, descent, ascent - descent);
  return [
    ['glyf', glyph],
    [
      'head',
      words(1, 0, 1, 0, 0, 0, 0x5f0f, 0x3cf5, 1, UNITS_PER_EM, ...zeros(8), ...box, 0, 3, 2, 0, 0),
    ],
    ['hhea', words(1, 0, ascent, descent, 0, width, 0, 0, width, 1, ...zeros(7), 2)],
    ['hmtx', words(width, 0, width, 0)],
    ['loca', words(0, 0, glyph.length / 2)],
    ['maxp', words(1, 0, 2, 2, 1, 0, 0, 1, ...zeros(8))],
  ];
}

export function blankFont(): Buffer {
  const all = tables();
  // The last three are for a binary search of six tables.
  const header = words(1, 0, all.length, 64, 2, 32);
  const padded = all.map(([, table]) => Buffer.concat([table], Math.ceil(table.length / 4) * 4));
  let offset = header.length + TABLE_RECORD_BYTES * all.length;
  const records = all.map(([name, { length }], at) => {
    const [record, table = Buffer.alloc(0)] = [Buffer.alloc(TABLE_RECORD_BYTES), padded[at]];
    record.write(name, 'latin1');
    [checksumOf(table), offset, length].forEach((value, field) =>
      record.writeUInt32BE(value, 4 + 4 * field),
    );
    offset += table.length;
    return record;
  });
  return Buffer.concat([header, ...records, ...padded]);
}
