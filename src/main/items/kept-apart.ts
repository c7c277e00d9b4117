/** The pictures and films that an export marks as trashed, archived, hidden or locked. */
import pLimit from 'p-limit';
import { withoutExtension } from '../../shared/files/names.ts';
import { parsePartName } from '../../shared/files/part-names.ts';
import { isFilmName } from '../../shared/model/films.ts';
import type { Supplement } from '../../shared/model/item.ts';
import type { PartSidecars } from './export-parts.ts';
import { pagesAndFilms } from './films.ts';
import { type Item, type Page, READS_AT_ONCE } from './item.ts';
import { isFromService, sidecarFiles } from './sidecars/find.ts';
import { readAll, statusOf } from './sidecars/sidecar.ts';

const LIVE_STILLS = ['heic', 'jpg', 'jpeg'];

/** Reads no file. */
export function mayKeepApart(item: Item): boolean {
  if (item.kind !== 'album') return false;
  return Boolean(parsePartName(item.path)) || sidecarFiles(pagesAndFilms(item)).some(isFromService);
}

async function statusIn(pages: readonly Page[]): Promise<Supplement['status']> {
  return statusOf(
    await readAll(
      pages.flatMap(({ sidecars = [] }) => sidecars),
      () => undefined,
    ),
  );
}

/** A Live Photo's film has no sidecar, and its picture may be in another part, so these go by name alone. */
function possibleStills(film: Page, item: Item, parts: PartSidecars): Page[] {
  return LIVE_STILLS.map((extension) => {
    const name = `${withoutExtension(film.entry.name)}.${extension}`;
    const still = { ...film, entry: { ...film.entry, name }, sidecars: item.sidecarsOf?.(name) };
    return parts.lookingIn(item.otherParts ?? [], still);
  });
}

export async function namesKeptApart(item: Item, parts: PartSidecars): Promise<Set<string>> {
  const names = new Set<string>();
  await pLimit(READS_AT_ONCE).map(pagesAndFilms(item), async (page) => {
    const { name } = page.entry;
    let status = await statusIn([page]);
    if (isFilmName(name)) status ??= await statusIn(possibleStills(page, item, parts));
    if (status && status !== 'shown') names.add(name);
  });
  return names;
}

export function withoutNames(item: Item, names?: ReadonlySet<string>): Item {
  if (!names?.size) return item;
  const isLeft = ({ entry }: Page): boolean => !names.has(entry.name);
  return {
    ...{ ...item, pages: item.pages.filter(isLeft), films: item.films?.filter(isLeft) },
    // The film of a Pixel's PXL.MP.jpg is PXL.MP.
    others: item.others.filter(({ name }) => !names.has(name) && !names.has(`${name}.jpg`)),
    ...{ start: 0, cover: undefined, contents: [] },
    // Its own file holds them, and so can no longer stand for it.
    format: undefined,
  };
}
