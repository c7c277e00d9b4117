import { useEffect, useEffectEvent, useState } from 'react';
import { MAX_DELAY_S, MIN_DELAY_S } from '../../../shared/limits.ts';
import { isFilmName } from '../../../shared/model/films.ts';
import { useItem } from '../../state/item.ts';
import type { Sequence } from '../../state/sequence.ts';
import { useApp } from '../../state/services.ts';
import type { FilmPlayback } from '../../viewer/films/playback.tsx';
import { placesAhead } from '../../viewer/preloading.ts';

/** The order of a slideshow. A cursor counts steps from where it began, and may be negative. */
export class Playlist {
  readonly #count: number;
  readonly #start: number;
  readonly #random: (() => number) | null;
  /** In random order, every round so far, which is what lets Previous retrace them. */
  readonly #shuffled: number[] = [];

  /** With `random`, a source of numbers in [0, 1), every page comes once before any comes twice. */
  constructor(count: number, start: number, random: (() => number) | null) {
    this.#count = count;
    this.#start = start;
    this.#random = random;
  }

  get length(): number {
    return this.#count;
  }

  at(cursor: number): number {
    const wrap = (value: number): number => ((value % this.#count) + this.#count) % this.#count;
    if (!this.#random) return wrap(this.#start + cursor);
    while (this.#shuffled.length <= Math.max(0, cursor)) this.#addRound(this.#random);
    // Going back past the beginning loops through the first round, as an ordered show would.
    return this.#shuffled[cursor < 0 ? wrap(cursor) : cursor] ?? this.#start;
  }

  /** The nearest cursor that way whose page `isGood`; null if no page is. */
  step(from: number, step: 1 | -1, isGood: (page: number) => boolean): number | null {
    // Two rounds, as a page can be first in one and last in the next.
    for (let distance = 1; distance <= 2 * this.#count; distance++) {
      if (isGood(this.at(from + step * distance))) return from + step * distance;
    }
    return null;
  }

  #addRound(random: () => number): void {
    const round = Array.from({ length: this.#count }, (_, page) => page);
    const swap = (a: number, b: number): void => {
      [round[a], round[b]] = [round[b] ?? b, round[a] ?? a];
    };
    for (let last = round.length - 1; last > 0; last--)
      swap(last, Math.floor(random() * (last + 1)));

    const previous = this.#shuffled.at(-1);
    if (previous === undefined) swap(0, round.indexOf(this.#start));
    else if (round[0] === previous) swap(0, round.length - 1);
    for (const page of round) this.#shuffled.push(page);
  }
}

const STEPS_S = [1, 2, 3, 4, 5, 6, 8, 10, 15, 20, 30, 45, 60, 120, 300, 600, 900, 1800];

export function longerDelay(seconds: number): number {
  return STEPS_S.find((step) => step > seconds) ?? MAX_DELAY_S;
}

export function shorterDelay(seconds: number): number {
  return STEPS_S.findLast((step) => step < seconds) ?? MIN_DELAY_S;
}

export interface Playback {
  page: number;
  /** The next page, the one after it, and the one before. */
  neighbours: number[];
  /** The pages in the direction of travel. */
  ahead: () => number[];
  /** Whether the timer brought this page, rather than the user. */
  wasTimed: boolean;
  turn: (step: 1 | -1) => void;
  films: FilmPlayback;
}

interface Place {
  playlist: Playlist;
  isRandom: boolean;
  cursor: number;
  travel: 1 | -1;
  wasTimed: boolean;
}

/** Moves the item's position along a playlist of `sequence`. `ready` holds the pages that are decoded. */
export function usePlayback(
  sequence: Sequence,
  isPlaying: boolean,
  ready: ReadonlySet<number>,
): Playback {
  const pages = useItem((state) => state.pages);
  const slot = useItem((state) => Math.max(0, sequence.slotOf(state.position)));
  const position = sequence.pageAt(slot);
  const goTo = useItem((state) => state.goTo);
  const { delay, random, playsFilms } = useApp((state) => state.settings);

  const startHere = (): Place => ({
    playlist: new Playlist(sequence.length, slot, random ? Math.random : null),
    isRandom: random,
    cursor: 0,
    travel: 1,
    wasTimed: false,
  });
  const [place, setPlace] = useState(startHere);
  const { playlist, cursor, travel } = place;
  // A jump, or a change of order, begins a new playlist.
  if (
    place.isRandom !== random ||
    playlist.at(cursor) !== slot ||
    playlist.length !== sequence.length
  )
    setPlace(startHere());

  const pageAt = (at: number): number => sequence.pageAt(playlist.at(at));
  const isGood = (each: number): boolean => {
    const page = pages[sequence.pageAt(each)];
    return !page?.problem && (playsFilms || !isFilmName(page?.name));
  };
  const beside = (from: number | null, step: 1 | -1): number | null =>
    from === null ? null : playlist.step(from, step, isGood);

  const move = (step: 1 | -1, wasTimed: boolean): void => {
    const next = beside(cursor, step);
    if (next === null) return;
    setPlace({ ...place, cursor: next, travel: step, wasTimed });
    goTo(pageAt(next));
  };
  const moveOn = useEffectEvent(move);

  const isBad = !isGood(slot);
  useEffect(() => {
    // eslint-disable-next-line react-hooks/set-state-in-effect -- the engine has found the page bad
    if (isBad) moveOn(travel, false);
  }, [isBad, cursor, travel]);

  // The delay starts when the picture is on screen, and the next is not shown before it is decoded.
  const next = beside(cursor, 1);
  const isOnScreen = ready.has(position);
  const isNextReady = next !== null && ready.has(pageAt(next));
  const [dueFor, setDueFor] = useState<Place | null>(null);
  // A film takes as long as it lasts. One that cannot be played stays as long as a picture.
  const [failedAt, setFailedAt] = useState<number | null>(null);
  const isTimed = !isFilmName(pages[position]?.name) || failedAt === position;
  useEffect(() => {
    if (!isPlaying || !isOnScreen || !isTimed) return;
    const timer = setTimeout(() => setDueFor(place), delay * 1000);
    return () => {
      clearTimeout(timer);
      setDueFor(null);
    };
  }, [isPlaying, isOnScreen, isTimed, delay, place]);
  useEffect(() => {
    // eslint-disable-next-line react-hooks/set-state-in-effect -- the timer and the decoder both lead here
    if (dueFor === place && isNextReady) moveOn(1, true);
  }, [dueFor, place, isNextReady]);

  const neighbours = [next, beside(next, 1), beside(cursor, -1)].filter((each) => each !== null);
  return {
    page: position,
    neighbours: neighbours.map(pageAt),
    ahead: () => placesAhead(cursor, (from) => beside(from, travel)).map(pageAt),
    wasTimed: place.wasTimed,
    turn: (step) => move(step, false),
    films: {
      isPlaying: isPlaying && playsFilms,
      round: cursor,
      onDone: (outcome) => (outcome === 'ended' ? setDueFor(place) : setFailedAt(position)),
    },
  };
}
