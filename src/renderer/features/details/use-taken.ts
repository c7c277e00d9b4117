import { useEffect, useMemo } from 'react';
import type { RecordedTime } from '../../../shared/model/item.ts';
import { localTimes } from '../../../shared/model/local-times.ts';
import { useItem, useItemStore } from '../../state/item.ts';

/** When a page was taken, as the grid's headings and the filter have it. */
export function useTaken(
  index: number,
  recorded: RecordedTime | null | undefined,
): RecordedTime | undefined {
  const store = useItemStore();
  const amongOthers = useItem(({ findings }) => findings.facts[index]);
  const alone = useMemo(() => (recorded ? localTimes([recorded])[0] : undefined), [recorded]);
  const needsNeighbours = alone?.isUtc;
  useEffect(() => {
    if (needsNeighbours) store.setState({ wantsFindings: true });
  }, [store, needsNeighbours]);
  return amongOthers ?? alone;
}
