/** Electron's menus and dialogs. */
export const desktop = {
  cannotStart: 'Zipleaf cannot start',
  authors: 'The Zipleaf authors',
  copyright: '© 2026 The Zipleaf authors. MIT licence.',
  openRecent: 'Open recent',
  openable: 'Archives, PDFs and pictures',
  allFiles: 'All files',
  pdfFiles: 'PDF documents',
  zipFiles: 'ZIP archives',
  saveHere: 'Save here',
  exportTitle: 'Export your data',
  notSaved: (path: string): string =>
    `${path} could not be written. The disk may be full or read-only.`,
  withKey: (label: string, key: string): string => `${label}  (${key})`,
  crashLoop: {
    message: 'Zipleaf keeps stopping',
    detail:
      'It has crashed several times in a row, perhaps because of the file that is open. Your files, reading positions and bookmarks are safe.',
    toShelf: 'Go to the shelf',
  },
  defaultForZip: {
    offer: 'Open ZIP files with Zipleaf from now on?',
    accept: 'Make default',
    done: 'ZIP files now open in Zipleaf',
    failed: 'The default could not be changed. Choose it under "Open with" in your file manager.',
  },
  /** The menu bar on Windows and Linux. Alt and the letter after the & open a menu. */
  menus: {
    File: '&File',
    Edit: '&Edit',
    View: '&View',
    Go: '&Go',
    Text: '&Text',
    Slideshow: '&Slideshow',
    Help: '&Help',
  },
  /** By Electron's names for them. */
  roles: {
    about: 'About Zipleaf',
    services: 'Services',
    hide: 'Hide Zipleaf',
    hideOthers: 'Hide others',
    unhide: 'Show all',
    quit: 'Quit Zipleaf',
    close: 'Close window',
    undo: 'Undo',
    redo: 'Redo',
    cut: 'Cut',
    copy: 'Copy',
    paste: 'Paste',
    selectAll: 'Select all text',
    windowMenu: 'Window',
    minimize: 'Minimise',
    zoom: 'Zoom',
    front: 'Bring all to front',
  },
};
