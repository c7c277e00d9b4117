/** Films among an album's pictures, and the pictures that have a film of their own. */
import { folderOf, withoutExtension } from '../files/names.ts';
import type { PageEntry } from './item.ts';

export const FILM_EXTENSIONS: readonly string[] = ['mp4', 'm4v', 'mov', 'webm'];
const FILM = new RegExp(`\\.(?:${FILM_EXTENSIONS.join('|')})$`, 'i');
/** What phones write a Live Photo's still as. */
const STILL = /\.(?:jpe?g|hei[cf])$/i;
/** A Live Photo lasts about three seconds. A longer film only happens to share a picture's name. */
const MAX_LIVE_SECONDS = 6;

export function isFilmName(name: string | undefined): boolean {
  return name !== undefined && FILM.test(name);
}

type Pairable = Pick<PageEntry, 'name'> & Partial<Pick<PageEntry, 'motion' | 'problem'>>;

function nameKey({ name }: Pairable): string {
  return withoutExtension(name).toLowerCase();
}

function idKey({ name, motion }: Pairable): string | undefined {
  return motion?.liveId && `${folderOf(name)}\0${motion.liveId}`;
}

function mayPair(still: Pairable, film: Pairable): boolean {
  const [ours, theirs] = [still.motion?.liveId, film.motion?.liveId];
  if (ours && theirs) return ours === theirs;
  return !film.problem && (film.motion?.seconds ?? 0) <= MAX_LIVE_SECONDS;
}

/**
 * The index of each Live Photo's film, by that of its still. They share Apple's identifier, or else
 * their name. Until a film has been read, its name decides.
 */
export function livePhotos(pages: readonly Pairable[], firstFilm: number): Map<number, number> {
  const films = new Map<string | undefined, number>();
  for (const [at, film] of pages.slice(firstFilm).entries())
    for (const key of [nameKey(film), idKey(film)]) if (key) films.set(key, firstFilm + at);

  const pairs = new Map<number, number>();
  for (const [index, still] of (films.size > 0 ? pages : []).entries()) {
    const found = STILL.test(still.name) && (films.get(idKey(still)) ?? films.get(nameKey(still)));
    const film = found && pages[found];
    if (film && mayPair(still, film)) pairs.set(index, found);
  }
  return pairs;
}
