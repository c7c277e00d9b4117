/** The words of a PDF page, with their boxes. */
import type { Rotation, Size } from '../../../../shared/model/item.ts';
import { RIGHT_TO_LEFT } from '../../../../shared/text/flow.ts';
import {
  type Box,
  enclosing,
  type Line,
  type PageText,
  type Paragraph,
  turnedBox,
  type Word,
} from '../../../../shared/text/model.ts';
import type { Pdf } from './document.ts';
import type { Pdfium } from './pdfium.ts';

/** What PDFium puts in place of a hyphen that ends a line. */
const LINE_HYPHENS = [0x2, 0xfffe];

interface Glyph extends Word {
  /** PDFium's handle of the text object that draws it. */
  object: number;
  /** How far the page, as it is shown, must be turned clockwise for it to be upright. */
  rotation: Rotation;
  ends?: 'word' | 'line';
}

/** Of a character's baseline, anticlockwise. PDFium's own angle takes slanted type for turned. */
function quarterTurnsOf(pdfium: Pdfium, text: number, at: number): number {
  const { api } = pdfium;
  const [x = 0, y = 0] = pdfium.floats(6, (out) => api.FPDFText_GetMatrix(text, at, out));
  const sign = api.FPDFText_GetFontSize(text, at) < 0 ? -1 : 1;
  return Math.round(Math.atan2(sign * y, sign * x) / (Math.PI / 2));
}

/** Through PDFium's own mapping, which knows the page's rotation and crop. */
function boxOf(
  pdfium: Pdfium,
  page: number,
  text: number,
  at: number,
  { width, height }: Size,
): Box {
  const { api } = pdfium;
  const rect = pdfium.floats(4, (out) => api.FPDFText_GetLooseCharBox(text, at, out));
  const corners = [rect.slice(0, 2), rect.slice(2)].map(([x = 0, y = 0]): Box => {
    const point = pdfium.receive(8, (out) =>
      api.FPDF_PageToDevice(page, 0, 0, width, height, 0, x, y, out, out + 4),
    );
    return [point.readInt32LE(0), point.readInt32LE(4), point.readInt32LE(0), point.readInt32LE(4)];
  });
  return enclosing(corners);
}

/**
 * In the order that PDFium finds once the page is turned. It sorts whatever lies level from left to
 * right, which reverses text that is not upright.
 */
function glyphsOn(pdf: Pdf, page: number, size: Size, turn: Rotation): Glyph[] {
  const { api } = pdf.pdfium;
  const own = api.FPDFPage_GetRotation(page);
  if (turn) api.FPDFPage_SetRotation(page, (own + turn / 90) % 4);
  return pdf.withText(page, (text, length) => {
    if (turn) api.FPDFPage_SetRotation(page, own);
    const glyphs: Glyph[] = [];
    for (let at = 0; at < length; at++) {
      const code = api.FPDFText_GetUnicode(text, at) >>> 0;
      const isHyphen = LINE_HYPHENS.includes(code);
      const character = isHyphen ? '-' : String.fromCodePoint(Math.min(code, 0x10ffff));
      if (/\S/.test(character)) {
        const [object, before] = [api.FPDFText_GetTextObject(text, at), glyphs.at(-1)];
        const rotation =
          before?.object === object
            ? before.rotation
            : ((((quarterTurnsOf(pdf.pdfium, text, at) - own) & 3) * 90) as Rotation);
        const box = boxOf(pdf.pdfium, page, text, at, size);
        glyphs.push({ text: character, box, object, rotation });
      }
      const last = glyphs.at(-1);
      if (last && (isHyphen || character === '\n')) last.ends = 'line';
      else if (last && /\s/.test(character)) last.ends ??= 'word';
    }
    return glyphs;
  });
}

/** Stretches of glyphs that lie the same way round, each in the order that it has when upright. */
function runsOn(pdf: Pdf, page: number, size: Size): Glyph[][] {
  const runs: Glyph[][] = [];
  for (const glyph of glyphsOn(pdf, page, size, 0)) {
    if (runs.at(-1)?.[0]?.rotation !== glyph.rotation) runs.push([]);
    runs.at(-1)?.push(glyph);
  }
  const runOf = new Map(runs.flatMap((run, at) => run.map(({ object }) => [object, at] as const)));
  for (const turn of new Set(runs.map(([first]) => first?.rotation))) {
    if (!turn) continue;
    const upright = glyphsOn(pdf, page, size, turn).filter(({ rotation }) => rotation === turn);
    const byRun = Map.groupBy(upright, ({ object }) => runOf.get(object));
    for (const [at, [first]] of runs.entries())
      if (first?.rotation === turn) runs[at] = byRun.get(at) ?? [];
  }
  return runs;
}

/**
 * In a book that is bound on the right, as Japanese ones are, PDFium takes every line to run
 * leftwards. So a page in other scripts than those that do is read from a copy in a blank document.
 */
function glyphsInOrder(pdf: Pdf, index: number, page: number, size: Size): Glyph[] {
  const { pdfium } = pdf;
  const { api } = pdfium;
  const glyphs = runsOn(pdf, page, size).flat();
  const direction = pdfium.text(
    (...out) => api.FPDF_VIEWERREF_GetName(pdf.document, 'Direction', ...out),
    'latin1',
  );
  if (direction !== 'R2L' || glyphs.length === 0) return glyphs;
  if (glyphs.some(({ text }) => RIGHT_TO_LEFT.test(text))) return glyphs;
  const blank = api.FPDF_CreateNewDocument();
  api.FPDF_ImportPages(blank, pdf.document, String(index + 1), 0);
  const copy = api.FPDF_LoadPage(blank, 0);
  try {
    return copy ? runsOn(pdf, copy, size).flat() : glyphs;
  } finally {
    api.FPDF_ClosePage(copy);
    api.FPDF_CloseDocument(blank);
  }
}

interface TurnedLine {
  words: Line;
  rotation: Rotation;
}

/** PDFium misses the ends of lines that are turned, or that meet one which is. */
function startsLine({ box, rotation }: Glyph, before: Glyph, size: Size): boolean {
  if (before.ends === 'line' || before.rotation !== rotation) return true;
  if (!before.ends) return false;
  const [, top, right, bottom] = turnedBox(box, size, rotation);
  const [lastLeft, , , lastBottom] = turnedBox(before.box, size, rotation);
  return right < lastLeft && (top + bottom) / 2 > lastBottom;
}

function inLines(glyphs: readonly Glyph[], size: Size): TurnedLine[] {
  const lines: TurnedLine[] = [];
  for (const [at, glyph] of glyphs.entries()) {
    const [{ text, box, rotation }, before] = [glyph, glyphs[at - 1]];
    if (!before || startsLine(glyph, before, size)) lines.push({ words: [], rotation });
    const words = lines.at(-1)?.words ?? [];
    const word = before?.ends ? undefined : words.at(-1);
    if (word) Object.assign(word, { text: word.text + text, box: enclosing([word.box, box]) });
    else words.push({ text, box });
  }
  return lines;
}

/** A PDF has no paragraphs. One ends where the next line is not just below. */
function inParagraphs(lines: readonly TurnedLine[], size: Size): Paragraph[] {
  const paragraphs: Paragraph[] = [];
  let above: Box | undefined;
  for (const [at, { words, rotation }] of lines.entries()) {
    if (rotation !== lines[at - 1]?.rotation) above = undefined;
    const box = turnedBox(enclosing(words.map((word) => word.box)), size, rotation);
    if (!above || Math.abs(box[1] - above[3]) > 0.6 * (box[3] - box[1])) paragraphs.push([]);
    paragraphs.at(-1)?.push(words);
    above = box;
  }
  return paragraphs;
}

export function pdfPageText(pdf: Pdf, index: number): PageText {
  const size = pdf.pageSize(index);
  const glyphs = pdf.withPage(index, (page) => glyphsInOrder(pdf, index, page, size));
  const [commonest] = [...Map.groupBy(glyphs, ({ rotation }) => rotation)].sort(
    ([, a], [, b]) => b.length - a.length,
  );
  const paragraphs = inParagraphs(inLines(glyphs, size), size);
  return { ...size, paragraphs, rotation: commonest?.[0] || undefined };
}
