import type { Transfer } from '../contract/fetching.ts';
import { count, units } from './numbers.ts';

const sentence = (cause: string): string =>
  cause.replace(/^(?:it|its|the) /, (start) => start.charAt(0).toUpperCase() + start.slice(1));

/** The title in an item's metadata can run to a paragraph. */
const brief = (title: string): string => title.replace(/^(.{60}).{2,}$/su, '$1…');

export const fetching = {
  title: 'Get a book from the Internet Archive',
  inMenu: 'Get a book…',
  field: 'Title, author or archive.org address',
  search: 'Search',
  hint: 'Find a scanned book to keep and read offline. Zipleaf goes online only when you search or download.',
  searching: 'Searching…',
  found: (books: number): string => count(books, 'book found', 'books found'),
  nothingFound: 'No book that is free to download matches. Try fewer words.',
  more: 'More results',
  results: 'Results',
  downloads: 'Downloads',
  cause: sentence,

  get: 'Get',
  stop: 'Stop',
  resume: 'Resume',
  retry: 'Try again',
  read: 'Read',
  action: (action: string, title: string): string => `${action}: ${title}`,

  waiting: 'Queued',
  starting: 'Starting…',
  transfer: ({ done, total, bytesPerSecond }: Transfer): string =>
    `${units.bytes(done)} of ${units.bytes(total)} · ${units.bytes(bytesPerSecond)}/s`,
  retrying: (cause: string): string => `Trying again shortly: ${cause}`,
  indexing: 'Making it searchable…',
  stopped: 'Stopped. What has arrived is kept.',
  done: 'On your shelf',
  arrived: (title: string): string => `“${brief(title)}” is on your shelf`,
  failed: (title: string): string => `“${brief(title)}” could not be downloaded`,

  savedIn: 'Saved in',
  folder: 'Folder for books',
  change: 'Change…',
  useFolder: 'Use folder',
};
