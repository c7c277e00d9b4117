import type { ReactNode } from 'react';
import { sizeOf } from '../../../shared/model/item.ts';
import { useItem } from '../../state/item.ts';
import { useSearch } from '../../state/search.tsx';
import { useAnswer } from '../../state/services.ts';
import { Highlights } from '../../viewer/Highlights.tsx';
import { along } from '../../viewer/Scrubber.tsx';

/** More than this would only overlap. */
const MAX_TICKS = 250;

/** The words on a page that match the search. */
export function HitHighlights({ index }: { index: number }): ReactNode {
  const item = useItem((state) => state.summary.id);
  const page = useItem((state) => state.pages[index]);
  // Someone who is reading through a page must not be thrown to its hit.
  const jump = useItem((state) =>
    state.position === index && state.lastMove === 'jump' ? state.arrivals : null,
  );
  const query = useSearch((state) => state.query);
  const isHit = useSearch(({ hits }) => hits?.includes(index));
  const [hit] = useAnswer('text.hits', isHit ? { item, query, indexes: [index] } : null) ?? [];
  const size = page && sizeOf(page);
  return (
    hit &&
    size && (
      <Highlights key={jump} kind="hit" boxes={hit.boxes} page={size} reveals={jump !== null} />
    )
  );
}

/** The pages that match, along the scrubber. */
export function HitTicks(): ReactNode {
  const { length: count, slotOf } = useItem((state) => state.sequence);
  const hits = useSearch((state) => state.hits) ?? [];
  const slots = [...new Set(hits.map(slotOf))].filter((slot) => slot !== -1);
  const spaced = new Map(slots.map((slot) => [Math.round((slot / count) * MAX_TICKS), slot]));
  return [...spaced.values()].map((slot) => (
    <span key={slot} className="hit-tick" style={along(slot, count)} />
  ));
}
