import { extensionOf } from '../../../shared/files/names.ts';
import type { PageMetadata } from '../../../shared/model/item.ts';
import type { Entry } from '../../containers/container.ts';
import { readHead } from '../../containers/read.ts';
import { ifUnchanged } from '../../containers/unchanged.ts';
import { mergeMetadata, type Supplement } from '../../imaging/metadata/merge.ts';
import { readTakeout } from '../../imaging/metadata/takeout.ts';
import type { Page } from '../../items/item.ts';
import { MAX_SIDECAR_BYTES } from '../../items/sidecars.ts';

async function readSidecar(sidecar: Entry): Promise<Supplement> {
  const bytes = await ifUnchanged(sidecar, readHead(sidecar, MAX_SIDECAR_BYTES));
  if (extensionOf(sidecar.name) === 'json') return readTakeout(bytes);
  return (await import('../../imaging/metadata/xmp.ts')).readXmp(bytes);
}

/** Fills what a picture's own metadata lacks. Sidecars are read afresh, as they change apart from it. */
export async function withSidecars(
  own: PageMetadata,
  page: Page | undefined,
): Promise<PageMetadata> {
  const supplements: Supplement[] = [];
  for (const sidecar of [...(page?.sidecars ?? []), ...((await page?.findSidecars?.()) ?? [])]) {
    // Any JSON file with a matching name is tried, so a failure usually means that it is no
    // sidecar.
    const supplement = await readSidecar(sidecar).catch(() => undefined);
    if (supplement) supplements.push(supplement);
  }
  return mergeMetadata(own, supplements, page?.entry.name ?? '');
}
