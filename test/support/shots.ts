/** Any number of distinct JPEGs of one size. They hold no real pixels, so they cannot be shown. */
import { join } from './picture-files.ts';
import { withIptc } from './pictures.ts';

export function shot(roll, number, keyword = '') {
  const file = join([0xff, 0xd8, 0xff, 0xda], `${roll} ${number}`.padEnd(20), [0xff, 0xd9]);
  return keyword ? withIptc(file, [[25, keyword]]) : file;
}

/** Every roll has the same names, as a camera card that is used again does. */
export const shots = (roll, count, keyword?) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, at) => [
      `IMG_${String(at).padStart(3, '0')}.jpg`,
      shot(roll, at, keyword),
    ]),
  );
