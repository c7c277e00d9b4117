import type { Box, Paragraph, Word } from '../../../shared/text/model.ts';
import { descendants, type XmlElement } from '../xml/elements.ts';
import type { OcrFormat } from './format.ts';

function hasClass(wanted: string): (element: XmlElement) => boolean {
  const pattern = new RegExp(`\\b${wanted}\\b`);
  return ({ attributes }) => pattern.test(attributes.class ?? '');
}

const isWord = hasClass('ocrx_word');
const isParagraph = hasClass('ocr_par');
/** Headers and captions are lines under other names, so a line is whatever holds words. */
const isLine = ({ children }: XmlElement): boolean => children.some(isWord);

function boxOf({ attributes }: XmlElement): Box {
  const [, left, top, right, bottom] =
    /\bbbox\s+(\S+)\s+(\S+)\s+(\S+)\s+([^\s;]+)/.exec(attributes.title ?? '') ?? [];
  return [Number(left), Number(top), Number(right), Number(bottom)];
}

function toWord(word: XmlElement): Word {
  // Character-level hOCR has a span for each letter, with line breaks between them.
  const text = word.children.length > 1 ? word.text.replace(/\s+/g, '') : word.text;
  return { text, box: boxOf(word) };
}

function toParagraph(block: XmlElement): Paragraph {
  const lines = isLine(block) ? [block] : descendants(block, isLine);
  return lines.map((line) => descendants(line, isWord).map(toWord));
}

/** Lines that lie in no paragraph make one with their neighbours. */
function paragraphsIn(parent: XmlElement): Paragraph[] {
  const isParagraphLike =
    isParagraph(parent) ||
    isLine(parent) ||
    parent.children.every((child) => isLine(child) && !isParagraph(child));
  return isParagraphLike ? [toParagraph(parent)] : parent.children.flatMap(paragraphsIn);
}

/** hOCR, by word or by character. Its `ppageno` and ids are no guide to the leaf. */
export const hocr: OcrFormat = {
  isPage: hasClass('ocr_page'),
  pageStart: /class=["']ocr_page\b/g,
  pictureName: ({ attributes }) => /\bimage\s+"([^"]*)"/.exec(attributes.title ?? '')?.[1],
  toText(page) {
    const [, , width, height] = boxOf(page);
    return { width: width || 0, height: height || 0, paragraphs: paragraphsIn(page) };
  },
};
