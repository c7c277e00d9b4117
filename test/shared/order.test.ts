import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { folderOf, groupIntoItems, isJunk } from '../../src/shared/files/names.ts';
import { inReadingOrder } from '../../src/shared/files/order.ts';

const sorted = (names) => inReadingOrder(names, (name) => name);

test.for([
  ['numbers by value', ['2.png', '9.png', '10.png', '100.png']],
  ['without case', ['a.jpg', 'B.jpg', 'c.JPG']],
  [
    'a name before its numbered siblings',
    ['!x.jpg', '7.jpg', '7-2.jpg', '7a.jpg', 'p.jpg', 'p 2.jpg'],
  ],
  ['folders part by part', ['Ch 1/9.jpg', 'Ch 1.5/1.jpg', 'ch 2/1.jpg', 'Ch 10/1.jpg']],
  ['pictures before subfolders', ['z.jpg', 'a/z.jpg', 'a/a/a.jpg', 'b/a.jpg']],
  ['timestamps longer than a double', ['20190630233000000001.jpg', '20190630233000000002.jpg']],
])('orders %s', ([, names]) => {
  expect(sorted(names.toReversed())).toEqual(names);
});

test('equal names stay as stored', () => {
  expect(sorted(['b.jpg', 'A.jpg', 'a.jpg'])).toEqual(['A.jpg', 'a.jpg', 'b.jpg']);
  expect(sorted(['b.jpg', 'a.jpg', 'A.jpg'])).toEqual(['a.jpg', 'A.jpg', 'b.jpg']);
});

test("a folder's pictures are never split up", async () => {
  const part = fc.constantFrom('a', 'A', '1', '01', '1.5', 'b 2', 'é');
  const path = fc
    .array(part, { minLength: 1, maxLength: 3 })
    .map((parts) => `${parts.join('/')}.jpg`);
  await fc.assert(
    fc.property(fc.array(path, { maxLength: 30 }), (paths) => {
      const runs = sorted(paths)
        .map(folderOf)
        .filter((folder, at, all) => folder !== all[at - 1]);
      expect(runs).toEqual([...new Set(runs)]);
    }),
  );
});

test.for([
  ['__MACOSX/a/._b.jpg', true],
  ['a/._b.jpg', true],
  ['.thumbs/x.jpg', true],
  ['a/@eaDir/b.jpg/thumb.jpg', true],
  ['$Recycle.Bin/x.jpg', true],
  ['../up.jpg', false],
  ['a/./b.jpg', false],
  ['my recycler/a.jpg', false],
])('%s is litter: %s', ([name, expected]) => {
  expect(isJunk(name)).toBe(expected);
});

test('loose pictures opened together make one item, and other paths their own', () => {
  expect(groupIntoItems(['a.zip', '1.jpg', 'trip', '2.PNG', 'a.zip'])).toEqual([
    ['a.zip'],
    ['1.jpg', '2.PNG'],
    ['trip'],
  ]);
});
