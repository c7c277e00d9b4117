import { type ReactNode, useEffect, useRef, useState } from 'react';
import { createStore, type StoreApi, useStore } from 'zustand';
import { strings } from '../../../shared/strings/index.ts';
import { useCommands } from '../../state/commands.ts';
import {
  chosenPages,
  currentPage,
  type ItemStore,
  useItem,
  useItemStore,
} from '../../state/item.ts';
import { type Services, useServices } from '../../state/services.ts';
import { createStoreContext } from '../../state/store-context.ts';
import { useSettled } from '../../state/timing.ts';

/** In an album that is not in the index, each picture must be read to tell whether it has a star. */
const REST_MS = { photos: 0, album: 300 };
/** As many as one call may ask about. */
const MAX_ASKED = 2000;

interface StarsState {
  /** Of the pictures that have been in view. */
  starred: ReadonlySet<number>;
  /** Counts the changes that may have been made elsewhere. */
  version: number;
  /** Stars them all, unless all have a star. */
  toggle: (indexes: number[]) => Promise<void>;
  learn: (asked: readonly number[], starred: readonly number[]) => void;
}

const [StarsContext, useStars, useStarsStore] = createStoreContext<StarsState>('stars');
export { useStars };

function createStars({ app, engine }: Services, shown: ItemStore): StoreApi<StarsState> {
  const item = shown.getState().summary.id;
  const { save, offerUndo, allowUndo, showToast, reportError } = app.getState();
  // Two quick presses must star and unstar.
  let inTurn = Promise.resolve();

  return createStore<StarsState>((set, get) => {
    async function toggle(indexes: number[]): Promise<void> {
      const asked = indexes.slice(0, MAX_ASKED);
      const before = await engine.call('stars.among', { item, indexes: asked });
      const isOn = before.length < asked.length;
      const text = strings.stars[isOn ? 'added' : 'removed'](indexes.length);
      await save('stars.set', { item, indexes, isOn }, (act) => {
        get().learn(indexes, isOn ? indexes : []);
        const undo = (): Promise<boolean> => save('shelf.undo', { act });
        if (!isOn || indexes.length > 1) return offerUndo(text, undo);
        // People star one photo after another, and a bar would cover each of them.
        allowUndo(text, undo);
        if (shown.getState().screen !== 'grid') showToast(text);
      });
    }
    return {
      starred: new Set(),
      version: 0,
      toggle: (indexes) => (inTurn = inTurn.then(() => toggle(indexes)).catch(reportError)),
      learn: (asked, starred) =>
        set({ starred: get().starred.difference(new Set(asked)).union(new Set(starred)) }),
    };
  });
}

/** Whether the item's pictures can have stars. */
export function useHasStars(): boolean {
  const { host } = useServices();
  return useItem(({ summary }) => summary.kind === 'album') && !host.visitor;
}

/** Finds out which of these pictures have a star. One question at a time, so that rows which fly past are skipped. */
export function useStarsInView(indexes: readonly number[]): void {
  const { engine } = useServices();
  const store = useStarsStore();
  const { id: item, photos } = useItem((state) => state.summary);
  const version = useStars((state) => state.version);
  const question = `${version} ${useHasStars() ? indexes.join(' ') : ''}`.trim();
  const wanted = useSettled(question, photos ? REST_MS.photos : REST_MS.album, '');
  const [answered, setAnswered] = useState('');
  const isAsking = useRef(false);

  useEffect(() => {
    const asked = wanted.split(' ').slice(1, MAX_ASKED).map(Number);
    if (isAsking.current || wanted === answered || asked.length === 0) return;
    isAsking.current = true;
    void engine
      .call('stars.among', { item, indexes: asked })
      .then((starred) => store.getState().learn(asked, starred), console.warn)
      .finally(() => {
        isAsking.current = false;
        setAnswered(wanted);
      });
  }, [engine, store, item, wanted, answered]);
}

export function StarsProvider({ children }: { children: ReactNode }): ReactNode {
  const services = useServices();
  const shown = useItemStore();
  const [store] = useState(() => createStars(services, shown));

  useEffect(() => {
    const askAgain = (): void => store.setState(({ version }) => ({ version: version + 1 }));
    const stops = (['photos.marked', 'photos.changed'] as const).map((name) =>
      services.engine.on(name, askAgain),
    );
    return () => stops.forEach((stop) => stop());
  }, [services, store]);

  return (
    <StarsContext value={store}>
      {children}
      <StarCommand store={store} />
    </StarsContext>
  );
}

/** Apart from the provider, so that a turn of the page renders nothing else again. */
function StarCommand({ store }: { store: StoreApi<StarsState> }): null {
  const shown = useItemStore();
  const current = useItem(currentPage);
  const isInGrid = useItem(({ screen }) => screen === 'grid');
  const isStarred = useStore(store, ({ starred }) => starred.has(current ?? -1));
  const star = (): void => void store.getState().toggle(chosenPages(shown.getState()));
  useStarsInView(isInGrid || current === null ? [] : [current]);
  useCommands(useHasStars() && current !== null ? { star } : {}, { star: isStarred });
  return null;
}
