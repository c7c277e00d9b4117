import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  longerDelay,
  Playlist,
  shorterDelay,
} from '../../src/renderer/screens/slideshow/playback.ts';

const shuffled = fc
  .tuple(
    fc.integer({ min: 2, max: 12 }),
    fc.nat(),
    fc.array(fc.nat(999), { minLength: 50, maxLength: 50 }),
  )
  .map(([count, start, numbers]) => ({
    count,
    start: start % count,
    playlist: new Playlist(count, start % count, () => (numbers.pop() ?? 500) / 1000),
  }));
const first = (playlist, length) => Array.from({ length }, (_, cursor) => playlist.at(cursor));

test('an ordered show loops both ways', () => {
  const playlist = new Playlist(3, 1, null);
  expect([-2, -1, 0, 1, 2].map((cursor) => playlist.at(cursor))).toEqual([2, 0, 1, 2, 0]);
});

test('a random show starts where it was, and shows every picture once before any twice', async () => {
  await fc.assert(
    fc.property(shuffled, ({ count, start, playlist }) => {
      const order = first(playlist, 3 * count);
      expect(order[0]).toBe(start);
      for (const round of [0, 1, 2]) {
        expect(new Set(order.slice(round * count, (round + 1) * count)).size).toBe(count);
      }
      expect(order.filter((page, at) => page === order[at - 1])).toEqual([]);
      expect(first(playlist, 3 * count)).toEqual(order);
    }),
  );
});

test('the one good page is always found, and none if all are bad', async () => {
  await fc.assert(
    fc.property(shuffled, fc.nat(30), fc.constantFrom(1, -1), ({ playlist }, from, step) => {
      expect(playlist.at(playlist.step(from, step, (page) => page === 1))).toBe(1);
      expect(playlist.step(from, step, () => false)).toBeNull();
    }),
  );
});

test('the delay moves in steps, and stops at its limits', () => {
  expect([0.5, 5, 7, 1800, 3600].map(longerDelay)).toEqual([1, 6, 8, 3600, 3600]);
  expect([0.5, 1, 7, 3600].map(shorterDelay)).toEqual([0.5, 0.5, 6, 1800]);
});
