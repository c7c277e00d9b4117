/** When pictures were taken, on one time line, whatever zone each camera was set to. */
import type { PageFacts } from '../../shared/model/item.ts';

const MINUTE_MS = 60_000;

/**
 * In milliseconds, or NaN for a picture with no date. One with no zone is taken to be in that of
 * the picture whose clock reads nearest to its own.
 */
export function instantsOf(facts: readonly Pick<PageFacts, 'taken' | 'utcOffset'>[]): number[] {
  const times = facts.map(({ taken, utcOffset }) => ({
    clock: taken ? Date.parse(`${taken}Z`) : NaN,
    utcOffset,
  }));
  const dated = times.filter(({ clock }) => !Number.isNaN(clock));
  const byClock = (a: { clock: number }, b: { clock: number }): number => a.clock - b.clock;
  const zoned = dated.filter(({ utcOffset }) => utcOffset !== undefined).sort(byClock);
  const unzoned = zoned.length > 0 ? dated.filter(({ utcOffset }) => utcOffset === undefined) : [];

  let next = 0;
  for (const time of unzoned.sort(byClock)) {
    while ((zoned[next]?.clock ?? Infinity) < time.clock) next++;
    const [before, after] = [zoned[next - 1], zoned[next]];
    const isAfterNearer =
      !before || (after && after.clock - time.clock < time.clock - before.clock);
    time.utcOffset = (isAfterNearer ? after : before)?.utcOffset;
  }
  return times.map(({ clock, utcOffset = 0 }) => clock - utcOffset * MINUTE_MS);
}
