/** The interface's words. The names of commands are in their own table, shared with the menus. */
import type { IptcName } from '../shared/iptc.ts';
import type { ItemKind, Problem } from '../shared/model.ts';

function count(number: number, one: string, many: string): string {
  return `${number.toLocaleString()} ${number === 1 ? one : many}`;
}

export const words = {
  appName: 'Zipleaf',
  close: 'Close',
  dismiss: 'Dismiss',
  engineGone: 'Zipleaf is no longer running. Start it again to go on.',

  shelf: {
    dropHere: 'Drop a ZIP, a folder or a book here',
    promise: 'Photos, comics and scanned books open as they are. Your files are never changed.',
    openFile: 'Open file',
    openFolder: 'Open folder',
    recent: 'Recent',
  },

  opening: {
    drop: 'Drop to open',
    busy: (name: string): string => `Opening ${name}`,
    failed: 'This could not be opened',
    nothingDropped: 'Only files and folders on this computer can be opened.',
    noPictures: (name: string): string => `${name}: it holds no pictures`,
    noNext: 'This is the last item in its folder',
    noPrevious: 'This is the first item in its folder',
    together: 'Items opened together',
  },

  item: {
    size: (kind: ItemKind, pages: number): string =>
      kind === 'album' ? count(pages, 'picture', 'pictures') : count(pages, 'page', 'pages'),
    position: (numbers: number[], total: number): string =>
      `${numbers.map((number) => number.toLocaleString()).join('–')} of ${total.toLocaleString()}`,
    printed: (labels: string[]): string =>
      `${labels.length > 1 ? 'pp.' : 'p.'} ${labels.join('–')}`,
    warnings: (first: string, more: number): string =>
      more > 0
        ? `${first} (and ${count(more, 'more warning', 'more warnings')} in Details)`
        : first,
  },

  problems: {
    damaged: 'This picture is damaged',
    'too-large': 'This picture is too large',
    unsupported: 'This picture cannot be shown',
  } satisfies Record<Problem, string>,
  notLoaded: 'it could not be loaded',

  grid: { slideshow: 'Slideshow', read: 'Read', size: 'Thumbnail size', indexing: 'Indexing' },

  reader: {
    view: 'View',
    scrubber: 'Page',
    atStart: 'First page',
    atEnd: 'Last page',
    onePage: 'One page',
    leftToRight: 'Left to right',
    percent: (scale: number): string => `${Math.round(scale * 100)}%`,
    goTo: 'Go to page',
    go: 'Go',
    goToHint: (total: number, hasLabels: boolean): string =>
      hasLabels
        ? `A printed number, or #1 to #${total} to count from the cover`
        : `From 1 to ${total}`,
    noSuchPage: 'There is no such page',
  },

  slideshow: {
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
    delay: (seconds: number): string =>
      seconds >= 60 && seconds % 60 === 0 ? `${seconds / 60} min` : `${seconds} s`,
  },

  details: {
    name: 'Details',
    warnings: 'Warnings',
    about: 'About',
    description: 'Description',
    taken: 'Taken',
    camera: 'Camera',
    lens: 'Lens',
    exposure: 'Exposure',
    place: 'Place',
    coordinates: 'Coordinates',
    compass: { north: 'N', south: 'S', east: 'E', west: 'W' },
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
    Left: '←',
    Right: '→',
    Up: '↑',
    Down: '↓',
    PageUp: 'PgUp',
    PageDown: 'PgDn',
    Escape: 'Esc',
    '-': '−',
  } as Partial<Record<string, string>>,
};
