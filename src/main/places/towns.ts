/** Names the town at a position, from the list that scripts/write-towns.js makes. */
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import { LRUCache } from 'lru-cache';
import { lowerBound } from '../../shared/model/binary-search.ts';
import type { Position, Town } from '../../shared/model/item.ts';
import { bandOf, kilometresBetween } from './geometry.ts';

/** The same from here and from this module's own chunk of the build. */
const LIST = join(import.meta.dirname, '../../../resources/towns.tsv.gz');
/** Further than this from a town's edge, a place is not named after it. */
const MAX_KM_OUTSIDE = 20;
/** No city reaches further than this many degrees of latitude, with its surroundings. */
const SEARCHED_DEGREES = 0.5;
/** Added to each radius, so that a village holds its own fields against a town beyond them. */
const OUTSKIRTS_KM = 2;
const KEPT_BANDS = 32;

interface Listed extends Position, Town {
  /** Of its built-up area, in kilometres. */
  radius: number;
}

function parseBand(text: string): Listed[] {
  const towns = (text ? text.split('\n') : []).map((line) => {
    const [latitude, longitude, radius, country = '', name = ''] = line.split('\t');
    return {
      latitude: Number(latitude),
      longitude: Number(longitude),
      radius: Number(radius),
      country,
      name,
    };
  });
  return towns.sort((a, b) => a.longitude - b.longitude);
}

/** Those of a band within so many degrees east or west, also across the date line. */
function within(band: readonly Listed[], longitude: number, degrees: number): Listed[] {
  const from = (west: number): number => lowerBound(band, (town) => town.longitude >= west);
  return [-360, 0, 360].flatMap((turn) =>
    band.slice(from(longitude + turn - degrees), from(longitude + turn + degrees)),
  );
}

async function readBands(): Promise<string[]> {
  return String(await promisify(gunzip)(await readFile(LIST))).split('\f');
}

/** The list is read when the first position is looked up, and a band parsed when one falls in it. */
export class Towns {
  #bands: Promise<string[]> | undefined;
  #borders: Promise<typeof import('@rapideditor/country-coder')> | undefined;
  readonly #parsed = new LRUCache<number, Listed[]>({ max: KEPT_BANDS });

  /** The nearest in its country for its size, so that the edge of a city is not given to a suburb. */
  async at(position: Position): Promise<Town | undefined> {
    const { iso1A2Code } = await (this.#borders ??= import('@rapideditor/country-coder'));
    const countryAt = ({ longitude, latitude }: Position): string | null =>
      iso1A2Code([longitude, latitude], { level: 'territory' });
    const country = countryAt(position);
    // The borders are coarse, and differ from the list's where they are disputed. The list then decides.
    const isOnSameSide = (town: Listed): boolean =>
      !country || town.country === country || countryAt(town) === country;
    const { latitude } = position;
    const bands = new Set([-SEARCHED_DEGREES, SEARCHED_DEGREES].map((by) => bandOf(latitude + by)));
    const searchedLongitude = SEARCHED_DEGREES / Math.cos((latitude * Math.PI) / 180);
    let best: { town: Listed; remoteness: number } | undefined;
    for (const band of bands) {
      for (const town of within(await this.#band(band), position.longitude, searchedLongitude)) {
        const distance = kilometresBetween(town, position);
        const remoteness = distance / (town.radius + OUTSKIRTS_KM);
        const isNearer =
          distance < town.radius + MAX_KM_OUTSIDE && remoteness < (best?.remoteness ?? Infinity);
        if (isNearer && isOnSameSide(town)) best = { town, remoteness };
      }
    }
    if (best) return { name: best.town.name, country: best.town.country };
    return country ? { country } : undefined;
  }

  async #band(number: number): Promise<Listed[]> {
    const bands = await (this.#bands ??= readBands());
    const towns = this.#parsed.get(number) ?? parseBand(bands[number] ?? '');
    this.#parsed.set(number, towns);
    return towns;
  }
}
