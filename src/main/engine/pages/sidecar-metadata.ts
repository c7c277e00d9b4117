import type { Cause } from '../../../shared/causes.ts';
import type { PageDetails, PageMetadata, Supplement } from '../../../shared/model/item.ts';
import { positionOf } from '../../../shared/model/place.ts';
import { mergeMetadata } from '../../imaging/metadata/merge.ts';
import type { Page } from '../../items/item.ts';
import { readAll } from '../../items/sidecars/sidecar.ts';
import type { Towns } from '../../places/towns.ts';

/** Fills what a picture's own metadata lacks, and names its town. */
export async function withSidecars(
  own: PageMetadata,
  page: Page | undefined,
  towns: Towns,
  warn: (warning: Cause) => void = () => undefined,
): Promise<Omit<PageDetails, 'bytes'>> {
  return withSupplements(
    own,
    await readAll(page?.sidecars ?? [], warn),
    page?.entry.name ?? '',
    towns,
  );
}

/** The same, with sidecars that have been read. */
export async function withSupplements(
  own: PageMetadata,
  supplements: readonly Supplement[],
  name: string,
  towns: Towns,
): Promise<Omit<PageDetails, 'bytes'>> {
  const merged = mergeMetadata(own, supplements, name);
  const position = positionOf(merged.exif.gps?.latitude, merged.exif.gps?.longitude);
  const town = position && (await towns.at(position));
  return town ? { ...merged, town } : merged;
}
