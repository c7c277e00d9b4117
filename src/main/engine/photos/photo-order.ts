/** Puts what a search has found in the terms of one list: its indexes, and its runs of days. */
import type { PhotoGroup, PhotoOrder } from '../../../shared/contract/photos.ts';
import { type FoundPhotos, PhotoSearch } from './photo-search.ts';
import { Timeline } from './timeline.ts';

function commonest(towns: readonly (string | null | undefined)[]): string | null {
  const counts = new Map<string, number>();
  for (const town of towns) if (town) counts.set(town, (counts.get(town) ?? 0) + 1);
  return [...counts].sort(([, a], [, b]) => b - a)[0]?.[0] ?? null;
}

/** `found` is newest first if it is `byDate`. The undated stay last either way. */
export function orderIn(
  timeline: Timeline,
  { ids, days, towns }: FoundPhotos,
  byDate: boolean,
  isFlipped: boolean,
): PhotoOrder {
  const runs: { day: string; indexes: number[]; towns: FoundPhotos['towns'] }[] = [];
  for (const [at, id] of ids.entries()) {
    const [index, day] = [timeline.indexOfId(id), (byDate && days[at]) || ''];
    if (index === undefined) continue;
    if (runs.at(-1)?.day !== day) runs.push({ day, indexes: [], towns: [] });
    runs.at(-1)?.indexes.push(index);
    runs.at(-1)?.towns.push(towns[at] ?? null);
  }
  const undated = byDate && runs.at(-1)?.day === '' ? runs.splice(-1) : [];
  if (isFlipped) for (const { indexes } of runs.reverse()) indexes.reverse();
  runs.push(...undated);
  return {
    indexes: runs.flatMap(({ indexes }) => indexes),
    days: byDate
      ? runs.map(({ day, indexes, towns }) => [day, indexes.length, day ? commonest(towns) : null])
      : null,
  };
}

/** Leaves out the groups that have no photo in the list, but for the user's own albums if `keepsEmpty`. */
export function groupsIn(
  timeline: Timeline,
  groups: ReturnType<PhotoSearch['groups']>,
  keepsEmpty: boolean,
): PhotoGroup[] {
  return groups.flatMap(({ view, title, ids }) => {
    const indexes = ids.flatMap((id) => timeline.indexOfId(id) ?? []);
    const isKept = indexes.length > 0 || (keepsEmpty && view.kind === 'own');
    return isKept ? { view, title, count: indexes.length, cover: indexes[0] } : [];
  });
}
