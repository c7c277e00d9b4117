import { useEffect, useMemo } from 'react';
import type { Crop } from '../../shared/model.ts';
import { useServices } from '../app/services.ts';
import { useItem, useItemStore } from '../item/item-store.ts';
import type { SheetParts } from './sheets.ts';

/** What sheets are made from. A slideshow shows pictures whole. */
export function useSheetParts(): SheetParts {
  const pages = useItem((state) => state.pages);
  const rotations = useItem((state) => state.rotations);
  const crops = useItem(({ view, screen, crops }) =>
    view.cropsMargins && screen === 'reader' ? crops : null,
  );
  return useMemo(() => ({ pages, rotations, crops }), [pages, rotations, crops]);
}

/** Has the engine find the margins of the pages that are about to be shown, if they are cropped. */
export function useMargins(indexes: readonly number[], { crops }: SheetParts): void {
  const { engine } = useServices();
  const store = useItemStore();
  const missing = JSON.stringify(crops ? indexes.filter((index) => !crops.has(index)) : []);

  useEffect(() => {
    let isCurrent = true;
    for (const index of JSON.parse(missing) as number[]) {
      const learn = (crop: Crop | null): void =>
        store.setState((state) => ({ crops: new Map(state.crops).set(index, crop) }));
      // A page that fails is shown whole, unless it was only dropped for having been passed.
      engine
        .call('pages.margins', { item: store.getState().summary.id, index })
        .then(learn, () => isCurrent && learn(null));
    }
    return () => void (isCurrent = false);
  }, [engine, store, missing]);
}
