/** The red, green and blue of colour spaces, and what they come to in sRGB. */

type Triple = [number, number, number];
type Matrix = [Triple, Triple, Triple];
/** Red, green and blue, each as x and y. */
export type Primaries = [[number, number], [number, number], [number, number]];

export const PRIMARIES = {
  bt709: 1,
  pal: 5,
  ntsc: 6,
  bt2020: 9,
  dciP3: 11,
  displayP3: 12,
} as const;

const SRGB: Primaries = [[0.64, 0.33], [0.3, 0.6], [0.15, 0.06]]; // prettier-ignore
const P3: Primaries = [[0.68, 0.32], [0.265, 0.69], [0.15, 0.06]]; // prettier-ignore
const BT2020: Primaries = [[0.708, 0.292], [0.17, 0.797], [0.131, 0.046]]; // prettier-ignore
// prettier-ignore
const CORNERS = new Map<number, Primaries>([
  [PRIMARIES.bt709, SRGB],
  [PRIMARIES.pal, [[0.64, 0.33], [0.29, 0.6], [0.15, 0.06]]],
  [PRIMARIES.ntsc, [[0.63, 0.34], [0.31, 0.595], [0.155, 0.07]]],
  [PRIMARIES.bt2020, BT2020],
  [PRIMARIES.dciP3, P3],
  [PRIMARIES.displayP3, P3],
]);
/** Programs round sRGB's primaries in their own ways. */
const CORNER_SLACK = 0.005;
/** In XYZ. Any space's white is shown as this one. */
const D65: Triple = [0.9505, 1, 1.089];

/** By its code in ITU-T H.273. HDR that names none has BT.2100's. */
export function primariesOf(code: number, isHdr: boolean): Primaries {
  return CORNERS.get(code) ?? (isHdr ? BT2020 : SRGB);
}

/** Some programs write zeros. */
export function areUsable(corners: Primaries): boolean {
  return determinant(asXyz(corners)) > 0;
}

export function areSrgb(corners: Primaries): boolean {
  const own = corners.flat();
  return SRGB.flat().every((value, at) => Math.abs(value - (own[at] ?? 0)) < CORNER_SLACK);
}

function determinant([[a, b, c], [d, e, f], [g, h, i]]: Matrix): number {
  return a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g);
}

function asXyz(corners: Primaries): Matrix {
  return corners.map(([x, y]) => [x, y, 1 - x - y]) as Matrix;
}

/** How much of each of three lights gives a colour, by Cramer's rule. */
function mixFor(colour: Triple, lights: Matrix): Triple {
  const whole = determinant(lights);
  return lights.map((_, at) => determinant(lights.with(at, colour) as Matrix) / whole) as Triple;
}

/** In XYZ, at the strengths that add up to white. */
function lightsOf(corners: Primaries): Matrix {
  const lights = asXyz(corners);
  return mixFor(D65, lights).map((share, at) => lights[at]?.map((part) => share * part)) as Matrix;
}

/** Each of the three, in sRGB's light. */
export function inSrgb(corners: Primaries): Matrix {
  return lightsOf(corners).map((light) => mixFor(light, lightsOf(SRGB))) as Matrix;
}
