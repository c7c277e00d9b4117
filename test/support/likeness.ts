/** Compares a part of the screen with the picture that it should show. */
import sharp from 'sharp';

/** Of 255. It allows for JPEG's loss; a profile that is ignored gives over 15. */
const TOLERANCE = 6;
/** The share of points that may differ all the same. */
const OUTLIERS = 0.01;
/** In pixels, how far an edge may be from its place. JPEG rings as far from it. */
const EDGE = 8;
const POINTS_A_SIDE = 48;

/** As RGB, with `ground` showing through. */
export async function pixelsOf(picture, ground = '#fff') {
  const { data, info } = await sharp(picture, { limitInputPixels: false })
    .flatten({ background: ground })
    .toColourspace('srgb')
    .raw()
    .toBuffer({ resolveWithObject: true });
  const { width, height } = info;
  const within = (place, length) => Math.min(Math.max(Math.floor(place), 0), length - 1);
  const at = (x, y) => {
    const start = 3 * (within(y, height) * width + within(x, width));
    return [data[start], data[start + 1], data[start + 2]];
  };
  return { width, height, at };
}

const distance = (one, other) => Math.max(...one.map((value, at) => Math.abs(value - other[at])));

/** The points of `seen` that lie in flat parts of `expected`, each with both colours, worst first. */
function compare(actual, expected, box, seen) {
  const [across, down] = [expected.width / box.width, expected.height / box.height];
  const reach = EDGE * Math.max(1, across);
  const points = [];
  for (let at = 0; at < POINTS_A_SIDE ** 2; at++) {
    const x = Math.floor(seen.x + (seen.width * ((at % POINTS_A_SIDE) + 0.5)) / POINTS_A_SIDE);
    const y = Math.floor(seen.y + (seen.height * (at + 0.5)) / POINTS_A_SIDE ** 2);
    const [left, top] = [(x + 0.5 - box.x) * across, (y + 0.5 - box.y) * down];
    const wanted = expected.at(left, top);
    const isFlat = [-reach, reach].every((dx) =>
      [-reach, reach].every((dy) => distance(wanted, expected.at(left + dx, top + dy)) < TOLERANCE),
    );
    const found = actual.at(x, y);
    if (isFlat) points.push({ x, y, found, wanted, error: distance(found, wanted) });
  }
  return points.sort((a, b) => b.error - a.error);
}

function worstOf(...pair) {
  const points = compare(...pair);
  const worst = points[Math.floor(points.length * OUTLIERS)];
  return worst?.error > TOLERANCE ? worst : undefined;
}

/**
 * In words, how `actual` differs from `expected`, if it does. The picture fills `box`, of which the
 * part `seen` is compared.
 */
export function unlikeness(actual, expected, box = { x: 0, y: 0, ...actual }, seen = box) {
  const { width, height, at } = expected;
  if (Math.abs(box.width / width - box.height / height) * Math.min(width, height) > 2)
    return `${width} × ${height} is stretched to ${box.width} × ${box.height}`;
  const worst = worstOf(actual, expected, box, seen);
  if (worst) return `${worst.found} at ${worst.x}, ${worst.y} should be ${worst.wanted}`;
  const mirrorings = [(x, y) => at(width - x, y), (x, y) => at(x, height - y)];
  if (!mirrorings.every((at) => worstOf(actual, { width, height, at }, box, seen)))
    return 'too little is in view to tell it from its mirror image';
}
