/** PDFs of one kind of page each, and fonts for them. */

export function stream(dictionary, bytes) {
  const data = Buffer.from(bytes);
  return Buffer.concat([
    Buffer.from(`<< ${dictionary} /Length ${data.length} >>\nstream\n`),
    data,
    Buffer.from('\nendstream'),
  ]);
}

/**
 * The pieces of a PDF of one page, as [position, bytes]. `objects` are numbered from 5, and lie after
 * a hole of `gap` bytes.
 */
export function pdfPieces({
  catalog = '',
  page = '',
  drawing = '',
  objects = [],
  info = '',
  gap = 0,
  size = [100, 100],
  copies = 1,
}) {
  const bodies = [
    `<< /Type /Catalog /Pages 2 0 R ${catalog} >>`,
    `<< /Type /Pages /Count ${copies} /Kids [${Array(copies).fill('3 0 R').join(' ')}] >>`,
    `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 ${size.join(' ')}] /Contents 4 0 R ${page} >>`,
    stream('', drawing),
    ...objects,
    `<< ${info} >>`,
  ];
  return piecesOf(bodies, gap);
}

/** The first object is the catalogue, and the last the document's information. */
function piecesOf(bodies, gap = 0) {
  const pieces = [[0, Buffer.from('%PDF-1.7\n')]];
  const end = () => pieces.at(-1)[0] + pieces.at(-1)[1].length;
  for (const [at, body] of bodies.entries()) {
    const object = [`${at + 1} 0 obj\n`, body, '\nendobj\n'].map((part) => Buffer.from(part));
    pieces.push([end() + (at === 4 ? gap : 0), Buffer.concat(object)]);
  }
  const rows = pieces.slice(1).map(([at]) => `${String(at).padStart(10, '0')} 00000 n \n`);
  const trailer = `<< /Size ${rows.length + 1} /Root 1 0 R /Info ${rows.length} 0 R >>`;
  const table = `xref\n0 ${rows.length + 1}\n0000000000 65535 f \n${rows.join('')}`;
  return [
    ...pieces,
    [end(), Buffer.from(`${table}trailer\n${trailer}\nstartxref\n${end()}\n%%EOF\n`)],
  ];
}

const joined = (pieces) => Buffer.concat(pieces.map(([, bytes]) => bytes));
export const pdfOfObjects = (bodies) => joined(piecesOf(bodies));
export const onePagePdf = (parts) => joined(pdfPieces(parts));

const TURNS = {
  0: '1 0 0 1 0 0',
  90: '0 1 -1 0 300 0',
  180: '-1 0 0 -1 300 300',
  270: '0 -1 1 0 0 300',
};
const PIECES = { line: /.+/g, word: /\S+/g, letter: /\S/g };

/** Draws lines in Courier on a square of 300 points, turned anticlockwise, a piece at a time. */
export function typeset(lines, { turned = 0, by = 'line', top = 270 } = {}) {
  const shown = lines.flatMap((line, row) =>
    [...line.matchAll(PIECES[by])].map(
      ({ 0: text, index }) => `1 0 0 1 ${20 + 7.2 * index} ${top - 14 * row} Tm (${text}) Tj`,
    ),
  );
  return `q ${TURNS[turned]} cm BT /F 12 Tf ${shown.join('\n')} ET Q`;
}

/** Each page is what `typeset` drew, and its /Rotate. */
export function textPdf(pages, size = [300, 300], catalog = '') {
  const font = '/Font << /F << /Type /Font /Subtype /Type1 /BaseFont /Courier >> >>';
  const kids = pages.map((_, at) => `${3 + 2 * at} 0 R`);
  return pdfOfObjects([
    `<< /Type /Catalog /Pages 2 0 R ${catalog} >>`,
    `<< /Type /Pages /Count ${pages.length} /Kids [${kids.join(' ')}] >>`,
    ...pages.flatMap(({ drawing, rotate = 0 }, at) => [
      `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 ${size.join(' ')}] /Rotate ${rotate}
          /Resources << ${font} >> /Contents ${4 + 2 * at} 0 R >>`,
      stream('', drawing),
    ]),
    '<< >>',
  ]);
}

function words(...values) {
  const bytes = Buffer.alloc(2 * values.length);
  values.forEach((value, at) => bytes.writeUInt16BE(value & 0xffff, 2 * at));
  return bytes;
}

const longs = (...values) => words(...values.flatMap((value) => [value >>> 16, value]));

/** The tables of a TrueType font that draws each of `letters` as a black bar, `height` of 1000 units tall. */
function fontTables(family, letters, height) {
  const codes = [...letters].map((letter) => letter.codePointAt(0)).sort((a, b) => a - b);
  const name = Buffer.from(family, 'utf16le').swap16();
  const glyph = Buffer.concat([
    words(1, 0, 0, 1000, height, 3, 0),
    Buffer.from([1, 1, 1, 1]),
    words(0, 0, 1000, 0, 0, height, 0, -height),
  ]);
  return {
    cmap: Buffer.concat([
      words(0, 1, 3, 10, 0, 12, 12, 0),
      longs(16 + 12 * codes.length, 0, codes.length, ...codes.flatMap((code) => [code, code, 1])),
    ]),
    glyf: glyph,
    head: Buffer.concat([
      longs(0x10000, 0, 0, 0x5f0f3cf5),
      words(0, 1000, ...Array(8).fill(0), 0, 0, 1000, 1000, 0, 8, 2, 0, 0),
    ]),
    hhea: words(1, 0, 1000, 0, 0, 1000, 0, 0, 1000, 1, ...Array(7).fill(0), 2),
    hmtx: words(1000, 0, 1000, 0),
    loca: words(0, 0, glyph.length / 2),
    maxp: words(1, 0, 2, 4, 1, 0, 0, 2, ...Array(8).fill(0)),
    name: Buffer.concat([words(0, 1, 18, 3, 1, 0x409, 1, name.length, 0), name]),
  };
}

function laidOut(tables, start) {
  const entries = Object.entries(tables);
  let offset = start + 12 + 16 * entries.length;
  const padded = entries.map(([, bytes]) =>
    Buffer.concat([bytes], Math.ceil(bytes.length / 4) * 4),
  );
  const records = entries.map(([tag, bytes], at) => {
    offset += padded[at].length;
    return Buffer.concat([Buffer.from(tag), longs(0, offset - padded[at].length, bytes.length)]);
  });
  return Buffer.concat([words(1, 0, entries.length, 0, 0, 0), ...records, ...padded]);
}

/** Each font is [family, letters, height]. Several make a collection. */
export function fontFile(...fonts) {
  if (fonts.length === 1) return laidOut(fontTables(...fonts[0]), 0);
  let offset = 12 + 4 * fonts.length;
  const faces = fonts.map((font) => {
    const face = { offset, bytes: laidOut(fontTables(...font), offset) };
    offset += face.bytes.length;
    return face;
  });
  return Buffer.concat([
    Buffer.from('ttcf'),
    longs(0x10000, fonts.length, ...faces.map((face) => face.offset)),
    ...faces.map(({ bytes }) => bytes),
  ]);
}
