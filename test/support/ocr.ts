/** Writes pages of text in each OCR format. A page is its lines; a blank line ends a paragraph. */
import sharp from 'sharp';
import { mosses } from './items.ts';

export const OCR_SIZE = { width: 400, height: 600 };

/** Where word `at` of line `line` lies, in OCR_SIZE. */
export const boxAt = (line, at) => [20 + 90 * at, 40 + 50 * line, 100 + 90 * at, 70 + 50 * line];

const escaped = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
const padded = (leaf) => String(leaf).padStart(4, '0');

export function pageText(source) {
  let line = -1;
  const toLine = (text) => {
    line++;
    return text.split(' ').map((word, at) => ({ text: word, box: boxAt(line, at) }));
  };
  const paragraphs = source ? source.split('\n\n').map((text) => text.split('\n').map(toLine)) : [];
  return { ...OCR_SIZE, paragraphs };
}

function markUp(source, paragraph, line, word) {
  const wrap = (tag, parts) => `<${tag}>${parts.join('\n')}</${tag.split(' ')[0]}>`;
  return pageText(source)
    .paragraphs.map((lines) =>
      wrap(
        paragraph,
        lines.map((words) => wrap(line, words.map(word))),
      ),
    )
    .join('');
}

/** `pages` maps a leaf's number to its text. */
export function djvu(pages) {
  const word = ({ text, box: [l, t, r, b] }) =>
    `<WORD coords="${[l, b, r, t, b]}">${escaped(text)}</WORD>`;
  const objects = Object.entries(pages).map(
    ([leaf, text]) =>
      `<OBJECT usemap="b_${padded(leaf)}.djvu" width="400" height="600"><HIDDENTEXT>${markUp(text, 'PARAGRAPH', 'LINE', word)}</HIDDENTEXT></OBJECT>`,
  );
  return `<?xml version="1.0" encoding="UTF-8"?>\n<!DOCTYPE DjVuXML>\n<DjVuXML><BODY>${objects.join('\n')}</BODY></DjVuXML>`;
}

export function hocr(pages, { namesLeaves = false, byCharacter = false } = {}) {
  const letters = (text) =>
    byCharacter
      ? [...text].map((letter) => `\n<span class="ocrx_cinfo">${escaped(letter)}</span>`).join('')
      : escaped(text);
  const word = ({ text, box }) =>
    `<span class="ocrx_word" title="bbox ${box.join(' ')}; x_wconf 9">${letters(text)}</span>`;
  const divs = Object.entries(pages).map(([leaf, text]) => {
    const title = `${namesLeaves ? `image "/tmp/b_${padded(leaf)}.jp2"; ` : ''}bbox 0 0 400 600; ppageno 0`;
    return `<div class="ocr_page" title='${title}'><div class="ocr_carea">${markUp(text, 'p class="ocr_par"', 'span class="ocr_line"', word)}</div></div>`;
  });
  return `<!DOCTYPE html PUBLIC "-//W3C//DTD XHTML 1.0//EN" "missing.dtd">\n<html><body>${divs.join('\n')}</body></html>`;
}

/** For the first page of `mosses`. */
export function hocrOfLines(lines) {
  const span = ({ text, box }) =>
    `<span class="ocrx_word" title="bbox ${box.join(' ')}">${text}</span>`;
  const marked = lines.map((words) => `<span class="ocr_line">${words.map(span).join(' ')}</span>`);
  return `<html><div class="ocr_page" title='image "b_0001.jp2"; bbox 0 0 400 600'><p class="ocr_par">${marked.join('')}</p></div></html>`;
}

/** Version 6 has a space after each word here; version 10 has only its mark on the first letter. */
export function abbyy(pages, version) {
  const mark = version === 6 ? 'wordStart="true"' : 'wordFirst="1"';
  const word = ({ text, box: [l, t, r, b] }) =>
    [...text, ...(version === 6 ? ' ' : '')]
      .map((letter, at) => {
        const edges = [at, at + 1].map((step) => Math.round(l + ((r - l) * step) / text.length));
        return `<charParams l="${edges[0]}" t="${t}" r="${edges[1]}" b="${b}" ${at ? '' : mark}>${escaped(letter)}</charParams>`;
      })
      .join('');
  const body = Object.values(pages).map(
    (text) =>
      `<page width="400" height="600"><block><text>${markUp(text, 'par', 'line', word)}</text></block></page>`,
  );
  return `\ufeff<document xmlns="http://www.abbyy.com/FineReader_xml/FineReader${version}-schema-v1.xml">${body.join('\n')}</document>`;
}

/** By leaf, for `mosses`. Leaves 0 and 5 are hidden, so leaf 6 is page 5. */
export const MOSSES_TEXT = {
  0: 'kodak',
  1: '',
  2: '',
  3: 'Mosses and liverworts',
  4: 'The Sphagnum bog\nis a nega-\ntive space. It\nis wet.\n\nSee <b>peat.',
  5: 'kodak',
  6: 'A café near\nthe bog.',
  7: '',
  8: 'The last bog.',
  9: '',
};

export const mossesWithText = () => ({ ...mosses(), 'mosses_hocr.html': hocr(MOSSES_TEXT) });

/** A picture of printed lines, for recognition. */
export function printed(...lines) {
  const text = lines.map(
    (line, at) =>
      `<text x="60" y="${120 + 80 * at}" font-family="DejaVu Sans, Arial, sans-serif" font-size="44">${line}</text>`,
  );
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="900" height="400"><rect width="900" height="400" fill="#fff"/>${text.join('')}</svg>`;
  return sharp(Buffer.from(svg)).png().toBuffer();
}
