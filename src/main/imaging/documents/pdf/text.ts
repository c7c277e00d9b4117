/** The words of a PDF page, with their boxes. */
import { commonest } from '../../../../shared/model/commonest.ts';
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
import { type Glyph, glyphsOn } from './glyphs.ts';
import type { Pdfium } from './pdfium.ts';
import { asWritten } from './typesetting.ts';

/** The kinds of annotation that draw what someone typed: free text, and a form's field. */
const TYPED_ANNOTATIONS = [3, 20];
const FOR_DISPLAY = 0;

function hasTypedText({ api }: Pdfium, page: number): boolean {
  return Array.from({ length: api.FPDFPage_GetAnnotCount(page) }).some((_, at) => {
    const annotation = api.FPDFPage_GetAnnot(page, at);
    const kind = api.FPDFAnnot_GetSubtype(annotation);
    api.FPDFPage_CloseAnnot(annotation);
    return TYPED_ANNOTATIONS.includes(kind);
  });
}

function isBoundOnRight(pdf: Pdf): boolean {
  const { pdfium } = pdf;
  return (
    pdfium.text(
      (...out) => pdfium.api.FPDF_VIEWERREF_GetName(pdf.document, 'Direction', ...out),
      'latin1',
    ) === 'R2L'
  );
}

/** Reads a copy in a blank document, with its fields made a part of the page. Undefined if none can be made. */
function glyphsOnCopy(pdf: Pdf, index: number, size: Size, flattens: boolean): Glyph[] | undefined {
  const { api } = pdf.pdfium;
  const blank = api.FPDF_CreateNewDocument();
  api.FPDF_ImportPages(blank, pdf.document, String(index + 1), 0);
  let copy = api.FPDF_LoadPage(blank, 0);
  try {
    if (copy && flattens) {
      api.FPDFPage_Flatten(copy, FOR_DISPLAY);
      api.FPDF_ClosePage(copy);
      copy = api.FPDF_LoadPage(blank, 0);
    }
    return copy ? glyphsOn(pdf, copy, size) : undefined;
  } finally {
    api.FPDF_ClosePage(copy);
    api.FPDF_CloseDocument(blank);
  }
}

/** PDFium reads no field, and in a book that is bound on the right it takes every line to run leftwards. */
function glyphsOf(
  pdf: Pdf,
  index: number,
  page: number,
  size: Size,
  isLeftwards: boolean,
): Glyph[] {
  const isTyped = hasTypedText(pdf.pdfium, page);
  const needsCopy = isTyped || (isLeftwards && pdf.withText(page, (_, length) => length > 0));
  return (needsCopy && glyphsOnCopy(pdf, index, size, isTyped)) || glyphsOn(pdf, page, size);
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

/**
 * PDFium gives all the words of a line one direction, which turns round an English phrase in Hebrew,
 * or the reverse. Words without letters go with those on both sides, or else with the line.
 */
function inReadingDirection(
  { words, rotation }: TurnedLine,
  size: Size,
  isBookLeftwards: boolean,
): TurnedLine {
  if (!words.some(({ text }) => RIGHT_TO_LEFT.test(text))) return { words, rotation };
  const leftOf = ({ box }: Word): number => turnedBox(box, size, rotation)[0];
  const row = words.toSorted((a, b) => leftOf(a) - leftOf(b));
  const own = row.map(({ text }) => (RIGHT_TO_LEFT.test(text) ? -1 : Number(/\p{L}/u.test(text))));
  // A line that begins and ends in one direction has that, however much it quotes.
  const ends = (own.find(Boolean) ?? 0) + (own.findLast(Boolean) ?? 0);
  const usual =
    (ends || (isBookLeftwards ? -1 : own.reduce((sum, each) => sum + each, 0))) > 0 ? 1 : -1;
  const runs: Word[][] = [];
  for (let start = 0; start < row.length;) {
    let end = start + 1;
    if (own[start] === -usual)
      for (let next = end; next < row.length && own[next] !== usual; next++)
        if (own[next]) end = next + 1;
    // A number after an English word is read with it: "Windows 10".
    if (own[start] === 1 && usual < 0 && /^\d/.test(row[end]?.text ?? '')) end++;
    const run = row.slice(start, end);
    runs.push(usual > 0 ? run.reverse() : run);
    start = end;
  }
  return { words: (usual > 0 ? runs : runs.reverse()).flat(), rotation };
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
  const { drawn, isLeftwards } = pdf.withPage(index, (page) => {
    const isLeftwards = isBoundOnRight(pdf);
    return { drawn: glyphsOf(pdf, index, page, size, isLeftwards), isLeftwards };
  });
  const glyphs = asWritten(drawn, size);
  const rotation = commonest(glyphs.map((glyph) => glyph.rotation));
  const lines = inLines(glyphs, size).map((line) => inReadingDirection(line, size, isLeftwards));
  const paragraphs = inParagraphs(lines, size);
  return { ...size, paragraphs, rotation: rotation || undefined };
}
