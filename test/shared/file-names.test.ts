import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { numbered, planFiles } from '../../src/shared/files/safe-names.ts';

const planned = (...names) => planFiles(names).map(({ name }) => name);

test.for([
  [
    ['trip/a.jpg', 'trip/day 2/é 写真.jpg'],
    ['a.jpg', 'é 写真.jpg'],
  ],
  [
    ['ch1/1.jpg', 'ch1/2.jpg', 'ch2/1.jpg'],
    ['ch1 - 1.jpg', 'ch1 - 2.jpg', 'ch2 - 1.jpg'],
  ],
  [
    ['../../a.jpg', '/etc/b.jpg', 'C:c.jpg'],
    ['a.jpg', 'b.jpg', 'C_c.jpg'],
  ],
  [
    ['a.jpg', 'A.JPG', 'a.jpg', 'a (2).jpg'],
    ['a.jpg', 'A (2).JPG', 'a (3).jpg', 'a (2) (2).jpg'],
  ],
  [
    ['con.jpg', 'LPT1 .x.png', 'console.jpg'],
    ['_con.jpg', '_LPT1 .x.png', 'console.jpg'],
  ],
  [
    ['a\n\u202e?.jpg', '.a.jpg.', '..'],
    ['a___.jpg', '_a.jpg_', '__'],
  ],
])('%j are saved as %j', ([names, expected]) => {
  expect(planned(...names)).toEqual(expected);
});

test('any names become distinct, plain names that a file system can hold', async () => {
  const piece = fc.oneof(
    fc.constantFrom('/', '\\', '..', '.', ' ', 'a', 'A', 'nul', '.jpg', '\udc80', '写'.repeat(90)),
    fc.string({ unit: 'binary', maxLength: 3 }),
  );
  const name = fc.array(piece, { maxLength: 5 }).map((pieces) => pieces.join(''));
  await fc.assert(
    fc.property(fc.array(name, { maxLength: 12 }), (names) => {
      const files = planned(...names);
      expect(new Set(files.map((file) => file.toLowerCase())).size).toBe(names.length);
      for (const file of files) {
        expect(file).not.toMatch(/^$|[/\\:\p{Cc}\p{Cs}]|^[. ]|[. ]$|^nul(\.|$)/iu);
        expect(Buffer.byteLength(file)).toBeLessThan(240);
      }
    }),
  );
});

test('numbered files keep their order, and a Live Photo stays a pair', () => {
  expect(numbered(['b.heic', 'b.mov', 'Trip/a.jpg', 'Trip/a.jpg'])).toEqual([
    '01 b.heic',
    '01 b.mov',
    '02 a.jpg',
    '03 a.jpg',
  ]);
});
