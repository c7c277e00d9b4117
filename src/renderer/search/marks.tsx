import type { ReactNode } from 'react';
import { sizeOf } from '../../shared/model.ts';
import { useAnswer } from '../controls/use-answer.ts';
import { useItem } from '../item/item-store.ts';
import { along } from '../reader/Scrubber.tsx';
import { Marks } from '../text/Marks.tsx';
import { useSearch } from './SearchProvider.tsx';

/** More than this would only overlap. */
const MAX_TICKS = 250;

/** The words on a page that match the search. */
export function HitMarks({ index }: { index: number }): ReactNode {
  const item = useItem((state) => state.summary.id);
  const page = useItem((state) => state.pages[index]);
  const isCurrent = useItem((state) => state.position === index);
  const { query, hits } = useSearch();
  const [hit] =
    useAnswer('text.hits', hits?.includes(index) ? { item, query, indexes: [index] } : null) ?? [];
  const size = page && sizeOf(page);
  return hit && size && <Marks kind="hit" boxes={hit.boxes} page={size} reveals={isCurrent} />;
}

/** The pages that match, along the scrubber. */
export function HitTicks(): ReactNode {
  const { length: count, slotOf } = useItem((state) => state.sequence);
  const { hits = [] } = useSearch();
  const slots = hits.map(slotOf).filter((slot) => slot !== -1);
  const spaced = new Map(slots.map((slot) => [Math.round((slot / count) * MAX_TICKS), slot]));
  return [...spaced.values()].map((slot) => (
    <span key={slot} className="hit-tick" style={along(slot, count)} />
  ));
}
