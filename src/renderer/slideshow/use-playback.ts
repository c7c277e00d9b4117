import { useEffect, useEffectEvent, useState } from 'react';
import { useApp } from '../app/services.ts';
import { useItem } from '../item/item-store.ts';
import type { Sequence } from '../item/sequence.ts';
import { placesAhead } from '../stage/use-read-ahead.ts';
import { Playlist } from './playlist.ts';

export interface Playback {
  page: number;
  /** The next page, the one after it, and the one before. */
  neighbours: number[];
  /** The pages in the direction of travel. */
  ahead: () => number[];
  /** Whether the timer brought this page, rather than the user. */
  wasTimed: boolean;
  turn: (step: 1 | -1) => void;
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
  const { delay, random } = useApp((state) => state.settings);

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
  const isGood = (each: number): boolean => !pages[sequence.pageAt(each)]?.problem;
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
  useEffect(() => {
    if (!isPlaying || !isOnScreen) return;
    const timer = setTimeout(() => setDueFor(place), delay * 1000);
    return () => {
      clearTimeout(timer);
      setDueFor(null);
    };
  }, [isPlaying, isOnScreen, delay, place]);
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
  };
}
