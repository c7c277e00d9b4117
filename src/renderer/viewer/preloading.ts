/** Keeps the next pages ready: the nearest decoded and attached, and more as compressed files. */
import { LRUCache } from 'lru-cache';
import { createContext, useEffect, useEffectEvent, useState } from 'react';
import type { Spread } from '../../shared/model/spreads.ts';
import { fetchBlob } from '../platform/engine.ts';
import { useServices } from '../state/services.ts';
import { RETRY_DELAYS_MS } from '../ui/Picture.tsx';
import { spreadKey } from './layout.ts';
import { useWantedPages } from './use-wanted-pages.ts';

const MAX_HELD_BYTES = 24 * 2 ** 20;

export async function fetchWithRetries(url: string, signal: AbortSignal): Promise<Blob> {
  for (const delay of RETRY_DELAYS_MS) {
    const file = await fetchBlob(url, signal).catch(() => null);
    if (file) return file;
    await new Promise((resume) => setTimeout(resume, delay));
  }
  return fetchBlob(url, signal);
}

/** Pages at their size on screen, still compressed: those lately shown, and those read ahead. */
export class PageFiles {
  readonly #held: LRUCache<string, Blob>;
  #ahead: string[][] = [];
  /** What is read ahead must not push out the nearer pages that came before it. */
  #roomAhead = 0;
  #isReading = false;

  constructor(maxBytes = MAX_HELD_BYTES) {
    this.#held = new LRUCache({ maxSize: maxBytes, sizeCalculation: ({ size }) => size || 1 });
  }

  async get(url: string, signal: AbortSignal): Promise<Blob> {
    return this.#hold(url, this.#held.get(url) ?? (await fetchWithRetries(url, signal)));
  }

  /**
   * Replaces the last list. It reads in order and a spread at a time, so that a jump waits for one
   * spread at most.
   */
  async readAhead(spreads: readonly string[][]): Promise<void> {
    this.#ahead = [...spreads];
    this.#roomAhead = this.#held.maxSize / 2;
    if (this.#isReading) return;
    this.#isReading = true;
    for (let urls; this.#roomAhead > 0 && (urls = this.#ahead.shift());)
      await Promise.all(urls.map((url) => this.#readOneAhead(url)));
    this.#isReading = false;
  }

  async #readOneAhead(url: string): Promise<void> {
    // A failure is met again, and shown, when the page is turned to.
    const file = this.#held.get(url) ?? (await fetchBlob(url).catch(() => null));
    if (file) this.#roomAhead -= this.#hold(url, file).size;
  }

  #hold(url: string, file: Blob): Blob {
    this.#held.set(url, file);
    return file;
  }
}

/** Null where nothing is read ahead. */
export const PageFilesContext = createContext<PageFiles | null>(null);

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
export function useReadAhead(layout: object | null, urlsAhead: () => string[][]): PageFiles {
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

/** A spread that is ready gets this long to reach the screen before work on the next begins. */
const DRAW_FIRST_MS = 50;
/** How many pages ahead are asked for while the current one is still on its way. */
const EARLY_PAGES = 2;

/**
 * Tells the engine what is on screen and what may come next, and returns the spreads to attach.
 * A neighbour joins once the engine knows its place in the queue; all but the nearest also wait for
 * the current spread, as a browser has only six connections. What is attached stays while wanted.
 */
export function usePreloading(
  current: Spread,
  neighbours: readonly Spread[],
  isReady: boolean,
): Spread[] {
  const [attachedKeys, setAttachedKeys] = useState('');
  // At first the window and the decoders are still starting, and the page needs every core.
  const [hasShown, setShown] = useState(false);
  if (isReady && !hasShown) setShown(true);
  const next = hasShown ? neighbours.flat() : [];
  const isReported = useWantedPages({ shown: current, next }, isReady ? DRAW_FIRST_MS : 0);

  const early = Math.floor(EARLY_PAGES / current.length);
  const kept = attachedKeys.split(' ');
  const joins = (spread: Spread, place: number): boolean =>
    kept.includes(spreadKey(spread)) || (isReported && hasShown && (isReady || place < early));
  const attached = new Map(
    [current, ...neighbours.filter(joins)].map((spread) => [spreadKey(spread), spread]),
  );
  const keys = [...attached.keys()].join(' ');
  if (keys !== attachedKeys) setAttachedKeys(keys);

  // In page order, so that React never moves an element, which would cost its pixels and its fade.
  return [...attached.values()].sort((a, b) => a[0] - b[0] || a.length - b.length);
}
