export const MIB = 2 ** 20;
export const GIB = 2 ** 30;

export const MAX_PIXELS = 1e9;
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
/** A file that describes many pictures. Services start another after a few thousand. */
export const MAX_TABLE_BYTES = 32 * MIB;
export const MAX_TABLES_BYTES = 512 * MIB;

export const MAX_QUERY_LENGTH = 1000;

export const MIN_DELAY_S = 0.5;
export const MAX_DELAY_S = 3600;
