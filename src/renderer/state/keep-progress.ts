import { type ItemState, type ItemStore, readingPlace } from './item.ts';
import type { Save } from './saving.ts';

/** Scrolling and zooming change something at every frame. */
const GRADUAL_SAVE_MS = 250;

export interface ProgressKeeper {
  saveNow: () => void;
  saveSoon: () => void;
}

/** Stores an item's position and view. A view that cannot be stored is taken off the screen. */
export function keepProgress(
  { getState, setState }: ItemStore,
  save: Save,
  view: ItemState['view'],
): ProgressKeeper {
  let storedView = view;
  let timer: ReturnType<typeof setTimeout> | undefined;

  const saveNow = (): void => {
    clearTimeout(timer);
    timer = undefined;
    const { summary, view, shareInView } = getState();
    const { position: index, depth: share } = readingPlace(getState());
    // The shelf counts a page with no depth as seen whole, which the head of a strip is not.
    const depth = share > 0 || shareInView < Infinity ? share : undefined;
    void save('progress.save', { item: summary.id, index, depth, view }).then((isSaved) => {
      if (isSaved) storedView = view;
      else if (getState().view === view && view !== storedView) {
        setState({ view: storedView, rotations: new Map(storedView.rotations) });
        getState().arrange({});
      }
    });
  };
  return { saveNow, saveSoon: () => void (timer ??= setTimeout(saveNow, GRADUAL_SAVE_MS)) };
}
