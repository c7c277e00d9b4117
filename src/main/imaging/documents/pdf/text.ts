/** The words of a PDF page, with their boxes. */
import type { Size } from '../../../../shared/model/item.ts';
import {
  type Box,
  enclosing,
  type PageText,
  type Paragraph,
  type Word,
} from '../../../../shared/text/model.ts';
import type { Pdf } from './document.ts';
import type { Pdfium } from './pdfium.ts';

/** What PDFium puts in place of a hyphen that ends a line. */
const LINE_HYPHENS = [0x2, 0xfffe];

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

/** A PDF has no paragraphs. One ends where the next line is not just below. */
function inParagraphs(lines: Word[][]): Paragraph[] {
  const paragraphs: Paragraph[] = [];
  let above: Box | undefined;
  for (const line of lines.filter((words) => words.length > 0)) {
    const box = enclosing(line.map((word) => word.box));
    if (!above || Math.abs(box[1] - above[3]) > 0.6 * (box[3] - box[1])) paragraphs.push([]);
    paragraphs.at(-1)?.push(line);
    above = box;
  }
  return paragraphs;
}

export function pdfPageText(pdf: Pdf, page: number, size: Size): PageText {
  const lines: Word[][] = [[]];
  pdf.withText(page, (text, length) => {
    let word: Word | undefined;
    for (let at = 0; at < length; at++) {
      const code = pdf.pdfium.api.FPDFText_GetUnicode(text, at) >>> 0;
      const isHyphen = LINE_HYPHENS.includes(code);
      const character = isHyphen ? '-' : String.fromCodePoint(Math.min(code, 0x10ffff));
      if (/\S/.test(character)) {
        const box = boxOf(pdf.pdfium, page, text, at, size);
        if (word)
          Object.assign(word, { text: word.text + character, box: enclosing([word.box, box]) });
        else lines.at(-1)?.push((word = { text: character, box }));
      }
      if (isHyphen || /\s/.test(character)) word = undefined;
      if (isHyphen || character === '\n') lines.push([]);
    }
  });
  return { ...size, paragraphs: inParagraphs(lines) };
}
