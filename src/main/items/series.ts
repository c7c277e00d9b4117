/** Which series an item belongs to: by its ComicInfo.xml, its volumes, or else its name. */
import { basename, dirname } from 'node:path';
import { archiveTitle, baseName, extensionOf, isItemFileName } from '../../shared/files/names.ts';
import {
  type ExifGroups,
  type Fields,
  flatExif,
  type ItemKind,
  type PageEntry,
} from '../../shared/model/item.ts';
import type { SeriesPlace } from '../../shared/model/shelf.ts';
import { readablePath } from '../containers/name-encoding.ts';
import { type BareNumbers, parseFolderName, parseName } from './series-name.ts';
import { parsePartName } from './sidecars/part-names.ts';

export interface SeriesClues {
  path: string;
  kind: ItemKind;
  title: string;
  /** One of an Internet Archive item's books. */
  volume: string | null;
  metadata: Fields;
}

/** What cameras, scanners and services call their files and folders, whose numbers only count. */
const AUTOMATIC_NAME =
  /^_?(?:img|mvimg|imgp|cimg|_?mg|dsc[fn]?|dcim|pict|pxl|dji|gopr|mvi|vid|scan|screenshot)[-_ ]?\d/i;
const DOWNLOAD_NAME =
  /^(?:photos|drive-download-\w+)(?:-\d+)*-\d{3}\b|^(?:adobe scan|camscanner)\b/i;
/** Tachiyomi and Mihon put the group that translated a chapter before it, and the series in its folder's name. */
const GROUP_BEFORE_CHAPTER = /^[^_]+_(?=(?:vol(?:ume)?|ch(?:apter)?|ep(?:isode)?)[. ]{1,2}\d)/i;
const GENERAL_FOLDER = /^(?:downloads?|desktop|documents|comics?|mangas?|books|library|te?mp|)$/i;
/** Enough to outvote a photographed cover. */
export const SAMPLED_PHOTOS = 5;

export type SampledPage = Pick<PageEntry, 'name'> & { exif?: ExifGroups };

/** A scanner names itself too, but records no time of taking. */
function isCameraPhoto({ name, exif = {} }: SampledPage): boolean {
  const { Make, Model, DateTimeOriginal, ExposureTime } = flatExif(exif);
  const isCamera =
    (Make ?? Model) && !/scan/i.test(String(Model)) && (DateTimeOriginal ?? ExposureTime);
  return Boolean(isCamera) || /^_?(?:IMG|DSC[FN]?|PXL|DJI|_MG)_?\d{4}/.test(baseName(name));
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
  if (AUTOMATIC_NAME.test(file) || DOWNLOAD_NAME.test(file) || parsePartName(file)) return null;
  const title = isFile ? archiveTitle(file) : file;
  const stem = GENERAL_FOLDER.test(basename(dirname(path)))
    ? title
    : title.replace(GROUP_BEFORE_CHAPTER, '');
  const place = parseName(stem, kind === 'album' ? inAlbum : 'any', kind === 'comic');
  return place && namedAfterFolder(place, path);
}

/** `firstPages` is asked only of an album that is named as an issue is. */
export function seriesOf(
  { path, kind, title, volume, metadata }: SeriesClues,
  firstPages: () => SampledPage[] = () => [],
): SeriesPlace | null {
  if (volume !== null) return { name: title, volume: null, number: null, year: null };
  const named = fromPath(readablePath(path), kind);
  const name = metadata.series?.[0] || named?.name;
  if (!name) return null;
  const pages = kind === 'album' ? firstPages() : [];
  if (pages.filter(isCameraPhoto).length > pages.length / 2) return null;
  return {
    name,
    volume: countIn(metadata.volume?.[0]) ?? named?.volume ?? null,
    number: numberIn(metadata.number?.[0]) ?? named?.number ?? null,
    year: countIn(metadata.year?.[0]) ?? named?.year ?? null,
  };
}
