/** Films among an album's pictures, and the pictures that have a film of their own. */
import { folderOf, isRawName, withoutExtension } from '../files/names.ts';
import type { PageEntry } from './item.ts';

export const FILM_EXTENSIONS: readonly string[] = [
  'mp4',
  'm4v',
  'mov',
  '3gp',
  '3g2',
  'webm',
  'mkv',
];
const FILM = new RegExp(`\\.(?:${FILM_EXTENSIONS.join('|')})$`, 'i');
/** What phones write a Live Photo's still as. */
const STILL = /\.(?:jpe?g|hei[cf])$/i;
/** A Live Photo lasts about three seconds. A longer film only happens to share a picture's name. */
const MAX_LIVE_SECONDS = 6;
/** A film's time may be in UTC, and so some quarters of an hour from its picture's. */
const ZONES = { stepMinutes: 15, maxMinutes: 14 * 60, driftMinutes: 2 };
/** One picture has no more films of its name than there are kinds of film. */
const MAX_NAMESAKES = FILM_EXTENSIONS.length;

export function isFilmName(name: string | undefined): boolean {
  return name !== undefined && FILM.test(name);
}

/** Of the files that a picture is shown for, these are saved with it. The original of an edit is not. */
export function travelsAlong(name: string | undefined): boolean {
  return isFilmName(name) || isRawName(name);
}

type Pairable = Pick<PageEntry, 'name'> & Partial<Pick<PageEntry, 'motion' | 'problem' | 'time'>>;

function nameKey({ name }: Pairable): string {
  return withoutExtension(name).toLowerCase();
}

function idKey({ name, motion }: Pairable): string | undefined {
  return motion?.liveId && `${folderOf(name)}\0${motion.liveId}`;
}

/** A phone's counter comes round, so a name alone does not make two files one. */
function mayBeSimultaneous(still: Pairable, film: Pairable): boolean {
  const [ours, theirs] = [still.time, film.time];
  if (!ours || !theirs) return true;
  // What strips one half of its date strips the other too.
  if (!ours.taken || !theirs.taken) return ours.taken === theirs.taken || [still, film].some(idKey);
  const apart = (Date.parse(`${ours.taken}Z`) - Date.parse(`${theirs.taken}Z`)) / 60_000;
  const isKnown = ours.utcOffset !== undefined && theirs.utcOffset !== undefined;
  const zone = isKnown
    ? (ours.utcOffset ?? 0) - (theirs.utcOffset ?? 0)
    : Math.round(apart / ZONES.stepMinutes) * ZONES.stepMinutes;
  return [0, zone].some(
    (each) => Math.abs(each) <= ZONES.maxMinutes && Math.abs(apart - each) <= ZONES.driftMinutes,
  );
}

function mayPair(still: Pairable, film: Pairable): boolean {
  const [ours, theirs] = [still.motion?.liveId, film.motion?.liveId];
  if (ours && theirs) return ours === theirs;
  const isShort = (film.motion?.seconds ?? 0) <= MAX_LIVE_SECONDS;
  return !film.problem && isShort && mayBeSimultaneous(still, film);
}

/** Whether two files that go by one name are the halves of a Live Photo. */
export function isLivePair(still: Pairable, film: Pairable): boolean {
  return STILL.test(still.name) && mayPair(still, film);
}

/**
 * The index of each Live Photo's film, by that of its still. They share their name, or else Apple's
 * identifier, which an edit shares with its original. Until a film has been read, its name decides.
 */
export function livePhotos(pages: readonly Pairable[], firstFilm: number): Map<number, number> {
  const pairs = new Map<number, number>();
  const films = pages.slice(firstFilm).map((film, at) => ({ ...film, index: firstFilm + at }));
  if (films.length === 0) return pairs;
  const stills = [...pages.entries()].filter(([, { name }]) => STILL.test(name));

  const byName = Map.groupBy(films, nameKey);
  for (const [index, still] of stills) {
    const namesakes = byName.get(nameKey(still))?.slice(0, MAX_NAMESAKES);
    const film = namesakes?.find((each) => mayPair(still, each));
    if (film) pairs.set(index, film.index);
  }

  const paired = new Set(pairs.values());
  // Those without a picture are taken from the end, in order. The last is shared by all who are left.
  const inTurn = films.reverse().sort((a, b) => +paired.has(b.index) - +paired.has(a.index));
  const byId = Map.groupBy(inTurn, idKey);
  for (const [index, still] of stills) {
    const waiting = !pairs.has(index) && still.motion?.liveId ? byId.get(idKey(still)) : undefined;
    const film = waiting && (waiting.length > 1 ? waiting.pop() : waiting[0]);
    if (film) pairs.set(index, film.index);
  }
  return pairs;
}
