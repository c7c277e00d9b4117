import { useEffect, useEffectEvent, useState } from 'react';
import type { Spread } from '../../shared/spreads.ts';
import { useServices } from '../app/services.ts';
import { useItemStore } from '../item/item-store.ts';
import { spreadKey } from './sheets.ts';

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
  const { engine } = useServices();
  const { summary, learn } = useItemStore().getState();
  const [reported, setReported] = useState('');
  const [attachedKeys, setAttachedKeys] = useState('');
  // At first the window and the decoders are still starting, and the page needs every core.
  const [hasShown, setShown] = useState(false);
  if (isReady && !hasShown) setShown(true);
  const request = JSON.stringify({ shown: current, next: hasShown ? neighbours.flat() : [] });

  const reportDelay = useEffectEvent(() => (isReady ? DRAW_FIRST_MS : 0));
  useEffect(() => {
    const wanted = JSON.parse(request) as { shown: number[]; next: number[] };
    const report = async (): Promise<void> => {
      learn(await engine.call('pages.want', { item: summary.id, ...wanted }));
      setReported(request);
    };
    const timer = setTimeout(() => void report().catch(console.warn), reportDelay());
    return () => clearTimeout(timer);
  }, [engine, summary, learn, request]);

  const early = Math.floor(EARLY_PAGES / current.length);
  const kept = attachedKeys.split(' ');
  const joins = (spread: Spread, place: number): boolean =>
    kept.includes(spreadKey(spread)) ||
    (reported === request && hasShown && (isReady || place < early));
  const attached = new Map(
    [current, ...neighbours.filter(joins)].map((spread) => [spreadKey(spread), spread]),
  );
  const keys = [...attached.keys()].join(' ');
  if (keys !== attachedKeys) setAttachedKeys(keys);

  // In page order, so that React never moves an element, which would cost its pixels and its fade.
  return [...attached.values()].sort((a, b) => a[0] - b[0] || a.length - b.length);
}
