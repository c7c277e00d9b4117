import type { Size } from '../../../shared/model/item.ts';
import {
  type Box,
  enclosing,
  type PageText,
  type Paragraph,
  type Word,
} from '../../../shared/text/model.ts';
import type { Pdf } from './pdfium.ts';

/** A PDF page has no pixels, so it is given those of 300 to the inch, within bounds. */
const PIXELS_A_POINT = 300 / 72;
const MAX_SIDE = 8000;
/** What PDFium puts in place of a hyphen that ends a line. */
const LINE_HYPHENS = [0x2, 0xfffe];

export function pageSize(pdf: Pdf, index: number): Size {
  const points = pdf.receive(8, (size) =>
    pdf.call('_GetPageSizeByIndexF', pdf.document, index, size),
  );
  const [width, height] = [points.readFloatLE(0) || 612, points.readFloatLE(4) || 792];
  const scale = Math.min(PIXELS_A_POINT, MAX_SIDE / Math.max(width, height));
  return {
    width: Math.max(1, Math.round(width * scale)),
    height: Math.max(1, Math.round(height * scale)),
  };
}

/** Through PDFium's own mapping, which knows the page's rotation and crop. */
function boxOf(pdf: Pdf, page: number, text: number, at: number, { width, height }: Size): Box {
  const rect = pdf.receive(16, (pointer) => pdf.call('Text_GetLooseCharBox', text, at, pointer));
  const corners = [0, 8].map((offset): Box => {
    const [x, y] = [rect.readFloatLE(offset), rect.readFloatLE(offset + 4)];
    const point = pdf.receive(8, (out) =>
      pdf.call('_PageToDevice', page, 0, 0, width, height, 0, x, y, out, out + 4),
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

export function pdfPageText(pdf: Pdf, index: number): PageText {
  const size = pageSize(pdf, index);
  const lines: Word[][] = [[]];
  pdf.withPage(index, (page) => {
    const text = pdf.call('Text_LoadPage', page);
    let word: Word | undefined;
    for (let at = 0, count = pdf.call('Text_CountChars', text); at < count; at++) {
      const code = pdf.call('Text_GetUnicode', text, at) >>> 0;
      const isHyphen = LINE_HYPHENS.includes(code);
      const character = isHyphen ? '-' : String.fromCodePoint(Math.min(code, 0x10ffff));
      if (/\S/.test(character)) {
        const box = boxOf(pdf, page, text, at, size);
        if (word)
          Object.assign(word, { text: word.text + character, box: enclosing([word.box, box]) });
        else lines.at(-1)?.push((word = { text: character, box }));
      }
      if (isHyphen || /\s/.test(character)) word = undefined;
      if (isHyphen || character === '\n') lines.push([]);
    }
    pdf.call('Text_ClosePage', text);
  });
  return { ...size, paragraphs: inParagraphs(lines) };
}
