/** Tells apart items whose pages have the same names and sizes, reading as little as it can. */
import { stat } from 'node:fs/promises';
import type { Entry } from '../../containers/container.ts';
import { diskPath } from '../../containers/disk-names.ts';
import { type Span, withSpan } from '../../containers/span.ts';
import { checksumOf, digest } from '../../engine/ids.ts';
import { pagesAndFilms } from '../../items/films.ts';
import type { Item } from '../../items/item.ts';

/** Each is a share of the way through. Uncompressed scans begin alike, with a header and a margin. */
const SAMPLED_PAGES = [0, 0.25, 0.5, 0.75, 1];
const SAMPLED_PLACES = [0.3, 0.6, 1];
const SAMPLE_BYTES = 16 * 1024;

/** For a page that would have to be unpacked, the file that holds it stands in. */
async function spanOnDisk({ location, file }: Entry): Promise<Span> {
  if (location.format === 'plain' && 'path' in location.span && location.span.path === file)
    return location.span;
  return { path: file, start: 0, size: (await stat(diskPath(file))).size };
}

async function sampleOf(entry: Entry): Promise<string> {
  const span = await spanOnDisk(entry);
  const lastStart = Math.max(0, span.size - SAMPLE_BYTES);
  return withSpan(span, async (readAt) => {
    const samples: Buffer[] = [];
    for (const place of SAMPLED_PLACES)
      samples.push(await readAt(Math.floor(place * lastStart), SAMPLE_BYTES));
    return digest(...samples);
  });
}

/** It depends on no path, time or salt. */
export async function contentHashOf(item: Item): Promise<string> {
  const entries = (item.pages.length > 0 ? item.pages : pagesAndFilms(item)).map(
    ({ entry }) => entry,
  );
  const checksums = entries.map(checksumOf);
  // A document's pages all lie in the same bytes.
  const unlisted = entries.filter(({ part }, at) => !checksums[at] && (!part || at === 0));
  const sampled = new Set(
    SAMPLED_PAGES.flatMap((share) => unlisted[Math.round(share * (unlisted.length - 1))] ?? []),
  );
  // A page that cannot be read is reported when it is shown.
  const samples = await Promise.all([...sampled].map((entry) => sampleOf(entry).catch(() => '')));
  return digest(checksums.join(), ...samples);
}
