/** The contents of typical items. Page N has the colour N. */
import { zip } from './files.ts';
import { jp2, jpeg } from './pictures.ts';

export function photos(count, width = 600, height = 400) {
  return Object.fromEntries(
    Array.from({ length: count }, (_, index) => [
      `IMG_${index + 1}.jpg`,
      jpeg(index + 1, width, height),
    ]),
  );
}

/** `leaves` maps a leaf's number to its picture. */
export function stack(prefix, leaves, format = 'jp2') {
  const base = prefix.split('/').at(-1);
  return Object.fromEntries(
    Object.entries(leaves).map(([leaf, picture]) => [
      `${base}_${format}/${base}_${leaf.padStart(4, '0')}.${format}`,
      picture,
    ]),
  );
}

export function element(name, fields) {
  const children = Object.entries(fields).flatMap(([tag, values]) =>
    [values].flat().map((value) => `<${tag}>${value}</${tag}>`),
  );
  return `<${name}>\n${children.join('\n')}\n</${name.split(' ')[0]}>`;
}

export const meta = (fields) =>
  `<?xml version="1.0" encoding="UTF-8"?>\n${element('metadata', fields)}`;

/** `leaves` maps a leaf's number to its elements. */
export function scandata(leaves, attributes = '') {
  const pages = Object.entries(leaves).map(([leaf, fields]) =>
    element(`page leafNum="${leaf}"`, fields),
  );
  return `<book${attributes}><bookData/><pageData>${pages.join('\n')}</pageData></book>`;
}

/** Eight visible pages: cover, blank, title, then ii, 1, 2, 3, 4. Leaves 0 and 5 are hidden. */
export function mosses() {
  const hidden = { pageType: 'Color Card', addToAccessFormats: 'false' };
  const colours = { 0: 20, 1: 1, 2: 2, 3: 3, 4: 4, 5: 21, 6: 5, 7: 6, 8: 7, 9: 8 };
  const leaves = Object.fromEntries(
    Object.entries(colours).map(([leaf, colour]) => [leaf, jp2(colour)]),
  );
  return {
    'mosses_jp2.zip': zip(stack('mosses', leaves), { compress: false }),
    'mosses_meta.xml': meta({
      title: 'Mosses &amp; liverworts',
      creator: ['First Author', 'Second Author'],
    }),
    'mosses_scandata.xml': scandata({
      0: hidden,
      1: { pageType: 'Cover', handSide: 'RIGHT' },
      2: { handSide: 'LEFT' },
      3: { pageType: 'Title', handSide: 'RIGHT' },
      4: { handSide: 'LEFT', pageNumber: 'ii' },
      5: hidden,
      6: { handSide: 'RIGHT', pageNumber: '1' },
      7: { handSide: 'LEFT', pageNumber: '2' },
      8: { handSide: 'RIGHT', pageNumber: '3' },
      9: { handSide: 'LEFT', pageNumber: '4' },
    }),
    '__ia_thumb.jpg': jpeg(22),
  };
}
