/** The pictures and films that an export marks as trashed, archived, hidden or locked. */
import pLimit from 'p-limit';
import { withoutExtension } from '../../shared/files/names.ts';
import { parsePartName } from '../../shared/files/part-names.ts';
import { isFilmName } from '../../shared/model/films.ts';
import type { Supplement } from '../../shared/model/item.ts';
import type { Entry } from '../containers/container.ts';
import type { PartSidecars } from './export-parts.ts';
import { pagesAndFilms, withFilms } from './films.ts';
import { type Item, type Page, READS_AT_ONCE } from './item.ts';
import { isFromService, sidecarFiles } from './sidecars/find.ts';
import { readAll, statusOf } from './sidecars/sidecar.ts';

const LIVE_STILLS = ['heic', 'jpg', 'jpeg'];

/** With the films of an item that is listed as stored, which has them among its other files. */
function mediaOf(item: Item): Page[] {
  return pagesAndFilms(item.films ? item : withFilms(item));
}

/** Reads no file. */
export function mayKeepApart(item: Item): boolean {
  if (item.kind !== 'album') return false;
  return Boolean(parsePartName(item.path)) || sidecarFiles(mediaOf(item)).some(isFromService);
}

export async function namesKeptApart(item: Item, parts: PartSidecars): Promise<Set<string>> {
  const [media, otherParts] = [mediaOf(item), await parts.besides(item.path)];
  // A selection's pages come from several containers, and bring their own.
  const brought = new Map(
    item.isSelection
      ? media.map(({ entry, sidecars }) => [entry.name.toLowerCase(), sidecars])
      : [],
  );
  const statusFor = async (...names: string[]): Promise<Supplement['status']> => {
    const sidecars = names.flatMap((name) =>
      parts.lookingIn(otherParts, name, brought.get(name.toLowerCase()) ?? item.sidecarsOf?.(name)),
    );
    return statusOf(await readAll(sidecars, () => undefined));
  };

  const names = new Set<string>();
  await pLimit(READS_AT_ONCE).map(media, async ({ entry: { name } }) => {
    let status = await statusFor(name);
    // A Live Photo's film has no sidecar, and its picture may be in another part.
    if (isFilmName(name))
      status ??= await statusFor(...LIVE_STILLS.map((each) => `${withoutExtension(name)}.${each}`));
    if (status && status !== 'shown') names.add(name);
  });
  return names;
}

/** The service's own files go too, as those of one part may describe the hidden photos of another. */
export function withoutNames(item: Item, names: ReadonlySet<string>): Item {
  if (names.size === 0 && !parsePartName(item.path)) return item;
  const isLeft = ({ entry }: Page): boolean => !names.has(entry.name);
  // The film of a Pixel's PXL.MP.jpg is PXL.MP.
  const isWithheld = (file: Entry): boolean =>
    isFromService(file) || names.has(file.name) || names.has(`${file.name}.jpg`);
  return {
    ...{ ...item, pages: item.pages.filter(isLeft), films: item.films?.filter(isLeft) },
    others: item.others.filter((file) => !isWithheld(file)),
    ...{ start: 0, cover: undefined, contents: [] },
    // Its own file holds them, and so can no longer stand for it.
    format: undefined,
  };
}
