/** Puts pictures on the clock of the place where each was taken, and on one time line. */
import { lowerBound } from './binary-search.ts';
import type { RecordedTime } from './item.ts';

const MINUTE_MS = 60_000;

/** In milliseconds, as if the clock were in UTC. NaN for no date. */
function clockOf({ taken }: RecordedTime): number {
  return taken ? Date.parse(`${taken}Z`) : NaN;
}

/** In milliseconds, or NaN for a picture with no date. */
export function instantOf(time: RecordedTime): number {
  return clockOf(time) - (time.utcOffset ?? 0) * MINUTE_MS;
}

function shownAt<Time extends RecordedTime>(time: Time, utcOffset: number): Time {
  const taken = new Date(instantOf(time) + utcOffset * MINUTE_MS).toISOString().slice(0, 19);
  return { ...time, taken, utcOffset, isUtc: false };
}

/** Gives the minutes by which a zone is ahead of UTC at an instant. Making a format is slow. */
function offsetFinder(): (timeZone: string, instant: number) => number {
  const formats = new Map<string, Intl.DateTimeFormat>();
  return (timeZone, instant) => {
    const format =
      formats.get(timeZone) ??
      new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
    formats.set(timeZone, format);
    const [, sign, hours = 0, minutes = 0] = /GMT(.)(\d+):(\d+)/.exec(format.format(instant)) ?? [];
    return (sign === '+' ? 1 : -1) * (Number(hours) * 60 + Number(minutes)) || 0;
  };
}

/** Gives the lender that is nearest in time, by one measure of it. */
function nearestLender(
  lenders: readonly RecordedTime[],
  measure: (time: RecordedTime) => number,
): (time: RecordedTime) => RecordedTime | undefined {
  const sorted = lenders
    .map((lender) => ({ at: measure(lender), lender }))
    .sort((a, b) => a.at - b.at);
  return (time) => {
    const at = measure(time);
    const next = lowerBound(sorted, (lender) => lender.at >= at);
    const [before, after] = [sorted[next - 1], sorted[next]];
    return (!before || (after && after.at - at < at - before.at) ? after : before)?.lender;
  };
}

/**
 * A time with no zone of its own takes that of its position, else that of the nearest picture in time
 * that has one. A time in UTC lends no zone, and is moved to the one that it takes; a camera's clock
 * stays as it is. One that is still `isUtc` afterwards found none.
 */
export function localTimes<Time extends RecordedTime>(times: readonly Time[]): Time[] {
  const offsetIn = offsetFinder();
  const inZone = (time: Time, timeZone: string): Time => {
    const offset = offsetIn(timeZone, clockOf(time));
    if (time.isUtc) return shownAt(time, offset);
    // A clock's reading is not the instant, and summer time may begin between the two.
    return { ...time, utcOffset: offsetIn(timeZone, clockOf(time) - offset * MINUTE_MS) };
  };
  const placed = times.map((time) =>
    time.timeZone && time.taken ? inZone(time, time.timeZone) : time,
  );

  const lenders = placed.filter(
    ({ taken, utcOffset, isUtc }) => taken && utcOffset !== undefined && !isUtc,
  );
  const [byInstant, byClock] = [nearestLender(lenders, instantOf), nearestLender(lenders, clockOf)];
  return placed.map((time) => {
    if (!time.taken || (time.utcOffset !== undefined && !time.isUtc)) return time;
    const { utcOffset, timeZone } = (time.isUtc ? byInstant : byClock)(time) ?? {};
    // The lender's own offset may be that of summer time.
    if (timeZone) return inZone(time, timeZone);
    if (utcOffset === undefined) return time;
    return time.isUtc ? shownAt(time, utcOffset) : { ...time, utcOffset };
  });
}
