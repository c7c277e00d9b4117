import { ZipleafError } from '../../shared/errors.ts';
import { MAX_ENTRIES } from '../../shared/limits.ts';

/** A run of bytes in a file on disk. */
export interface Span {
  path: string;
  start: number;
  size: number;
}

/**
 * Where an entry's bytes are. It is plain data with no open handle, so a decoder process reads
 * its own bytes, and an open item neither locks its source nor needs closing.
 */
export type Location =
  | { format: 'plain'; span: Span }
  | {
      format: 'zip';
      archive: Span;
      headerOffset: number;
      method: number;
      encrypted: boolean;
      packedSize: number;
    };

export interface Entry {
  /** The path inside the container, with `/`. Only ever shown, never used as a path on disk. */
  name: string;
  size: number;
  /** The user's file on disk that holds it, however deep. */
  file: string;
  /** Differs between entries of one name, and changes when the source's size or time does. */
  stamp: string;
  location: Location;
  /** Set where the entry stands for one page of a document, such as a PDF. */
  part?: { format: 'pdf' | 'tiff'; index: number; password?: string };
}

/** The files of a folder or an archive, in stored order, and what could not be listed. */
export interface Container {
  entries: Entry[];
  warnings: string[];
}

/** Adds to a listing, within the limit on its length. */
export function addEntry(entries: Entry[], entry: Entry): void {
  checkEntryCount(entries.push(entry));
}

export function checkEntryCount(count: number): void {
  if (count <= MAX_ENTRIES) return;
  const limit = MAX_ENTRIES.toLocaleString('en');
  throw new ZipleafError('too-large', `it holds more than the limit of ${limit} entries`);
}

/** Archivers write `\` for `/`, and start names with `./`. */
export function normaliseName(name: string): string {
  return name.replaceAll('\\', '/').replace(/^(?:\.\/)+/, '');
}
