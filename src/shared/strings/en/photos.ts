import { count } from './count.ts';

const photoCount = (number: number): string => count(number, { one: '# photo', other: '# photos' });

export const photos = {
  name: 'Photos',
  count: photoCount,
  show: 'Show',
  all: 'All',
  favourites: 'Favourites',
  groupings: { albums: 'Albums', people: 'People', places: 'Places' },
  hidden: 'Hidden and deleted',
  hiddenHint: 'What your exports mark as trashed, archived, hidden or locked.',
  zoom: 'Zoom',
  levels: { years: 'Years', months: 'Months', days: 'Days' },
  scrubber: 'Date',
  search: 'Search photos',
  searchAll: 'Search all photos',
  searchHint: 'Person, place, caption or date',
  showAll: (number: number): string =>
    number === 1 ? 'Show in Photos' : `Show all ${photoCount(number)}`,
  reading: 'Reading your albums…',
  ownAlbums: 'Your albums',
  exportedAlbums: 'From your exports',
  otherPlaces: 'Other places',
  empty: {
    all: 'The pictures of every album on the shelf appear here. Open a ZIP or a folder to begin.',
    favourites: (key: string): string =>
      `Press ${key} on a photo, or click its star, to keep it here.`,
    hidden: 'Nothing is hidden or deleted.',
    own: 'This album is empty. Select photos anywhere, and choose “Add to an album”.',
    albums: 'Select some photos, and choose “Add to an album”.',
    people: 'No file names the people in its picture.',
    places: 'No photo says where it was taken.',
  },
  showVersions: 'Show originals, RAW files and films separately',
  edited: (original: string): string => `An edit of ${original}`,
  original: 'Original',
  edit: 'Edit',
  where: (path: string): string => `In ${path}`,
};

export const stars = {
  added: (number: number): string =>
    number === 1 ? 'Added to Favourites' : `${photoCount(number)} added to Favourites`,
  removed: (number: number): string =>
    number === 1 ? 'Removed from Favourites' : `${photoCount(number)} removed from Favourites`,
};

export const albums = {
  add: (number: number): string => `Add ${photoCount(number)} to an album`,
  newTitle: 'Title of a new album',
  create: 'Create',
  added: (title: string): string => `Added to “${title}”`,
  removed: (title: string): string => `Removed from “${title}”`,
  moved: 'Moved',
  reorderHint: 'Drag photos to put them in order',
  numberFiles: 'Number the files, to keep their order',
  actions: 'Album',
  rename: 'Rename the album…',
  delete: 'Delete the album',
  deleted: (title: string): string => `“${title}” deleted`,
};
