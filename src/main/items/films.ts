/** An album's films. They are kept apart from its pages, so that pages keep their numbers. */
import { isJunk } from '../../shared/files/names.ts';
import { inReadingOrder } from '../../shared/files/order.ts';
import { isFilmName } from '../../shared/model/films.ts';
import type { Item, Page } from './item.ts';
import { sidecarFiles } from './sidecars/find.ts';

/** Whether a file is named as a film, and starts as an MP4, a QuickTime film or a Matroska film does. */
export function isFilm(name: string, head: Buffer): boolean {
  const start = head.toString('latin1', 0, 8);
  const isQuickTime = /(?:ftyp|moov|mdat|wide|free)$/.test(start);
  return isFilmName(name) && !isJunk(name) && (isQuickTime || start.startsWith('\x1aE\xdf\xa3'));
}

/** Takes the films and their sidecars out of an album's other files. */
export function withFilms(item: Item): Item {
  const entries = item.kind === 'album' ? item.others.filter(({ name }) => isFilmName(name)) : [];
  if (entries.length === 0) return item;

  const films = entries.map((entry): Page => ({
    ...{ entry, label: null, half: null, expectedSize: null },
    sidecars: item.sidecarsOf?.(entry.name),
  }));
  const used = new Set([...entries, ...sidecarFiles(films)]);
  return { ...item, films, others: item.others.filter((entry) => !used.has(entry)) };
}

/** What an open item's indexes count: its pages, and after them its films. */
export function pagesAndFilms({ pages, films }: Pick<Item, 'pages' | 'films'>): Page[] {
  return films?.length ? [...pages, ...films] : pages;
}

/** An item is recognised by its pages, so that films change no identity, unless it has only films. */
export function asRecognised(item: Item): Item {
  return item.pages.length === 0 && item.films ? { ...item, pages: item.films, films: [] } : item;
}

/** For each film, the index of the page that comes just before it by name, or -1. */
export function pagesBeforeFilms(item: Item): number[] {
  if (!item.films?.length) return [];
  const before: number[] = [];
  let last = -1;
  const all = [...pagesAndFilms(item).entries()];
  for (const [index] of inReadingOrder(all, ([, { entry }]) => entry.name)) {
    if (index < item.pages.length) last = index;
    else before[index - item.pages.length] = last;
  }
  return before;
}
