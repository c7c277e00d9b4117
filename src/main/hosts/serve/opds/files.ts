/** What an OPDS app fetches of an item: its pictures as JPEGs, and the whole of it as one file. */
import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { portableName } from '../../../../shared/files/safe-names.ts';
import { type Size, sizeOf } from '../../../../shared/model/item.ts';
import { shrunkToFit } from '../../../../shared/model/regions.ts';
import { rethrow } from '../../../containers/disk-error.ts';
import { diskPath } from '../../../containers/disk-names.ts';
import { fileEntry } from '../../../containers/file-entry.ts';
import { ifPositionStuck, type ItemHandle } from '../../../engine/engine.ts';
import { digest } from '../../../engine/ids.ts';
import { cacheable, FIVE_MINUTES, inMemory, ownBytes, validityOf } from '../../http/cacheable.ts';
import { downloadResponse, notFound } from '../../http/responses.ts';
import { summaryOf, titleOf } from '../catalog.ts';
import type { ServedItem } from '../served-item.ts';
import { boundDownload } from './download-format.ts';

const QUALITY = 85;

/** Fitted inside the box, and never enlarged. */
export function pageResponse(
  request: Request,
  loaded: ItemHandle,
  index: number,
  box: Size,
): Promise<Response> {
  const page = loaded.item.pages[index];
  if (!page) throw notFound();
  return cacheable(
    request,
    validityOf(page.entry, JSON.stringify(box), FIVE_MINUTES, loaded),
    async () => {
      const size = sizeOf(await loaded.shape(index)) ?? box;
      return inMemory(
        await loaded.rendition(index, {
          box: shrunkToFit(size, box),
          rotation: 0,
          format: 'jpeg',
          quality: QUALITY,
        }),
      );
    },
  );
}

/** Undefined if it cannot be sent without a position that is to be hidden. */
async function ownFile(
  request: Request,
  { open }: ServedItem,
  loaded: ItemHandle,
): Promise<Response | undefined> {
  // Listed again, so that a file that has since become a link is confined as any other is.
  const { path, scratch } = await open();
  if (scratch !== loaded.item.scratch) scratch?.release();
  const entry = fileEntry(basename(path), path, await stat(diskPath(path)).catch(rethrow));
  if (loaded.item.kind !== 'book' && !(await loaded.clearsArchive(entry))) return undefined;
  const validity = validityOf(entry, 'file', FIVE_MINUTES, loaded);
  return cacheable(request, validity, () => ownBytes(entry, loaded)).catch(
    ifPositionStuck(() => undefined),
  );
}

function boundFile(request: Request, loaded: ItemHandle, format: 'pdf' | 'cbz'): Response {
  const indexes = [...loaded.item.pages.keys()];
  const job = loaded.saving(
    indexes,
    () => undefined,
    // The item itself hides positions, unless its owner shows them.
    { format, quality: 'exact', keepsPosition: true },
    summaryOf(loaded, []),
  );
  return downloadResponse(request.method === 'HEAD' ? [] : job.download());
}

/** A name in another script leaves little in ASCII, so a hash keeps it apart from the next. */
function inAscii(name: string): string {
  const plain = portableName(name.normalize('NFKD').replace(/\p{M}/gu, ''));
  const ascii = plain.replace(/[^ -~]+/g, '_');
  return ascii === plain ? ascii : ascii.replace(/(?=\.\w+$)/, ` ${digest(name).slice(0, 6)}`);
}

/** KOReader reads only `filename`, which must be ASCII. A portable name needs no escaping there. */
function attachment(wanted: string): string {
  const name = portableName(wanted).toWellFormed();
  const escaped = encodeURIComponent(name).replace(
    /['()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16)}`,
  );
  return `attachment; filename="${inAscii(name)}"; filename*=UTF-8''${escaped}`;
}

export async function fileResponse(
  request: Request,
  served: ServedItem,
  loaded: ItemHandle,
): Promise<Response> {
  const own = served.download.isOwnFile ? await ownFile(request, served, loaded) : undefined;
  const { extension, type } = own ? served.download : boundDownload(loaded.item);
  const response = own ?? boundFile(request, loaded, extension === 'pdf' ? 'pdf' : 'cbz');
  response.headers.set('Content-Type', type);
  response.headers.set('Content-Disposition', attachment(`${titleOf(served)}.${extension}`));
  return response;
}
