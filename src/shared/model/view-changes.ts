/** A window stores what has changed in a view, and never its whole copy, which may be out of date. */
import { VIEW_NAMES, type ViewChanges } from '../contract/user-data.ts';
import type { ItemView } from './item.ts';

/** Empty if the two are the same. */
export function changesBetween(before: ItemView, after: ItemView): ViewChanges {
  const names = VIEW_NAMES.filter((name) => before[name] !== after[name]);
  const cleared = names.filter((name) => after[name] === undefined);
  const [was, is] = [new Map(before.rotations), new Map(after.rotations)];
  const turned = [...new Set([...was.keys(), ...is.keys()])].filter(
    (page) => was.get(page) !== is.get(page),
  );
  const shifts = new Set(after.shifts);
  const shifted = [...shifts.symmetricDifference(new Set(before.shifts))];
  return {
    ...Object.fromEntries(names.map((name) => [name, after[name]])),
    ...(cleared.length > 0 && { cleared }),
    ...(turned.length > 0 && { rotations: turned.map((page) => [page, is.get(page) ?? 0]) }),
    ...(shifted.length > 0 && { shifts: shifted.map((page) => [page, shifts.has(page)]) }),
  };
}

export function withChanges(
  view: ItemView,
  { rotations = [], shifts = [], cleared = [], ...choices }: ViewChanges,
): ItemView {
  const shifted = new Map([...(view.shifts ?? []).map((page) => [page, true] as const), ...shifts]);
  return {
    ...{ ...view, ...choices, ...Object.fromEntries(cleared.map((name) => [name, undefined])) },
    rotations: [...new Map([...(view.rotations ?? []), ...rotations])].filter(
      ([, turn]) => turn !== 0,
    ),
    shifts: [...shifted.keys()].filter((page) => shifted.get(page)),
  };
}
