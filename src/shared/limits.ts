export const MIB = 2 ** 20;
export const GIB = 2 ** 30;

export const MAX_PIXELS = 1e9;
/** Of a picture that is written larger than it is. */
export const MAX_ENLARGED_PIXELS = 250e6;
export const MAX_PICTURE_BYTES = GIB;
/** PDFium, as WebAssembly, counts a file's bytes in 32 bits. */
export const MAX_PDF_BYTES = 4 * GIB - 1;
export const MAX_ENTRIES = 1_000_000;
export const MAX_ARCHIVE_DEPTH = 4;
export const MAX_NESTED_BYTES = 8 * GIB;
export const MAX_UPLOAD_BYTES = 8 * GIB;
/** For all of a server's uploads together. */
export const DEFAULT_UPLOADS_BYTES = 20 * GIB;

/** A picture's XMP or JSON. Lightroom's, with a long history of brush strokes, reaches a megabyte. */
export const MAX_SIDECAR_BYTES = 4 * MIB;
/** ComicInfo.xml, or a catalogue record. One that lists ten thousand pages is half as large. */
export const MAX_RECORD_BYTES = 2 * MIB;
/** A file that describes many pictures: scandata, or a service's list. It has a few kB for each. */
export const MAX_TABLE_BYTES = 32 * MIB;
export const MAX_TABLES_BYTES = 128 * MIB;
/** One document of an EPUB, and all of them. A page of a comic takes a few kB. */
export const MAX_EPUB_DOCUMENT_BYTES = 8 * MIB;
export const MAX_EPUB_MARKUP_BYTES = 32 * MIB;
/** A shelf's export is one string, and V8 holds none that is longer. */
export const MAX_EXPORT_BYTES = 512 * MIB;

export const MAX_QUERY_LENGTH = 1000;

export const MIN_DELAY_S = 0.5;
export const MAX_DELAY_S = 3600;
