/** Which series an item belongs to: by its ComicInfo.xml, its volumes, or else its name. */
import { basename, dirname } from 'node:path';
import { archiveTitle, extensionOf, isArchiveName } from '../../shared/files/names.ts';
import type { ItemKind } from '../../shared/model/item.ts';
import type { SeriesPlace } from '../../shared/model/shelf.ts';

export interface SeriesClues {
  path: string;
  kind: ItemKind;
  title: string;
  volume: string | null;
  /** ComicInfo's. */
  series: string | null;
  number: string | null;
}

const BRACKETED = /\([^)]*\)|\[[^\]]*\]/g;
const MARKED =
  /^(.*?)(?:(?<![\p{L}\p{N}'])(?:v|vol|volume|tome|t|book|band|issue|no|c|ch|chapter|part)\.? ?|#|第)(\d+(?:\.\d+)?)/iu;
/** The number ends the name or comes before the issue's own title. Four digits from 1 up are a year. */
const BARE = /^(|.*?[ -])(0\d{3}|\d{1,3}(?:\.\d+)?)(?:$| - | of \d)/;

function numberIn(text: string | null): number | null {
  const digits = text?.match(/-?\d+(?:\.\d+)?/)?.[0];
  return digits === undefined ? null : Number(digits);
}

function fromName(path: string, kind: ItemKind): SeriesPlace | null {
  const file = basename(path);
  const stem = isArchiveName(file) || extensionOf(file) === 'pdf' ? archiveTitle(file) : file;
  const words = stem
    .replace(BRACKETED, ' ')
    .replace(/[_\s]+/g, ' ')
    .trim();
  // An album called "Day 2" is not an issue of anything.
  const [, before, digits] =
    MARKED.exec(words) ?? (kind === 'album' ? null : BARE.exec(words)) ?? [];
  if (before === undefined) return null;
  const name = before.replace(/[\s,.:–-]+$/, '') || basename(dirname(path));
  return { name, number: Number(digits) };
}

export function seriesOf({
  path,
  kind,
  title,
  volume,
  series,
  number,
}: SeriesClues): SeriesPlace | null {
  if (volume !== null) return { name: title, number: null };
  const named = fromName(path, kind);
  return series ? { name: series, number: numberIn(number) ?? named?.number ?? null } : named;
}
