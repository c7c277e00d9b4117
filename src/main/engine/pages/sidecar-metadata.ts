import * as z from 'zod/mini';
import { extensionOf } from '../../../shared/files/names.ts';
import type { Fields, PageMetadata } from '../../../shared/model/item.ts';
import type { Entry } from '../../containers/container.ts';
import { readHead } from '../../containers/read.ts';
import { ifUnchanged } from '../../containers/unchanged.ts';

const MAX_SIDECAR_BYTES = 4 * 2 ** 20;

const takeoutSchema = z.partial(
  z.object({
    description: z.string(),
    photoTakenTime: z.object({ timestamp: z.coerce.number() }),
    people: z.array(z.object({ name: z.string() })),
    geoData: z.object({ latitude: z.number(), longitude: z.number() }),
  }),
);

function readTakeout(bytes: Buffer): Partial<PageMetadata> {
  const { description, photoTakenTime, people, geoData } = takeoutSchema.parse(
    JSON.parse(new TextDecoder().decode(bytes)),
  );
  const iptc: Fields = {};
  if (description?.trim()) iptc.caption = [description.trim()];
  if (people?.length) iptc.subject = people.map(({ name }) => name);
  const taken = photoTakenTime?.timestamp
    ? new Date(photoTakenTime.timestamp * 1000).toISOString().slice(0, 19)
    : null;
  // Zeros stand for no place.
  return { taken, iptc, exif: geoData?.latitude || geoData?.longitude ? { gps: geoData } : {} };
}

async function readSidecar(sidecar: Entry): Promise<Partial<PageMetadata>> {
  const bytes = await ifUnchanged(sidecar, readHead(sidecar, MAX_SIDECAR_BYTES));
  if (extensionOf(sidecar.name) === 'json') return readTakeout(bytes);
  return (await import('../../imaging/metadata/xmp.ts')).readXmp(bytes);
}

/** Fills what a picture's own metadata lacks. They are read afresh, as they change apart from it. */
export async function withSidecars(
  own: PageMetadata,
  sidecars: readonly Entry[],
): Promise<PageMetadata> {
  let merged = own;
  for (const sidecar of sidecars) {
    // Any JSON file with a matching name is tried, so a failure usually means that it is no
    // sidecar.
    const {
      taken = null,
      exif,
      iptc,
    } = await readSidecar(sidecar).catch((): Partial<PageMetadata> => ({}));
    merged = {
      taken: merged.taken ?? taken,
      exif: { ...exif, ...merged.exif },
      iptc: { ...iptc, ...merged.iptc },
    };
  }
  return merged;
}
