/** A Takeout export of small photos, in parts, with every sidecar in another part than its picture. */
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { exifWith } from '../src/main/imaging/metadata/write-exif.ts';
import { zip } from '../test/support/files.ts';
import { withSegment } from '../test/support/pictures.ts';
import { photo } from './photos.ts';

export const YEARS = { first: 2005, last: 2024 };
const SHAPES = [
  [320, 240],
  [240, 320],
  [320, 213],
  [320, 180],
];
const DISTINCT_PICTURES = 40;
const PLACES = [
  [55.7, 13.19],
  [35.68, 139.77],
  [38.72, -9.14],
  [40.71, -74],
  [-33.87, 151.21],
  [48.86, 2.35],
];
const WORDS = 'lake picnic harbour snow lanterns market garden bridge birthday forest'.split(' ');
const PEOPLE = ['Ada Marsh', 'Jon Berg', 'Yuki Tanaka', 'Rosa Lind'];

let seed = 2025;
const random = (): number => (seed = (seed * 48271) % 2147483647) / 2147483647;
const pick = <T>(among: readonly T[]): T => among[Math.floor(random() * among.length)];

/** Each has other image data than the rest: the finest steps of its quantisation spell its number. */
function numbered(jpeg: Buffer, number: number): Buffer {
  const own = Buffer.from(jpeg);
  const table = own.indexOf(Buffer.from([0xff, 0xdb])) + 5;
  for (let digit = 0; digit < 4; digit++)
    own[table + 63 - digit] = 20 + ((number >> (5 * digit)) & 31);
  return own;
}

/** Returns the parts' paths. Those of an earlier run are used again. */
export async function writeExport(
  folder: string,
  photos: number,
  parts: number,
): Promise<string[]> {
  const paths = Array.from({ length: parts }, (_, at) =>
    join(folder, `takeout-20250105T101500Z-${String(at + 1).padStart(3, '0')}.zip`),
  );
  if (paths.every(existsSync)) return paths;

  const pictures: Buffer[] = [];
  for (let at = 0; at < DISTINCT_PICTURES; at++) {
    const [width, height] = SHAPES[at % SHAPES.length];
    pictures.push(
      await sharp(await photo(at, 640, 480))
        .resize(width, height)
        .jpeg({ quality: 70 })
        .toBuffer(),
    );
  }
  const contents = paths.map((): [string, Buffer | string][] => []);
  const [start, end] = [Date.UTC(YEARS.first, 0), Date.UTC(YEARS.last + 1, 0)];
  let [time, place] = [start, pick(PLACES)];
  for (let number = 0; number < photos; number++) {
    // In bursts, so that some days are short and some long.
    if (random() < 0.06) [time, place] = [start + ((end - start) * number) / photos, pick(PLACES)];
    const date = new Date((time += 30_000));
    const name = `Takeout/Google Photos/Photos from ${date.getUTCFullYear()}/IMG_${number}.jpg`;
    const file = numbered(pick(pictures), number);
    // A fifth have been through a messenger, and have their date only in the sidecar.
    const exif = random() < 0.8 && exifWith({ taken: date.toISOString().slice(0, 19) });
    const part = Math.floor((number * parts) / photos);
    contents[part].push([
      name,
      exif ? withSegment(file, 0xe1, Buffer.concat([Buffer.from('Exif\0\0'), exif])) : file,
    ]);

    const [latitude, longitude] =
      random() < 0.7 ? place.map((each) => each + random() / 5) : [0, 0];
    const sidecar = {
      title: `IMG_${number}.jpg`,
      description: random() < 0.2 ? `${pick(WORDS)} ${pick(WORDS)}` : '',
      photoTakenTime: { timestamp: String(Math.round(time / 1000)) },
      geoData: { latitude, longitude },
      people: random() < 0.3 ? [{ name: pick(PEOPLE) }] : undefined,
      favorited: random() < 0.03 || undefined,
      url: `https://photos.example/${number}`,
    };
    const elsewhere = (part + 1 + Math.floor(random() * (parts - 1))) % parts;
    contents[elsewhere].push([
      `${name}.supplemental-metadata.json`,
      JSON.stringify(sidecar, null, 2),
    ]);
  }
  mkdirSync(folder, { recursive: true });
  for (const [at, path] of paths.entries()) writeFileSync(path, await zip(contents[at]));
  return paths;
}
