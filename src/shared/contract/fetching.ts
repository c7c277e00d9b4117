/** The calls that get books from the Internet Archive. */
import * as z from 'zod/mini';
import type { Cause } from '../causes.ts';
import { isIdentifier } from '../model/archive-identifiers.ts';
import { nothing, query } from './fields.ts';

/** What the Archive does not say is empty. */
export interface FoundBook {
  identifier: string;
  title: string;
  author: string;
  year: string;
}

export interface FoundBooks {
  books: FoundBook[];
  hasMore: boolean;
}

/** In bytes. */
export interface Transfer {
  done: number;
  total: number;
  bytesPerSecond: number;
}

export type FetchState =
  | { stage: 'waiting' | 'starting' | 'indexing' | 'stopped' }
  | { stage: 'fetching'; transfer: Transfer }
  | { stage: 'retrying'; cause: Cause }
  | { stage: 'failed'; causes: Cause[] }
  /** `skipped` names the files that were not downloaded, each with the cause. */
  | { stage: 'done'; path: string; skipped: Cause[] };

export interface BookFetch {
  book: FoundBook;
  state: FetchState;
}

export interface Fetches {
  /** Where the next book goes. */
  folder: string;
  /** Those asked for since Zipleaf started, the latest first. */
  fetches: BookFetch[];
}

const identifier = z.string().check(z.refine(isIdentifier));

export const fetchingInputs = {
  'fetching.list': nothing,
  'fetching.find': z.object({ query, page: z.int().check(z.minimum(1)) }),
  'fetching.start': z.object({
    identifier,
    title: z.string(),
    author: z.string(),
    year: z.string(),
  }),
  'fetching.stop': z.object({ identifier }),
  'fetching.setFolder': z.object({ path: z.string().check(z.minLength(1)) }),
};

export interface FetchingOutputs {
  /** Does not go online. */
  'fetching.list': Fetches;
  /** Takes words, or an archive.org address. Pages count from 1. */
  'fetching.find': FoundBooks;
  /** Starts or resumes. Progress and failure come as `fetching.changed`. */
  'fetching.start': void;
  /** What has arrived is kept for the next start. */
  'fetching.stop': void;
  /** Sets the folder for the books that are asked for from now on. */
  'fetching.setFolder': void;
}

export interface FetchingEvents {
  'fetching.changed': Fetches;
}
