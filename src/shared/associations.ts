/** The files that Zipleaf offers to open, for the installers and for `zipleaf desktop`. */

export const COMIC_EXTENSIONS: readonly string[] = ['cbz', 'cbr', 'cb7', 'cbt'];

/** Older systems know the first two formats by their `x-` names alone. */
export const COMIC_MIME_TYPES: readonly string[] = [
  'application/vnd.comicbook+zip',
  'application/vnd.comicbook-rar',
  'application/x-cbz',
  'application/x-cbr',
  'application/x-cb7',
  'application/x-cbt',
];

export const ZIP_MIME_TYPE = 'application/zip';
