import { stat } from 'node:fs/promises';
import { sep } from 'node:path';
import { ZipleafError } from '../../../shared/errors.ts';
import { diskPath, resolveGiven } from '../../containers/disk-names.ts';
import { findItems } from '../../items/find-items.ts';
import { Sightings } from '../db/sightings.ts';
import type { Storage } from '../db/storage.ts';
import { placeOf } from '../ids.ts';
import type { ItemCache } from '../item/item-cache.ts';
import { encodingSetting } from '../item/item-lister.ts';
import type { ItemLoader, OpenOptions } from '../item/item-loader.ts';
import type { ItemStore } from '../item/item-store.ts';
import type { Shelf } from './shelf.ts';

export interface EraseParts {
  storage: Storage;
  items: ItemStore;
  loader: ItemLoader;
  openItems: ItemCache;
  shelf: Shelf;
}

/** Forgets all about these items, wherever their copies are. `paths` are forgotten with them. */
export async function eraseItems(
  { storage, items, loader, openItems, shelf }: EraseParts,
  given: readonly string[],
  paths: readonly string[] = [],
): Promise<void> {
  await shelf.stopReading(given);
  const identities = shelf.withParts(given);
  const known = identities.flatMap((identity) => items.rowsOf(identity));
  const all = [...new Set([...paths, ...known.map(({ path }) => path)])];
  // It would put an item back into the index.
  await loader.whenBackgroundDone(all);
  // An open item would go on storing what it finds.
  for (const { id, identity, list } of openItems.all())
    if (list || identities.includes(identity)) openItems.delete(id);
  shelf.forgetUndos();
  storage.erase({ identities, paths: all, settings: all.map(encodingSetting) });
  // The cache cannot tell which pictures were of an item before its files changed, so few stay.
  storage.cache.clear(shelf.coverIds());
}

/** A removed or encrypted item has no row, and a file that could not be opened has no item. */
async function pathsBelow({ storage }: EraseParts, path: string): Promise<string[]> {
  const recorded = storage.db
    .prepare<[string], string>(
      `SELECT path FROM (SELECT path FROM finds UNION SELECT path FROM folders)
       WHERE instr(path, ?) = 1`,
    )
    .pluck()
    .all(path.endsWith(sep) ? path : path + sep);
  const onDisk = await findItems(path).catch(() => null);
  return [...recorded, ...(onDisk?.items.map((item) => item.path) ?? [])];
}

async function identitiesAt(
  { storage, items, loader }: EraseParts,
  path: string,
  below: readonly string[],
  how: OpenOptions,
): Promise<string[]> {
  const sightings = new Sightings(storage.db);
  // A copy that has changed since it was seen must leave the others before it is erased.
  for (const row of items.rowsAtOrBelow(path))
    if (sightings.placesOf(row.identity).length > 1)
      await loader.withBackgroundItem(row, () => Promise.resolve()).catch(() => undefined);
  const known = (): string[] => [
    ...items.rowsAtOrBelow(path).map(({ identity }) => identity),
    ...sightings.atOrBelow(path),
    ...[path, ...below].flatMap(
      (each) => sightings.where('place', placeOf({ path: each, volume: null }))[0]?.identity ?? [],
    ),
  ];
  // Opening a folder of items would list all of them as one album.
  if (known().length > 0 && !(await stat(diskPath(path)).catch(() => null))?.isFile())
    return known();
  try {
    // It may have been moved here since it was last opened, or have taken another's place.
    return [(await loader.open([path], how)).identity, ...known()];
  } catch (error) {
    if (known().length === 0) throw error;
    return known();
  }
}

/** Erases the items at or below these paths, and returns how many there were. */
export async function erasePaths(
  parts: EraseParts,
  given: readonly string[],
  how: OpenOptions,
): Promise<number> {
  // It would resolve to the working directory, and erase all below that.
  if (given.includes('')) throw new ZipleafError('not-found', { key: 'emptyPath' });
  const paths: string[][] = [];
  const identities = new Set<string>();
  for (const path of given.map(resolveGiven)) {
    const below = await pathsBelow(parts, path);
    paths.push([path], below);
    for (const identity of await identitiesAt(parts, path, below, how)) identities.add(identity);
  }
  await eraseItems(parts, [...identities], paths.flat());
  return identities.size;
}
