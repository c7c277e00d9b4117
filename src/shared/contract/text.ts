/** The calls that read, search and recognise an item's text. */
import * as z from 'zod/mini';
import type { Hit, PageText, TextStatus } from '../text/model.ts';
import { index, indexes, item, nothing, query } from './fields.ts';

export const textInputs = {
  'text.status': z.object({ item }),
  'text.page': z.object({ item, index }),
  'text.words': z.object({ item, indexes }),
  'text.search': z.object({ item, query }),
  'text.hits': z.object({ item, query, indexes }),
  'text.recognise': z.object({ item, language: z.string(), from: index }),
  'text.stop': z.object({ item }),
  'languages.list': nothing,
  'languages.add': z.object({ path: z.string() }),
};

export interface TextOutputs {
  /** Also starts reading the item's OCR files, if they are not in the index yet. */
  'text.status': TextStatus;
  'text.page': PageText | null;
  /** Each page's words as the index has them, or null if it has none yet. */
  'text.words': (string | null)[];
  /** The indexes of the pages that match, among those indexed so far. */
  'text.search': number[];
  'text.hits': Hit[];
  /** Starts or resumes. Progress and failure come as `text.changed`. */
  'text.recognise': void;
  'text.stop': void;
  'languages.list': string[];
  /** Keeps a copy of a traineddata file, and returns its language. */
  'languages.add': string;
}

export interface TextEvents {
  'text.changed': { item: string; status: TextStatus };
}
