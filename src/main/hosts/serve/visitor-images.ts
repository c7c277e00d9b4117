import { type ImageAddress, INDEXED_THUMBNAIL_SIZE } from '../../../shared/contract/urls.ts';
import {
  cacheable,
  FIVE_MINUTES,
  FOREVER,
  inMemory,
  ownBytes,
  validityOf,
} from '../http/cacheable.ts';
import type { ServeContext } from './calls.ts';

/** The interface's own images. */
export async function imageAnswer(
  { catalogs, loans }: ServeContext,
  request: Request,
  asked: ImageAddress,
): Promise<Response> {
  const address =
    asked.kind === 'cover'
      ? ({ kind: 'thumbnail', item: asked.cover, index: 0, size: INDEXED_THUMBNAIL_SIZE } as const)
      : asked;
  const catalog = await catalogs.current();
  const { served, index } = catalog.page(address.item, address.index);
  const loaded = await loans.get(served);
  const { images } = loaded;
  const isLatest = address.item === served.id || address.item === catalog.allPicturesId;
  const validity = (variant: string, maxAge: number): ReturnType<typeof validityOf> =>
    validityOf(loaded.index.entry(index), variant, isLatest ? maxAge : 0, loaded);

  switch (address.kind) {
    case 'preview': {
      const preview = images.preview(index);
      if (!preview)
        return new Response(null, { status: 204, headers: { 'Cache-Control': 'no-store' } });
      return cacheable(request, validity(`preview ${preview.bytes.length}`, 0), () =>
        Promise.resolve(inMemory(preview)),
      );
    }
    case 'thumbnail':
      return cacheable(request, validity(String(address.size), FOREVER), () =>
        images.thumbnail(index, address.size).then(inMemory),
      );
    case 'page':
      return cacheable(request, validity(JSON.stringify(address.size), FOREVER), () =>
        images.page(index, address.size).then(inMemory),
      );
  }
}

/** A picture's own bytes. A page of a PDF has none, so it is rendered. */
export async function dataAnswer(
  { catalogs, loans }: ServeContext,
  request: Request,
  picture: string,
): Promise<Response> {
  const { served, index } = (await catalogs.current()).picture(picture);
  const loaded = await loans.get(served);
  const entry = loaded.index.entry(index);
  return cacheable(request, validityOf(entry, 'data', FIVE_MINUTES, loaded), () =>
    entry.part
      ? loaded.images.rendition(index, { box: {}, rotation: 0, format: 'jpeg' }).then(inMemory)
      : ownBytes(entry),
  );
}
