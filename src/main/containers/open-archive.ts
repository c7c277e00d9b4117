/** The interface of an archive's format. `archive.ts` lists the formats. */
import type { Entry, NamedSpan } from './container.ts';
import type { SevenZipJob, SevenZipOptions } from './seven-zip/jobs.ts';
import type { FileSpan, Held, Span } from './span.ts';
import type { Fill } from './unpacking.ts';

/** What a format's module is given to list. */
export interface OpenArchive {
  entry: Entry;
  span: Span;
  password?: string;
  /** The code page of its names, if the user has chosen one. */
  encoding?: string;
  /** Only the names, the cover and the description are wanted, so nothing else need be unpacked. */
  coverOnly?: boolean;
  /** The first page is shown without waiting for the description. */
  describesLate?: boolean;
  listings?: ListingCache;
  otherParts: () => Promise<NamedSpan[]>;
  /** Runs 7-Zip in another process. */
  sevenZip: (job: Held<SevenZipJob>, options?: SevenZipOptions) => Promise<object>;
  /** A scratch file for some of the archive's contents, which `fill` writes when it is read. */
  unpackLater: (size: number, isEncrypted: boolean, fill: Fill) => FileSpan;
  /** The same for all the contents, of unknown size, which are waited for. */
  unpackWhole: (fill: Fill) => Promise<FileSpan>;
  /** As `unpackWhole` once their size is known, so it need not wait. */
  unpackWholeLater: (size: number, fill: Fill) => FileSpan;
}

export interface ListingCache {
  fact: (key: string) => string | undefined;
  putFact: (key: string, value: string) => void;
}
