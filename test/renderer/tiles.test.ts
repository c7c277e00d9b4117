import { expect, test } from 'vitest';
import { nextTiles, tileKey } from '../../src/renderer/viewer/tiles/tile-queue.ts';
import { hasTiles, tilesNear, visiblePart } from '../../src/renderer/viewer/tiles/tiling.ts';
import { unknownPage } from '../../src/shared/model/item.ts';

const sized = (side) => ({ width: side, height: side });
/** A view of two tiles by three, whose corner is that of a tile. */
function viewAt(column, side = 51_200) {
  const part = {
    left: (column * 512 + 1) / side,
    top: 1 / side,
    width: 1000 / side,
    height: 1500 / side,
  };
  return { visible: tilesNear(part, sized(side)), near: tilesNear(part, sized(side), 512) };
}
const arrived = (tiles) => tiles.map((tile) => ({ ...tile, state: 'shown' }));
const loading = (tiles) => tiles.filter(({ state }) => state === 'loading');

test('ordinary photos have no tiles', () => {
  const page = (width, height) => ({ ...unknownPage('a'), width, height });
  expect([page(9504, 6336), page(20_000, 15_000), page(800, 70_000)].map(hasTiles)).toEqual([
    false,
    true,
    true,
  ]);
});

test.for([
  [0, { left: 0, top: 0, width: 0.25, height: 0.5 }],
  [90, { left: 0, top: 0.75, width: 0.5, height: 0.25 }],
  [180, { left: 0.75, top: 0.5, width: 0.25, height: 0.5 }],
  [270, { left: 0.5, top: 0, width: 0.5, height: 0.25 }],
] as const)('finds the part that shows of a page turned by %i', ([rotation, part]) => {
  const page = { left: 0, top: 0, right: 512, bottom: 256 };
  const clips = [
    { left: -9, top: -9, right: 128, bottom: 900 },
    { ...page, bottom: 128 },
  ];
  expect(visiblePart(page, clips, rotation)).toEqual(part);
});

test('tiles that were passed are never asked for, and what is held stays bounded', () => {
  let held = nextTiles([], viewAt(0));
  for (let column = 1; column < 50; column++) held = nextTiles(held, viewAt(column));
  expect(held).toHaveLength(2);

  const view = viewAt(50);
  const asked = [];
  while (loading((held = nextTiles(arrived(held), view))).length > 0)
    asked.push(...loading(held).map(tileKey));
  expect(asked.slice(0, 6)).toEqual(view.visible.map(tileKey));
  expect(held.map(tileKey).sort()).toEqual(view.near.map(tileKey).sort());
});

test('the tiles of the last zoom stay until the new ones have all come', () => {
  const before = arrived(viewAt(0).visible);
  const view = viewAt(0, 60_000);
  expect(nextTiles(before, view).slice(0, 6)).toEqual(before);
  const after = nextTiles([...before, ...arrived(view.visible)], view);
  expect(after.filter(({ whole }) => whole.width !== 60_000)).toEqual([]);
});
