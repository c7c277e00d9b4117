/** Which series an item belongs to: by its ComicInfo.xml, its volumes, or else its name. */
import { basename, dirname } from 'node:path';
import { archiveTitle, extensionOf, isItemFileName } from '../../shared/files/names.ts';
import type { Fields, ItemKind } from '../../shared/model/item.ts';
import type { SeriesPlace } from '../../shared/model/shelf.ts';
import { readablePath } from '../containers/name-encoding.ts';
import { type BareNumbers, parseFolderName, parseName } from './series-name.ts';

export interface SeriesClues {
  path: string;
  kind: ItemKind;
  title: string;
  /** One of an Internet Archive item's books. */
  volume: string | null;
  metadata: Fields;
}

function numberIn(text: string | undefined): number | null {
  const digits = text?.replace(/^(?:½|1\/2)$/, '0.5').match(/-?\d+(?:\.\d+)?/)?.[0];
  return digits === undefined ? null : Number(digits);
}

/** ComicInfo writes -1 for a volume or a year that is unknown. */
function countIn(text: string | undefined): number | null {
  const count = numberIn(text);
  return count !== null && count >= 0 ? count : null;
}

/** For "Name/Chapter 7" and "Name/Volume 2/Chapter 7". */
function namedAfterFolder(place: SeriesPlace, path: string): SeriesPlace {
  const folder = dirname(path);
  if (place.name !== '' || folder === path) return place;
  const { name, volume, year } = parseFolderName(basename(folder));
  return namedAfterFolder(
    { name, volume: place.volume ?? volume, number: place.number, year: year ?? place.year },
    folder,
  );
}

function fromPath(path: string, kind: ItemKind): SeriesPlace | null {
  const file = basename(path);
  const isFile = isItemFileName(file) || /^tiff?$/.test(extensionOf(file));
  // A folder called "Day 2" is not an issue of anything, but "Name 12.zip" may be.
  const inAlbum: BareNumbers = isFile ? 'likely' : 'none';
  const place = parseName(isFile ? archiveTitle(file) : file, kind === 'album' ? inAlbum : 'any');
  return place && namedAfterFolder(place, path);
}

export function seriesOf({ path, kind, title, volume, metadata }: SeriesClues): SeriesPlace | null {
  if (volume !== null) return { name: title, volume: null, number: null, year: null };
  const named = fromPath(readablePath(path), kind);
  const name = metadata.series?.[0] || named?.name;
  if (!name) return null;
  return {
    name,
    volume: countIn(metadata.volume?.[0]) ?? named?.volume ?? null,
    number: numberIn(metadata.number?.[0]) ?? named?.number ?? null,
    year: countIn(metadata.year?.[0]) ?? named?.year ?? null,
  };
}
