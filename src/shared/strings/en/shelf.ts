import type { Arrangement } from '../../contract/shelf.ts';
import type { ScanProgress } from '../../model/shelf.ts';
import { numeral } from '../numbers.ts';
import { count } from './count.ts';

const items = (number: number): string => count(number, { one: '# item', other: '# items' });

export const shelf = {
  dropHere: 'Drop a ZIP, a folder or a book here',
  promise: 'Photos, comics and scanned books open as they are. Your files are never changed.',
  openFile: 'Open file',
  openFolder: 'Open folder',
  addCollection: 'Add a folder of comics and books',

  name: 'Shelf',
  add: 'Open or add',
  continueReading: 'Continue reading',
  items,
  show: 'Show',
  filters: {
    all: 'All',
    unread: 'Unread',
    comic: 'Comics',
    book: 'Books',
    album: 'Albums',
  } satisfies Record<Arrangement['filter'], string>,
  sort: 'Sort and group',
  sorts: {
    recent: 'Recently opened',
    added: 'Recently added',
    title: 'Title',
    author: 'Author',
  } satisfies Record<Arrangement['sort'], string>,
  groupSeries: 'Group by series',
  noneShown: 'Nothing on the shelf fits this filter.',
  waiting: 'The shelf will be updated as soon as Zipleaf answers.',
  showAll: 'Show all',
  back: 'Back to the shelf',

  // A volume may be a year, which takes no separator.
  volume: (volume: number): string => `Vol. ${volume}`,
  number: (number: number): string => `No. ${numeral(number)}`,
  percent: (fraction: number): string => `${numeral(Math.round(100 * fraction))}%`,
  seriesSize: (total: number, read: number): string =>
    read > 0 && read < total ? `${numeral(read)} of ${numeral(total)} read` : items(total),
  read: 'Read',
  offline: 'Offline',

  actions: (title: string): string => `Actions for ${title}`,
  select: 'Select',
  deselect: 'Deselect',
  selected: (number: number): string => `${numeral(number)} selected`,
  clearSelection: 'Clear the selection',
  slideshow: 'Slideshow',
  markRead: 'Mark as read',
  markUnread: 'Mark as unread',
  rename: 'Rename…',
  renaming: {
    title: 'Rename',
    field: 'Title',
    hint: 'The file keeps its name. Leave this empty to go back to the original title.',
  },
  remove: 'Remove from the shelf…',
  removing: {
    title: (first: string, number: number): string =>
      number === 1 ? `Remove “${first}”?` : `Remove ${items(number)}?`,
    hint: 'No file is deleted, and your reading position and bookmarks are kept. Open the file again to put it back.',
    confirm: 'Remove',
    cancel: 'Cancel',
  },
  erase: 'Erase from Zipleaf…',
  erasing: {
    title: (first: string, number: number): string =>
      number === 1 ? `Erase “${first}” from Zipleaf?` : `Erase ${items(number)} from Zipleaf?`,
    hint: 'Your reading position, bookmarks, notes and recognised text are deleted for good. Your files are not touched.',
    confirm: 'Erase',
  },

  search: {
    label: 'Search the shelf',
    placeholder: 'Search',
    clear: 'Clear the search',
    titles: 'Titles and authors',
    pages: 'Matching pages',
    allTitles: (number: number): string => `Show all ${numeral(number)}`,
    matches: (pages: number): string =>
      `found on ${count(pages, { one: '# page', other: '# pages' })}`,
    more: 'Show more',
    nothing: (query: string): string => `Nothing matches “${query}”`,
    failed: 'The pages could not be searched',
    partial: 'Still searching…',
    hint: 'Search covers titles, authors, captions, keywords, places, page names and the text of books.',
  },

  folders: {
    name: 'Folders on the shelf',
    manage: 'Folders on the shelf…',
    hint: 'New files appear each time the shelf is shown. Forgetting a folder deletes nothing.',
    addTitle: 'Add a folder to the shelf',
    path: 'Path of the folder',
    up: 'Parent folder',
    noneInside: 'No folders inside this one',
    add: 'Add',
    addHint: 'Each archive, PDF, book and folder of pictures below it becomes an item.',
    forget: 'Forget',
    forgetNamed: (name: string): string => `Forget ${name}`,
    failures: (number: number): string =>
      `${count(number, { one: '# file', other: '# files' })} could not be added`,
    offline: (names: string[]): string =>
      names.length === 1
        ? `${names[0]} is offline`
        : `${numeral(names.length)} folders are offline`,
    progress: ({ stage, done, total }: ScanProgress): string =>
      stage === 'finding'
        ? 'Scanning for new files…'
        : `${stage === 'adding' ? 'Adding' : 'Indexing'} ${numeral(done + 1)} of ${numeral(total)}`,
  },
};
