import type { Word } from '../../../shared/text/model.ts';
import { descendants, type XmlElement } from '../xml/elements.ts';
import { named, type OcrFormat, sizeAttributes } from './format.ts';

function toWord({ attributes, text }: XmlElement): Word {
  // The bottom comes before the top, and a fifth number may follow.
  const [left = NaN, bottom = NaN, right = NaN, top = NaN] = (attributes.coords ?? '')
    .split(',')
    .map(Number);
  return { text, box: [left, Math.min(top, bottom), right, Math.max(top, bottom)] };
}

/** The Archive's djvu.xml. */
export const djvu: OcrFormat = {
  isPage: named('OBJECT'),
  pageStart: /<OBJECT[\s>]/g,
  pictureName: ({ attributes, children }) =>
    attributes.usemap ??
    children.find((child) => child.attributes.name === 'PAGE')?.attributes.value,
  toText: (page) => ({
    ...sizeAttributes(page),
    paragraphs: descendants(page, ({ name }) => name === 'PARAGRAPH' || name === 'LINE').map(
      (block) =>
        (block.name === 'LINE' ? [block] : descendants(block, named('LINE'))).map((line) =>
          descendants(line, named('WORD')).map(toWord),
        ),
    ),
  }),
};
