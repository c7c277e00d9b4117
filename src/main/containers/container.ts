import type { Cause } from '../../shared/causes.ts';
import { ZipleafError } from '../../shared/errors.ts';
import { GIB, MAX_ENTRIES, MAX_NESTED_BYTES, MIB } from '../../shared/limits.ts';
import type { DocumentFormat } from '../../shared/model/item.ts';
import type { Span } from './span.ts';

/** The program at the start of a self-extracting archive is smaller than this. */
export const MAX_STUB_BYTES = 4 * 2 ** 20;

export interface ZipLock {
  /** Its bytes, in hex. */
  password: string;
  /** 1 to 3 for AES, and 0 for ZipCrypto. */
  aesStrength: number;
  /** The byte that ends a ZipCrypto header. */
  check: number;
}

/** A file of a RAR or 7z that can be unpacked by itself. */
export interface SevenZipLocation {
  format: '7-zip';
  /** The archive first, then any other parts. */
  parts: NamedSpan[];
  /** As 7-Zip lists it, one character a byte. */
  name: string;
}

/**
 * Where an entry's bytes are. It is plain data with no open handle, so a decoder process reads
 * its own bytes, and an open item does not lock its source.
 */
export type Location =
  | { format: 'plain'; span: Span }
  | SevenZipLocation
  | {
      format: 'zip';
      archive: Span;
      headerOffset: number;
      method: number;
      lock?: ZipLock;
      crc32: number;
      packedSize: number;
    };

export interface DocumentPart {
  format: DocumentFormat;
  index: number;
  version: string;
  password?: string;
  /** The files that a DjVu's pages share, where each page is a file too. */
  sharedFiles?: { id: string; size: number; location: Location }[];
}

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
  part?: DocumentPart;
  /** Set where reading the entry may mean a wait, so that it can be identified without reading it. */
  checksum?: string;
}

export type ArchiveFormat = 'zip' | 'rar' | '7z' | 'tar';

/** The files of a folder or an archive, in stored order, and what could not be listed. */
export interface Container {
  entries: Entry[];
  warnings: Cause[];
  /** Absent unless it is one whole file that starts as its format does, as other programs need it. */
  format?: ArchiveFormat;
  /** The code page that its names were read in, if they were not Unicode. */
  encoding?: string | null;
  /** Whether it took a password to open. */
  isEncrypted?: boolean;
  /** The file ends too soon. The first warning says so. */
  isTruncated?: boolean;
  /** Its subfolders were left out. */
  isShallow?: boolean;
  /** A ZIP's own comment. */
  comment?: Buffer;
}

export interface NamedSpan {
  name: string;
  span: Span;
}

/** Adds to a listing, within the limit on its length. */
export function addEntry(entries: Entry[], entry: Entry): void {
  checkEntryCount(entries.push(entry));
}

export function checkEntryCount(count: number): void {
  if (count <= MAX_ENTRIES) return;
  const limit = MAX_ENTRIES.toLocaleString('en');
  throw new ZipleafError('too-large', { key: 'tooManyEntries', limit });
}

export function checkUnpackedSize(bytes: number): void {
  if (bytes <= MAX_NESTED_BYTES) return;
  const limit = `${MAX_NESTED_BYTES / GIB} GiB`;
  throw new ZipleafError('too-large', { key: 'unpackedTooLarge', limit });
}

/** For metadata, which is parsed in memory. */
export function checkBytes(bytes: number, limit: number): void {
  if (bytes > limit)
    throw new ZipleafError('too-large', { key: 'metadataTooLarge', limit: limit / MIB });
}

/** Archivers write `\` for `/` and start names with `./`, and a Mac takes accents apart. */
export function normaliseName(name: string): string {
  if (!/[^ -[\]-~]|^\.\//.test(name)) return name;
  return name
    .normalize('NFC')
    .replaceAll('\\', '/')
    .replace(/^(?:\.\/)+/, '');
}
