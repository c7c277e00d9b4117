/** Puts what a search has found in the terms of one list: its indexes, and its runs of days. */
import type { PhotoGroup, PhotoOrder } from '../../../shared/contract/photos.ts';
import { commonest } from '../../../shared/model/commonest.ts';
import type { PhotoSearch } from './photo-search.ts';
import type { Timeline } from './timeline.ts';

/** The undated stay last either way. */
export function byDateIn(
  timeline: Timeline,
  matching: readonly number[],
  isNewestFirst = true,
): PhotoOrder {
  const { ids, days, towns } = timeline.byTime;
  const isWanted = new Uint8Array(timeline.idLimit);
  for (const id of matching) isWanted[id] = 1;

  const runs: { day: string; indexes: number[]; towns: string[] }[] = [];
  let run: (typeof runs)[number] | undefined;
  ids.forEach((id, at) => {
    if (!isWanted[id]) return;
    const day = days[at] ?? '';
    if (run?.day !== day) runs.push((run = { day, indexes: [], towns: [] }));
    run.indexes.push(timeline.indexOfId(id) ?? 0);
    if (day && towns[at]) run.towns.push(towns[at]);
  });
  if (!isNewestFirst) {
    const undated = runs.at(-1)?.day === '' ? runs.splice(-1) : [];
    for (const { indexes } of runs.reverse()) indexes.reverse();
    runs.push(...undated);
  }
  const indexes: number[] = [];
  for (const each of runs) for (const index of each.indexes) indexes.push(index);
  return {
    indexes,
    days: runs.map((each) => [each.day, each.indexes.length, commonest(each.towns) ?? null]),
  };
}

export function indexesIn(timeline: Timeline, ids: readonly number[]): number[] {
  return ids.map((id) => timeline.indexOfId(id)).filter((index) => index !== undefined);
}

/** Leaves out the groups that have no photo in the list, but for the user's own albums if it `isAll` photos. */
export function groupsIn(
  timeline: Timeline,
  groups: ReturnType<PhotoSearch['groups']>,
  isAll: boolean,
): PhotoGroup[] {
  return groups.flatMap(({ view, title, ids, added = 0 }) => {
    const indexes = indexesIn(timeline, ids);
    if (indexes.length === 0 && !(isAll && view.kind === 'own')) return [];
    const group = { view, title, count: indexes.length, cover: indexes[0] };
    const isPartial = !isAll && added > indexes.length;
    return isPartial ? { ...group, isPartial, count: added } : group;
  });
}
