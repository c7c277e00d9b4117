/** The files that Zipleaf offers to open, for the installers and for `zipleaf desktop`. */

/** The same on all three systems. package.json's `desktopName` is this with `.desktop`. */
export const APP_ID = 'app.zipleaf.Zipleaf';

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

/**
 * The desktop entry by which the Linux package is offered for ZIP files. Where the user has chosen
 * no default, a desktop takes the entry whose name sorts first, so this one sorts last.
 */
export const ZIP_ENTRY_NAME = 'zipleaf-zip.desktop';
