import { changesBetween, withChanges } from '../../shared/model/view-changes.ts';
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
  let [storedView, sentView, sentPlace] = [view, view, ''];
  let timer: ReturnType<typeof setTimeout> | undefined;

  const savePlace = async (item: string): Promise<void> => {
    const { position: index, depth: share } = readingPlace(getState());
    // The shelf counts a page with no depth as seen whole, which the head of a strip is not.
    const depth = share > 0 || getState().shareInView < Infinity ? share : undefined;
    if (sentPlace === `${index} ${depth}`) return;
    sentPlace = `${index} ${depth}`;
    if (!(await save('progress.save', { item, index, depth }))) sentPlace = '';
  };

  const saveView = async (item: string, view: ItemState['view']): Promise<void> => {
    const changes = view === sentView ? {} : changesBetween(sentView, view);
    sentView = view;
    if (Object.keys(changes).length === 0) return;
    if (await save('view.change', { item, changes })) {
      storedView = withChanges(storedView, changes);
      return;
    }
    // If the view has changed again, this change is sent once more with the next.
    const isLatest = sentView === view && getState().view === view;
    sentView = storedView;
    if (!isLatest) return;
    setState({ view: storedView, rotations: new Map(storedView.rotations) });
    getState().arrange({});
  };

  const saveNow = (): void => {
    clearTimeout(timer);
    timer = undefined;
    const { summary, view } = getState();
    void savePlace(summary.id);
    void saveView(summary.id, view);
  };
  return { saveNow, saveSoon: () => void (timer ??= setTimeout(saveNow, GRADUAL_SAVE_MS)) };
}
