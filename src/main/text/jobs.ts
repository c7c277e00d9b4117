/** What the engine can ask of a text process, and the form in which pages come back and are kept. */
import { deflateSync, inflateSync } from 'node:zlib';
import { flowOf } from '../../shared/text/flow.ts';
import type { PageText } from '../../shared/text/model.ts';
import { indexText } from '../../shared/text/search.ts';
import { spellingTokens } from '../../shared/text/spellings.ts';
import type { Entry } from '../containers/container.ts';
import type { EntryBytes } from '../containers/read.ts';
import type { Held } from '../containers/span.ts';

/**
 * Raise it when files are read or pages are indexed differently. An item's text is then renewed when
 * it is opened, or when a migration marks it as stale.
 */
export const TEXT_EDITION = 3;

/** A file of recognised text that came with a book. */
export interface OcrFile {
  entry: Entry;
  /** `djvu` is the Internet Archive's XML, and `djvu-pages` the hidden text of a DjVu itself. */
  format: 'djvu' | 'abbyy' | 'hocr' | 'pdf' | 'djvu-pages';
  /** For `djvu-pages`, each of which may be a file of its own. */
  pages?: Entry[];
  /** The leaf number of each of the item's pages. */
  pageLeaves: number[];
  /** The runs of leaves that the file's pages may stand for if they name none, likeliest first. */
  leafOrders: number[][];
}

export type TextJob =
  /** Returns a `ReadPage` as each part, then with nothing. */
  | { name: 'read'; file: Held<OcrFile> }
  /** Only tries whether Tesseract can load a language. */
  | { name: 'load'; languageFile: string }
  /** Returns a `PackedText`. A language that does not load is a `bad-request`. */
  | { name: 'recognise'; source: Held<EntryBytes>; languageFile: string };

/** A page ready to store, so that the engine's own thread has next to nothing to do. */
export interface PackedText {
  tokens: string;
  bytes: Buffer;
}

export type ReadPage = PackedText & { index: number; fraction: number };

export function pack(text: PageText): PackedText {
  const flow = flowOf(text);
  return {
    tokens: [indexText(flow), ...spellingTokens(flow)].join(' '),
    bytes: deflateSync(JSON.stringify(text), { level: 3 }),
  };
}

export function unpack(bytes: Buffer): PageText {
  return JSON.parse(inflateSync(bytes).toString()) as PageText;
}
