import { count } from './count.ts';

export const settings = {
  title: 'Settings',
  tabs: { general: 'General', keys: 'Keys' },

  appearance: 'Appearance',
  language: 'Language',
  systemLanguage: 'System',
  theme: 'Theme',
  themes: { system: 'System', light: 'Light', dark: 'Dark' },

  slideshow: 'Slideshow',
  delay: 'Time on each picture',
  random: 'Random order',
  showsCaptions: 'Show captions',
  showsDates: 'Show dates',
  playsFilms: 'Play films',

  cache: 'Cache',
  cacheLimit: 'Size limit',
  cacheUse: (size: string): string => `${size} in use`,
  cacheEmpty: 'Empty',
  clearCache: 'Clear cache',
  cacheHint:
    'Thumbnails and slow pages are kept so that they open at once. Clearing them leaves your files, reading positions and bookmarks as they are.',

  data: {
    title: 'Your data',
    row: 'Positions, bookmarks and text',
    hint: 'Export them to keep a copy, or to take them to another computer. Importing adds to what is here.',
    exportAll: 'Export…',
    importFile: 'Import…',
    importing: 'Importing…',
    imported: (number: number): string =>
      `Imported ${count(number, { one: '# item', other: '# items' })}`,
    settingsKept: 'Settings that you had already chosen here stay as they are.',
    missing: (number: number): string =>
      count(number, {
        one: '# file or folder was not found',
        other: '# files or folders were not found',
      }),
    missingHint:
      'Your positions and bookmarks are kept. Open the files or add their folder to the shelf, wherever they are now.',
  },

  findCommand: 'Find a command',
  noCommand: 'No command has that name or key',
  pressKey: 'Press a key',
  pressHint: 'Esc cancels.',
  replaceHint: 'Backspace removes this key. Esc cancels.',
  changeKey: (key: string, command: string): string => `Change ${key} for ${command}`,
  addKey: (command: string): string => `Add a key for ${command}`,
  resetKeys: (command: string): string => `Reset ${command}`,
  resetAll: 'Reset all',
  confirmResetAll: 'Give every command its original keys?',
  reset: 'Reset',
  keysReset: 'All keys reset',
  keysChanged: (command: string): string => `Keys changed for “${command}”`,
  clash: (key: string, command: string): string => `${key} is the key for “${command}”.`,
  takeKey: 'Use it here',
  cancel: 'Cancel',
  reserved: 'That key is reserved. Press another.',
};
