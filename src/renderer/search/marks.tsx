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
  const count = useItem((state) => state.pages.length);
  const { hits = [] } = useSearch();
  const spaced = new Map(hits.map((index) => [Math.round((index / count) * MAX_TICKS), index]));
  return [...spaced.values()].map((index) => (
    <span key={index} className="hit-tick" style={along(index, count)} />
  ));
}
