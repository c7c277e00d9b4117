import { numeral } from '../numbers.ts';
import { count } from './count.ts';

const pictures = (number: number): string =>
  count(number, { one: '# picture', other: '# pictures' });

export const saving = {
  copied: 'Copied',
  copiedFirst: 'Copied the first picture',
  notCopied: 'The picture could not be copied',
  notRevealed: 'The file could not be shown',
  saving: (done: number, total: number): string => `Saving ${numeral(done)} of ${pictures(total)}`,
  stop: 'Stop',
  saved: (number: number, place: string): string => `Saved ${pictures(number)} to “${place}”`,
  stopped: (number: number): string =>
    number === 0 ? 'Stopped. Nothing was saved' : `Stopped after ${pictures(number)}`,
  noneSaved: 'Nothing was saved',
  failed: 'Saving failed',
  renamed: (from: string, to: string): string => `${from} was saved as ${to}`,
  moreRenamed: (number: number): string => `and ${numeral(number)} more under new names`,
  skipped: (cause: string): string => `Skipped ${cause}`,
  moreSkipped: (number: number): string => `and ${numeral(number)} more skipped`,
};

const files = (number: number): string => count(number, { one: '# file', other: '# files' });

export const exporting = {
  which: 'What to export',
  thisPicture: 'This picture',
  thisPage: 'This page',
  selected: (number: number): string => `${numeral(number)} selected`,
  all: (number: number): string => `All ${numeral(number)}`,
  format: 'Format',
  formats: { files: 'Files', zip: 'ZIP', pdf: 'PDF' },
  size: 'Size',
  sizes: { full: 'Full size', smaller: 'Smaller', exact: 'Exact originals' },
  notes: {
    full: 'The date and caption go into each JPEG, and into an extra XMP file for other formats that lack them.',
    smaller: 'Pictures become smaller JPEGs, with their date and caption. Films stay as they are.',
    exact: 'The files are unchanged, so any position that they hold stays in them.',
  },
  position: 'Include the GPS position',
  searchable: 'The text can be searched and copied in the PDF.',
  files,
  zip: (number: number): string => `A ZIP of ${files(number)}`,
  pdfOfPictures: (number: number): string => `A PDF of ${pictures(number)}`,
  pdfOfPages: (number: number): string =>
    `A PDF of ${count(number, { one: '# page', other: '# pages' })}`,
  withoutText: 'Export without text…',
};
