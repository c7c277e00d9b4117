import { extensionOf } from '../../../shared/files/names.ts';
import type { PageDetails, PageMetadata } from '../../../shared/model/item.ts';
import { positionOf } from '../../../shared/model/place.ts';
import type { Entry } from '../../containers/container.ts';
import { ifUnchanged } from '../../containers/file-entry.ts';
import { readHead } from '../../containers/read.ts';
import { mergeMetadata, type Supplement } from '../../imaging/metadata/merge.ts';
import { readTakeout } from '../../imaging/metadata/takeout.ts';
import type { Page } from '../../items/item.ts';
import { MAX_SIDECAR_BYTES } from '../../items/sidecars.ts';
import type { Towns } from '../../places/towns.ts';

async function readSidecar(sidecar: Entry, warn?: () => void): Promise<Supplement> {
  const bytes = await ifUnchanged(sidecar, readHead(sidecar, MAX_SIDECAR_BYTES));
  if (extensionOf(sidecar.name) === 'json') return readTakeout(bytes, warn);
  return (await import('../../imaging/metadata/xmp.ts')).readXmp(bytes, warn);
}

/**
 * Fills what a picture's own metadata lacks, and names its town. Sidecars are read afresh, as they
 * change apart from it.
 */
export async function withSidecars(
  own: PageMetadata,
  page: Page | undefined,
  towns: Towns,
  onUnreadable?: () => void,
): Promise<Omit<PageDetails, 'bytes'>> {
  const supplements: Supplement[] = [];
  for (const sidecar of [...(page?.sidecars ?? []), ...((await page?.findSidecars?.()) ?? [])]) {
    // Any JSON file with a matching name is tried, so a failure usually means that it is no
    // sidecar.
    const supplement = await readSidecar(sidecar, onUnreadable).catch(() => undefined);
    if (supplement) supplements.push(supplement);
  }
  const merged = mergeMetadata(own, supplements, page?.entry.name ?? '');
  const position = positionOf(merged.exif.gps?.latitude, merged.exif.gps?.longitude);
  const town = position && (await towns.at(position));
  return town ? { ...merged, town } : merged;
}
