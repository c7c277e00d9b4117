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

export const pdfExport = {
  pages: 'Pages',
  all: (number: number): string => `All ${count(number, { one: '# page', other: '# pages' })}`,
  selected: (number: number): string => `${numeral(number)} selected`,
  size: 'File size',
  sizes: { original: 'Original quality', smaller: 'Smaller file' },
  searchable: 'The text can be searched and copied in the PDF.',
  export: 'Export…',
  withoutText: 'Export without text…',
};
