/** What an OPDS app fetches of an item: its pictures as JPEGs, and the whole of it as one file. */
import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { portableName } from '../../../../shared/files/safe-names.ts';
import { type Size, sizeOf } from '../../../../shared/model/item.ts';
import { shrunkToFit } from '../../../../shared/model/regions.ts';
import { diskPath, fileEntry, rethrow } from '../../../containers/disk.ts';
import { type LoadedItem, SaveJob } from '../../../engine/engine.ts';
import { cacheable, FIVE_MINUTES, inMemory, ownBytes, validityOf } from '../../http/cacheable.ts';
import { downloadResponse, notFound } from '../../http/responses.ts';
import { summaryOf, titleOf } from '../catalog.ts';
import type { ServedItem } from '../served-item.ts';

const QUALITY = 85;

/** Fitted inside the box, and never enlarged. */
export function pageResponse(
  request: Request,
  loaded: LoadedItem,
  index: number,
  box: Size,
): Promise<Response> {
  const page = loaded.item.pages[index];
  if (!page) throw notFound();
  return cacheable(
    request,
    validityOf(page.entry, JSON.stringify(box), FIVE_MINUTES, loaded),
    async () => {
      const size = sizeOf(await loaded.index.shape(index)) ?? box;
      return inMemory(
        await loaded.images.rendition(index, {
          box: shrunkToFit(size, box),
          rotation: 0,
          format: 'jpeg',
          quality: QUALITY,
        }),
      );
    },
  );
}

async function ownFile(
  request: Request,
  { open }: ServedItem,
  loaded: LoadedItem,
): Promise<Response> {
  // Listed again, so that a file that has since become a link is confined as any other is.
  const { path, scratch } = await open();
  if (scratch !== loaded.item.scratch) scratch?.release();
  const entry = fileEntry(basename(path), path, await stat(diskPath(path)).catch(rethrow));
  return cacheable(request, validityOf(entry, 'file', FIVE_MINUTES, loaded), () => ownBytes(entry));
}

function boundFile(request: Request, loaded: LoadedItem, format: 'pdf' | 'cbz'): Response {
  const indexes = [...loaded.item.pages.keys()];
  const job = new SaveJob(
    loaded,
    indexes,
    () => undefined,
    { format, isSmaller: false },
    summaryOf(loaded, []),
  );
  return downloadResponse(request.method === 'HEAD' ? [] : job.download());
}

export async function fileResponse(
  request: Request,
  served: ServedItem,
  loaded: LoadedItem,
): Promise<Response> {
  const { extension, type, isOwnFile } = served.download;
  const response = isOwnFile
    ? await ownFile(request, served, loaded)
    : boundFile(request, loaded, extension === 'pdf' ? 'pdf' : 'cbz');
  const name = encodeURIComponent(
    portableName(`${titleOf(served)}.${extension}`).toWellFormed(),
  ).replace(/['()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
  response.headers.set('Content-Type', type);
  response.headers.set('Content-Disposition', `attachment; filename*=UTF-8''${name}`);
  return response;
}
