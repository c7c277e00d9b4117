import { count } from './count.ts';

export const fetching = {
  title: 'Get a book from the Internet Archive',
  inMenu: 'Get a book…',
  field: 'Title, author or archive.org address',
  search: 'Search',
  hint: 'Find a scanned book to keep and read offline. Zipleaf goes online only when you search or download.',
  searching: 'Searching…',
  found: (books: number): string => count(books, { one: '# book found', other: '# books found' }),
  nothingFound: 'No book that is free to download matches. Try fewer words.',
  more: 'More results',
  results: 'Results',
  downloads: 'Downloads',

  get: 'Get',
  stop: 'Stop',
  resume: 'Resume',
  retry: 'Try again',
  read: 'Read',
  action: (action: string, title: string): string => `${action}: ${title}`,

  waiting: 'Queued',
  starting: 'Starting…',
  /** All three are sizes, such as "1.5 MB". */
  transfer: (done: string, total: string, perSecond: string): string =>
    `${done} of ${total} · ${perSecond}/s`,
  retrying: (cause: string): string => `Trying again shortly: ${cause}`,
  indexing: 'Making it searchable…',
  stopped: 'Stopped. What has arrived is kept.',
  done: 'On your shelf',
  /** A list of files follows, each with the cause. */
  skipped: 'Not downloaded:',
  arrived: (title: string): string => `“${title}” is on your shelf`,
  failed: (title: string): string => `“${title}” could not be downloaded`,

  savedIn: 'Saved in',
  folder: 'Folder for books',
  change: 'Change…',
  useFolder: 'Use folder',
};
