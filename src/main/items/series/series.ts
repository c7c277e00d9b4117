/** Which series an item belongs to: by its ComicInfo.xml, its volumes, or else its name. */
import { basename, dirname } from 'node:path';
import {
  archiveTitle,
  baseName,
  extensionOf,
  isItemFileName,
} from '../../../shared/files/names.ts';
import { parsePartName } from '../../../shared/files/part-names.ts';
import {
  type ExifGroups,
  type Fields,
  flatExif,
  type ItemKind,
  type PageEntry,
} from '../../../shared/model/item.ts';
import type { SeriesPlace } from '../../../shared/model/shelf.ts';
import { readablePath } from '../../containers/name-encoding.ts';
import { type BareNumbers, isMarked, parseFolderName, parseName } from './name.ts';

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
  /^_?(?:img|mvimg|imgp|cimg|_?mg|dsc[fn]?|dcim|pict|pxl|dji|gopr|mvi|vid|scan|screenshot)[-_ ]?\d|^(?:sam|1\d\d)_\d{4}\b/i;
const DOWNLOAD_NAME =
  /^(?:photos|drive-download-\w+)(?:-\d+)*-\d{3}\b|^(?:adobe scan|camscanner|new doc)\b|^doc - .*\.pdf$/i;
/** Tachiyomi and Mihon put the group that translated a chapter before it, and the series in its folder's name. */
const GROUP_BEFORE_CHAPTER =
  /^([^_]+)_(?=(?:vol(?:ume)?[. ]{1,2}\d+ )?(?:ch(?:apter)?|ep(?:isode)?)[. ]{1,2}(0\d)?)/i;
const GROUP = /scan|translat|\b(?:team|subs?|tl|official)\b/i;
const GENERAL_FOLDER =
  /^(?:downloads?|desktop|documents|comics?|mangas?|books|library|incoming|to read|unread|unsorted|te?mp|)$/i;
/** Enough to outvote a photographed cover. */
export const SAMPLED_PHOTOS = 5;

export type SampledPage = Pick<PageEntry, 'name'> & { exif?: ExifGroups };

/** A scanner names itself too, but records no time of taking. */
function hasCameraExif({ exif = {} }: SampledPage): boolean {
  const { Make, Model, DateTimeOriginal, ExposureTime } = flatExif(exif);
  return Boolean(
    (Make ?? Model) && !/scan/i.test(String(Model)) && (DateTimeOriginal ?? ExposureTime),
  );
}

function hasCameraName({ name }: SampledPage): boolean {
  return /^_?(?:IMG|DSC[FN]?|PXL|DJI|_MG)_?\d{4}|^\d{8}_\d{6}/.test(baseName(name));
}

function areMostly(pages: readonly SampledPage[], isSuch: (page: SampledPage) => boolean): boolean {
  return pages.filter(isSuch).length > pages.length / 2;
}

/** Whether a folder is a chapter or a volume of a comic, by its name and those of its pictures. */
export function isChapterFolder(path: string, pictures: readonly SampledPage[]): boolean {
  const name = basename(path);
  if (isMarked(name)) return !areMostly(pictures, hasCameraName);
  const series = parseName(name, 'likely')?.name;
  const isNumbered =
    /^\d{1,3}$/.test(name) || series === parseFolderName(basename(dirname(path))).name;
  const isPageNumber = (page: SampledPage): boolean =>
    /^(?:p|pg|page)?[-_ ]?\d{1,4}\.\w+$/i.test(page.name);
  return isNumbered && areMostly(pictures, isPageNumber);
}

/** Others name their files `Series_Chapter 012`, and keep many series in one folder. */
function withoutGroup(title: string, folder: string): string {
  const [prefix = '', name = '', padded] = GROUP_BEFORE_CHAPTER.exec(title) ?? [];
  const isGroup = !GENERAL_FOLDER.test(folder) && (!padded || GROUP.test(name));
  return isGroup ? title.slice(prefix.length) : title;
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
  const stem = withoutGroup(title, basename(dirname(path)));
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
  // Flatbed scanners name a volume's pages as cameras do.
  if (
    areMostly(pages, hasCameraExif) ||
    (areMostly(pages, hasCameraName) && !isMarked(archiveTitle(basename(path))))
  )
    return null;
  return {
    name,
    volume: countIn(metadata.volume?.[0]) ?? named?.volume ?? null,
    number: numberIn(metadata.number?.[0]) ?? named?.number ?? null,
    year: countIn(metadata.year?.[0]) ?? named?.year ?? null,
  };
}
