import { expect, test } from 'vitest';
import { familyOf, shownVersion } from '../../src/main/items/versions.ts';

const LONG = 'a name that is long enough to be cut by Google';

test.for([
  [['a.jpg', 'a-edited.jpg'], ['a-edited.jpg']],
  [
    ['a(1).jpg', 'a-bearbeitet(1).jpg', 'a.jpg'],
    ['a-bearbeitet(1).jpg', 'a.jpg'],
  ],
  [['IMG_0042.HEIC', 'IMG_0042.MOV', 'IMG_E0042.HEIC'], ['IMG_E0042.HEIC']],
  [['a.CR2', 'a.JPG', 'a-edited.jpg'], ['a-edited.jpg']],
  [
    ['a.png', 'a.jpg', 'a-edited.jpg'],
    ['a.png', 'a-edited.jpg'],
  ],
  [
    ['a.png', 'a.jpg'],
    ['a.png', 'a.jpg'],
  ],
  [
    ['one/a.jpg', 'two/a-edited.jpg'],
    ['one/a.jpg', 'two/a-edited.jpg'],
  ],
  [
    [`${LONG}.jpg`, `${LONG}-e.jpg`],
    [`${LONG}.jpg`, `${LONG}-e.jpg`],
  ],
  [[`${LONG}.jpg`, `${LONG}-e.jpg`], [`${LONG}-e.jpg`], true],
  [
    ['IMG_0002.HEIC', 'IMG_0002.PNG', 'IMG_E0002.JPG'],
    ['IMG_E0002.JPG', 'IMG_0002.PNG'],
  ],
])('%j show as %j', ([names, shown, isExported = false]) => {
  const families = Map.groupBy(
    names.map((name) => ({ name })),
    ({ name }) => familyOf(name, isExported),
  );
  const versions = [...families.values()].flatMap((family) =>
    family.map((file) => shownVersion(file, family).name),
  );
  expect([...new Set(versions)]).toEqual(shown);
});
