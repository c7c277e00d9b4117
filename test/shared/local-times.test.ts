import { expect, test } from 'vitest';
import { instantOf, localTimes } from '../../src/shared/model/local-times.ts';

const LOS_ANGELES = 'America/Los_Angeles';
const utc = (time, timeZone?) => ({
  taken: `2019-${time}:00`,
  utcOffset: 0,
  isUtc: true,
  timeZone,
});
const clock = (time, more?) => ({ taken: `2019-${time}:00`, ...more });

test.for([
  ['UTC takes the zone of its position', [utc('07-02T01:30', LOS_ANGELES)], ['07-01T18:30 -420']],
  ['in winter too', [utc('01-02T01:30', LOS_ANGELES)], ['01-01T17:30 -480']],
  ['and on the half hour', [utc('07-01T20:00', 'Asia/Kolkata')], ['07-02T01:30 330']],
  [
    'its position outranks its neighbours',
    [utc('07-01T10:00', 'Europe/London'), clock('07-01T12:00', { utcOffset: 120 })],
    ['07-01T11:00 60', '07-01T12:00 120'],
  ],
  [
    'with no position it takes the zone of the nearest in time',
    [
      clock('06-30T09:00', { utcOffset: 120 }),
      utc('07-02T01:30'),
      clock('07-01T19:00', { utcOffset: -420 }),
    ],
    ['06-30T09:00 120', '07-01T18:30 -420', '07-01T19:00 -420'],
  ],
  [
    "which may come from that one's position",
    [utc('07-01T17:00'), clock('07-01T13:00', { timeZone: LOS_ANGELES })],
    ['07-01T10:00 -420', '07-01T13:00 -420'],
  ],
  [
    'a clock never borrows UTC',
    [utc('07-01T17:00'), clock('07-01T16:50'), clock('07-01T09:00', { utcOffset: -420 })],
    ['07-01T10:00 -420', '07-01T16:50 -420', '07-01T09:00 -420'],
  ],
  [
    'but it borrows the zone of a film that has a position',
    [utc('07-01T17:00', LOS_ANGELES), clock('07-01T13:00')],
    ['07-01T10:00 -420', '07-01T13:00 -420'],
  ],
  [
    'a clock just after summer time has begun',
    [clock('03-10T03:30', { timeZone: LOS_ANGELES })],
    ['03-10T03:30 -420'],
  ],
  [
    'with nothing to go by it stays UTC',
    [utc('07-01T17:00'), clock('07-01T13:00')],
    ['07-01T17:00 UTC', '07-01T13:00 undefined'],
  ],
])('%s', ([, recorded, expected]) => {
  const times = localTimes(recorded);
  expect(
    times.map(
      ({ taken, utcOffset, isUtc }) => `${taken.slice(5, 16)} ${isUtc ? 'UTC' : utcOffset}`,
    ),
  ).toEqual(expected);
  const known = [...recorded.keys()].filter((at) => recorded[at].utcOffset !== undefined);
  expect(known.map((at) => instantOf(times[at]))).toEqual(
    known.map((at) => instantOf(recorded[at])),
  );
});

test("a zone that is borrowed from a summer's picture has its winter time", () => {
  const [, film] = localTimes([
    { taken: '2019-06-30T12:00:00', timeZone: 'Europe/Zurich' },
    { taken: '2020-01-26T00:53:00', utcOffset: 0, isUtc: true },
  ]);
  expect(film).toMatchObject({ taken: '2020-01-26T01:53:00', utcOffset: 60 });
});
