/** The addresses that visitors to a server see, and the ids of what it serves. */
import { MAX_DELAY_S, MIN_DELAY_S } from '../limits.ts';

export const OPDS_PATH = '/opds';
export const IIIF_COLLECTION_PATH = '/iiif/collection.json';
/** Tells the server which language a visitor has chosen, for the pages that it words itself. */
export const LANGUAGE_COOKIE = 'zipleaf-language';

export interface Playing {
  random: boolean;
  delay: number;
}

export type Address =
  | { kind: 'shelf' }
  | { kind: 'item'; key: string }
  | { kind: 'picture'; picture: string; playing?: Playing }
  | { kind: 'any-picture'; playing: Playing };

/** Null for a path that is no address. A delay out of range is `bad-delay`. */
export function parseAddress(path: string): Address | 'bad-delay' | null {
  if (path === '/') return { kind: 'shelf' };
  if (/^\/[0-9a-f]{32}$/.test(path)) return { kind: 'item', key: path.slice(1) };
  if (/^\/[0-9a-f]{64}$/.test(path)) return { kind: 'picture', picture: path.slice(1) };

  const [, order, seconds = '', picture] =
    /^\/(next|random)\/([^/]+)(?:\/([0-9a-f]{64})?)?$/.exec(path) ?? [];
  if (!order) return null;
  const playing = {
    random: order === 'random',
    delay: /^[\d.]+$/.test(seconds) ? Number(seconds) : NaN,
  };
  if (!(playing.delay >= MIN_DELAY_S && playing.delay <= MAX_DELAY_S)) return 'bad-delay';
  return picture ? { kind: 'picture', picture, playing } : { kind: 'any-picture', playing };
}

export function picturePath(picture: string, playing?: Playing): string {
  return playing
    ? `/${playing.random ? 'random' : 'next'}/${playing.delay}/${picture}`
    : `/${picture}`;
}

/**
 * A served item's id has three parts: the key that addresses it; a hash of its content, which no
 * salt changes, and under which a visitor's browser keeps their reading position; and its version.
 */
export function servedId(key: string, contentHash: string, version: string): string {
  return key + contentHash.slice(0, 16) + version.slice(0, 8);
}

export function keyIn(id: string): string {
  return id.slice(0, 32);
}

export function contentHashIn(id: string): string {
  return id.slice(32, 48);
}

/** One item's id ends in a hash of its pages' names and sizes, for `migrateRecords`. */
export function namesHashIn(id: string): string {
  return id.slice(56, 72);
}

/** The id of an album that joins chosen items ends in a list of them. */
export function membersIn(id: string): string {
  return id.slice(56);
}
