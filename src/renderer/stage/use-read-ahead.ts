import { useEffect, useEffectEvent, useState } from 'react';
import { useServices } from '../app/services.ts';
import { PageFiles } from './page-files.ts';

/** As far as a reader leafs in one go. */
const SPREADS_AHEAD = 14;
/** The spread on screen is drawn first, and a resize ends first. */
const REST_MS = 120;

/** The places that lie ahead of one, nearest first. `next` gives null at the end. */
export function placesAhead<Place>(from: Place, next: (place: Place) => Place | null): Place[] {
  const places: Place[] = [];
  for (let place = next(from); place !== null; place = next(place))
    if (places.push(place) === SPREADS_AHEAD) break;
  return places;
}

/**
 * Fetches the pages of `urlsAhead` while the stage is at rest, so that quick keys wait for no decoder.
 * `layout` changes when they may have, and is null while the stage has work of its own.
 */
export function useReadAhead(layout: object | null, urlsAhead: () => string[]): PageFiles {
  const { host } = useServices();
  const [files] = useState(() => new PageFiles());
  const start = useEffectEvent(() => void files.readAhead(urlsAhead()));

  useEffect(() => {
    // A server is shared by many, and a visitor may be paying for the bytes.
    if (!layout || host.visitor) return;
    const timer = setTimeout(start, REST_MS);
    return () => {
      clearTimeout(timer);
      void files.readAhead([]);
    };
  }, [files, host, layout]);

  return files;
}
