/**
 * The reader and the slideshow each have their own stage. When one replaces the other, it shows a
 * copy of the pixels that were on screen, and not a thumbnail, until it has decoded its own.
 */
import { createContext, type ReactNode, type RefObject, use, useLayoutEffect, useRef } from 'react';
import { useItemStore } from '../state/item.ts';

/** A zoomed page can be far larger than any screen. */
const MAX_SIDE = 4096;
/** The new stage has taken its snapshots long before this. */
const KEEP_MS = 1000;

/** By the page's index. */
export type Snapshots = Map<number, HTMLCanvasElement>;
export const SnapshotsContext = createContext<Snapshots | null>(null);

function copyOf(picture: HTMLImageElement | HTMLCanvasElement): HTMLCanvasElement | null {
  const [width, height] =
    picture instanceof HTMLImageElement
      ? [picture.naturalWidth, picture.naturalHeight]
      : [picture.width, picture.height];
  if (width === 0 || height === 0) return null;
  const scale = Math.min(1, MAX_SIDE / Math.max(width, height));
  const copy = document.createElement('canvas');
  Object.assign(copy, { width: Math.ceil(width * scale), height: Math.ceil(height * scale) });
  copy.getContext('2d')?.drawImage(picture, 0, 0, copy.width, copy.height);
  return copy;
}

/** Leaves a snapshot of the picture in `frame` if a change of screen takes it away. */
export function useLeavesSnapshot(
  frame: RefObject<HTMLElement | null>,
  index: number,
  isOnScreen: boolean,
): void {
  const store = useItemStore();
  const snapshots = use(SnapshotsContext);
  useLayoutEffect(() => {
    const [element, { screen }] = [frame.current, store.getState()];
    if (!isOnScreen || !snapshots) return;
    return () => {
      if ([screen, 'grid'].includes(store.getState().screen)) return;
      const picture = element?.querySelector<HTMLImageElement | HTMLCanvasElement>(
        ':scope > [data-decoded=true], [data-snapshot] canvas',
      );
      const copy = picture && copyOf(picture);
      if (!copy) return;
      snapshots.set(index, copy);
      setTimeout(() => snapshots.get(index) === copy && snapshots.delete(index), KEEP_MS);
    };
  }, [frame, index, isOnScreen, snapshots, store]);
}

/** Draws nothing if the page has no snapshot. */
export function Snapshot({ index }: { index: number }): ReactNode {
  const snapshots = use(SnapshotsContext);
  const holder = useRef<HTMLSpanElement>(null);
  useLayoutEffect(() => {
    const snapshot = snapshots?.get(index);
    if (snapshot) holder.current?.replaceChildren(snapshot);
  }, [snapshots, index]);
  return <span ref={holder} data-snapshot />;
}
