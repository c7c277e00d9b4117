import type { Colours, SortOrder } from '../../model/item.ts';
import { numeral } from '../numbers.ts';

export const grid = {
  slideshow: 'Slideshow',
  read: 'Read',
  size: 'Thumbnail size',
  indexing: 'Indexing',
  sorts: {
    name: 'Sort by name',
    taken: 'Sort by date taken',
    size: 'Sort by size',
  } satisfies Record<SortOrder, string>,
  reversed: { name: 'Z to A', taken: 'Newest first', size: 'Smallest first' } satisfies Record<
    SortOrder,
    string
  >,
  raw: 'RAW',
  deleted: 'Deleted',
  undated: 'No date',
  day: (date: string, town?: string): string => (town ? `${date}, ${town}` : date),
  filter: 'Filter',
  filterHint: 'Name, caption, keyword, place or date',
  searchText: 'Search text and descriptions',
  clearFilter: 'Clear the filter',
  filtered: (shown: number, all: string): string => `${numeral(shown)} of ${all}`,
  noMatch: 'No picture matches',
  stillLooking: 'Still looking…',
  selection: 'Selection',
  selected: (pictures: number): string => `${numeral(pictures)} selected`,
  notShown: (pictures: number): string => `${numeral(pictures)} not shown`,
  selectNone: 'Select none',
  playSelection: 'Slideshow of the selection',
};

export const reader = {
  view: 'View',
  more: 'More',
  pageByPage: 'Page by page',
  shifted: 'Pairing shifted',
  nothingToShift: 'Switch to two pages to shift the pairing',
  cropped: 'Margins cropped',
  uncropped: 'Margins shown',
  tones: { plain: 'Plain', sepia: 'Sepia', night: 'Night' } satisfies Record<
    Colours['tone'],
    string
  >,
  brightness: 'Brightness',
  contrast: 'Contrast',
  finished: 'Finished',
  upNext: 'Finished. Up next',
  readNext: 'Read it',
  toShelf: 'Shelf',
  issue: (series: string, number?: string): string => (number ? `${series} #${number}` : series),
  scrubber: 'Page',
  atStart: 'First page',
  atEnd: 'Last page',
  onePage: 'One page',
  leftToRight: 'Left to right',
  percent: (scale: number): string => `${Math.round(scale * 100)}%`,
  preparing: 'Preparing full detail',
  notSharpened: (reason: string): string => `Full detail cannot be shown. ${reason}`,
  goTo: 'Go to page',
  go: 'Go',
  goToHint: (total: number, hasLabels: boolean): string =>
    hasLabels
      ? `A printed number, or #1 to #${total} to count from the cover`
      : `From 1 to ${total}`,
  noSuchPage: 'There is no such page',
};

export const slideshow = {
  name: 'Slideshow',
  leave: 'End the slideshow',
  previous: 'Previous',
  next: 'Next',
  play: 'Play',
  pause: 'Pause',
  playing: 'Playing',
  paused: 'Paused',
  random: 'Random',
  ordered: 'In order',
  noCaptions: 'No captions',
};

export const films = {
  name: 'Film',
  live: 'Live',
  position: 'Position in the film',
  volume: 'Volume',
  mute: 'Mute',
  volumeAt: (share: number): string => `Volume ${Math.round(share * 100)}%`,
  unpacking: 'Unpacking the film',
  download: 'Download it',
  broken: 'The rest of this film is damaged',
  undecodable: (codec?: string): string =>
    codec
      ? `Zipleaf cannot decode ${codec} films on this device`
      : 'Zipleaf cannot decode this kind of film on this device',
};

export const bookmarks = {
  add: (page: string): string => `Bookmark ${page}`,
  added: 'Bookmarked',
  removed: 'Bookmark removed',
  locked: 'Some notes were made in a copy with another password.',
  unlock: 'Enter that password…',
  unlockHint:
    'Enter the password that they were made under. If this copy has none, its notes are then stored without one.',
  notUnlocked: 'That password opens none of the notes.',
  noteCleared: 'Note cleared',
  noteChanged: 'Note changed',
  none: 'The pages that you bookmark are listed here, each with room for a note.',
  addNote: 'Add a note',
  noteOn: (page: string): string => `Note on ${page}`,
  remove: (page: string): string => `Remove the bookmark on ${page}`,
};
