/** The interface's strings, native menus included. They stand in for what a translation lacks. */
import type { IptcName } from '../../model/iptc.ts';
import type { ItemKind, Problem } from '../../model/item.ts';
import { commands, groups } from './commands.ts';
import { desktop } from './desktop.ts';
import { exporting, saving } from './export.ts';
import { fetching } from './fetching.ts';
import { byteSize, numeral } from '../numbers.ts';
import { count } from './count.ts';
import { sharing, visiting } from './serving.ts';
import { albums, photos, stars } from './photos.ts';
import { settings } from './settings.ts';
import { shelf } from './shelf.ts';
import { bookmarks, films, grid, reader, slideshow } from './viewing.ts';

export const english = {
  /** The strings' language, as a BCP 47 tag. */
  language: 'en',
  commands,
  groups,
  desktop,
  settings,
  saving,
  exporting,
  fetching,
  units: {
    bytes: (bytes: number): string => byteSize(bytes),
    seconds: 's',
    minutes: 'min',
    millimetres: 'mm',
  },
  appName: 'Zipleaf',
  close: 'Close',
  dismiss: 'Dismiss',
  engineGone: 'Zipleaf is no longer running. Start it again to go on.',
  notSaved: 'Your change was not saved',
  notYetSaved: 'Your change has not been saved yet, as Zipleaf is not answering.',
  library: {
    aside: 'The library cannot be written',
    asideHint:
      'Your changes are kept in another file, and go into the library as soon as it can take them.',
    nowhere: 'Your changes cannot be saved',
    beforeQuitting:
      'They will be lost when you quit. Make room on the disk, or export your data to another drive.',
    again: 'Saving works again, and all your changes are in the library.',
    stay: 'Keep Zipleaf open',
    quitAnyway: 'Quit without saving',
  },
  undo: {
    markedRead: 'Marked as read',
    markedUnread: 'Marked as unread',
    renamed: 'Renamed',
    removed: 'Removed from the shelf',
    folderForgotten: 'Folder taken off the shelf',
    done: (act: string): string => `Undone: ${act}`,
    failed: 'That could not be undone',
  },
  broken: { title: 'This could not be shown', retry: 'Try again', panel: 'Side panel' },

  shelf,
  photos,
  stars,
  albums,

  opening: {
    drop: 'Drop to open',
    busy: (name: string): string => `Opening ${name}`,
    cancel: 'Cancel opening',
    failed: 'This could not be opened',
    elsewhere: 'Open in its own program',
    nothingDropped: 'Only files and folders on this computer can be opened.',
    noPictures: (name: string): string => `${name}: it holds no pictures`,
    noNext: 'This is the last item in its folder',
    noPrevious: 'This is the first item in its folder',
    openedTogether: 'Items opened together',
  },

  item: {
    pages: (pages: number): string => count(pages, { one: '# page', other: '# pages' }),
    pictures: (pictures: number): string =>
      count(pictures, { one: '# picture', other: '# pictures' }),
    films: (films: number): string => count(films, { one: '# film', other: '# films' }),
    position: (numbers: number[], total: number): string =>
      `${numbers.map((number) => numeral(number)).join('–')} of ${numeral(total)}`,
    printed: (labels: string[]): string =>
      `${labels.length > 1 ? 'pp.' : 'p.'} ${labels.join('–')}`,
    deletedPage: 'Deleted page',
    showRaws: 'Show RAW files separately',
    showLiveFilms: 'Show the films of Live Photos separately',
    showDeleted: 'Show deleted pages',
    warnings: (first: string, more: number): string =>
      more > 0
        ? `${first} (and ${count(more, { one: '# more warning', other: '# more warnings' })} in Details)`
        : first,
  },

  problems: {
    damaged: 'This picture cannot be read',
    'too-large': 'This picture is too large',
    unsupported: 'This picture cannot be shown',
  } satisfies Record<Problem, string>,

  grid,

  reader,

  slideshow,
  films,

  bookmarks,
  sharing,
  visiting,

  details: {
    name: 'Details',
    warnings: 'Warnings',
    raw: (name: string): string => `With the RAW file ${name}`,
    liveFilm: (name: string): string => `A Live Photo, with the film ${name}`,

    description: 'Description',
    taken: 'Taken',
    camera: 'Camera',
    lens: 'Lens',
    exposure: 'Exposure',
    place: 'Place',
    coordinates: 'Coordinates',
    map: 'A map of where it was taken',
    compass: { north: 'N', south: 'S', east: 'E', west: 'W' },
  },

  about: {
    heading: {
      book: 'About this book',
      comic: 'About this comic',
      album: 'About',
    } satisfies Record<ItemKind, string>,
    more: 'All other fields',
    /** By meta.xml's names, in the order in which they are shown. */
    fields: {
      title: 'Title',
      creator: 'Author',
      series: 'Series',
      number: 'Number',
      penciller: 'Pencils',
      inker: 'Inks',
      colorist: 'Colours',
      letterer: 'Letters',
      coverartist: 'Cover',
      editor: 'Editor',
      translator: 'Translator',
      genre: 'Genre',
      volume: 'Volume',
      edition: 'Edition',
      year: 'Year',
      date: 'Date',
      publisher: 'Publisher',
      language: 'Language',
      subject: 'Subjects',
      call_number: 'Call number',
      'identifier-bib': 'Catalogue ID',
      'title-id': 'Title ID',
      identifier: 'Identifier',
      contributor: 'Contributor',
      sponsor: 'Sponsor',
      collection: 'Collections',
      scanningcenter: 'Scanning centre',
      'possible-copyright-status': 'Copyright status',
      licenseurl: 'Licence',
      rights: 'Rights',
      duediligence: 'Due diligence',
    },
    copyright: { NOT_IN_COPYRIGHT: 'Not in copyright', IN_COPYRIGHT: 'In copyright' },
  },

  password: {
    title: 'Password',
    open: 'Open',
    needed: (name: string): string => `${name} needs a password. Zipleaf does not keep it.`,
    wrong: (name: string): string => `That is not the password of ${name}.`,
  },

  others: {
    name: 'Other files',
    videos: (videos: number): string => count(videos, { one: '# video', other: '# videos' }),
    files: (files: number): string => count(files, { one: '# other file', other: '# other files' }),
    open: (name: string): string => `Open ${name} in its own program`,
    save: (name: string): string => `Save ${name}`,
    more: (files: number): string => `and ${numeral(files)} more`,
  },

  encodings: {
    label: 'File names',
    names: {
      cp437: 'Western (DOS, US)',
      cp850: 'Western (DOS)',
      'windows-1252': 'Western (Windows)',
      cp852: 'Central European (DOS)',
      cp866: 'Cyrillic (DOS)',
      'windows-1251': 'Cyrillic (Windows)',
      shift_jis: 'Japanese',
      gbk: 'Chinese, simplified',
      big5: 'Chinese, traditional',
      'euc-kr': 'Korean',
    },
  },

  contents: { volume: 'Volume', none: 'This has no table of contents.' },

  search: {
    field: 'Words, or a "phrase"',
    hint: 'Finds the pages that hold all the words in their text, caption, keywords or name.',
    pages: (pages: number): string =>
      pages === 0 ? 'No pages' : count(pages, { one: '# page', other: '# pages' }),
    page: (number: number): string => `Page ${numeral(number)}`,
  },

  text: {
    name: 'Text of the page',
    larger: 'Larger text',
    smaller: 'Smaller text',
    blank: 'No text on this page',
    reading: 'Reading the text…',
    none: 'This has no text yet',
    offer:
      'Zipleaf can recognise it on this computer, so that you can search it, copy it and hear it.',
    recognise: 'Recognise text',
    progress: (done: number, total: number): string =>
      `${numeral(done)} of ${count(total, { one: '# page', other: '# pages' })} recognised`,
    albumProgress: (done: number, total: number): string =>
      `${numeral(done)} of ${count(total, { one: '# picture', other: '# pictures' })} recognised`,
    stop: 'Stop',
    resume: 'Resume',
    language: 'Language',
    addLanguage: 'Add a .traineddata file…',
  },

  speech: {
    stop: 'Stop reading aloud',
    previous: 'Previous sentence',
    next: 'Next sentence',
    speed: 'Speed',
    rate: (rate: number): string => `${numeral(rate)}×`,
    voice: 'Voice',
    findingVoices: 'Looking for voices…',
    noVoice: 'No voice is installed',
    noVoiceHelp:
      "Add one in your system's speech settings. On Linux, install speech-dispatcher and espeak-ng.",
    failed: (cause: string): string => `The voice stopped (${cause})`,
  },

  iptc: {
    title: 'Title',
    headline: 'Headline',
    caption: 'Caption',
    subject: 'Keywords',
    category: 'Category',
    subcategories: 'Subcategories',
    cdate: 'Created',
    city: 'City',
    state: 'State or province',
    country: 'Country',
    authorByline: 'Creator',
    authorTitle: "Creator's job title",
    captionWriter: 'Caption writer',
    source: 'Credit',
    photoSource: 'Source',
    copyright: 'Copyright',
    specialInstructions: 'Instructions',
    OTR: 'Job reference',
    urgency: 'Urgency',
  } satisfies Record<IptcName, string>,

  keys: {
    Mod: 'Ctrl',
    Shift: 'Shift',
    Space: 'Space',
    Enter: 'Enter',
    Home: 'Home',
    End: 'End',
    PageUp: 'PgUp',
    PageDown: 'PgDn',
    Escape: 'Esc',
  },
};
