import { type ImageAddress, INDEXED_THUMBNAIL_SIZE } from '../../../shared/image-urls.ts';
import { A_WHILE, answer, FOREVER, inMemory, ownBytes, validityOf } from './answers.ts';
import type { Stock } from './visitor-calls.ts';

/** The interface's own images. */
export async function imageAnswer(
  { catalogue, loans }: Stock,
  request: Request,
  asked: ImageAddress,
): Promise<Response> {
  const address =
    asked.kind === 'cover'
      ? ({ kind: 'thumbnail', item: asked.cover, index: 0, size: INDEXED_THUMBNAIL_SIZE } as const)
      : asked;
  const edition = await catalogue.current();
  const { publication, index } = edition.page(address.item, address.index);
  const loaded = await loans.get(publication);
  const { images } = loaded;
  const isLatest = address.item === publication.id || address.item === edition.everythingId;
  const validity = (variant: string, maxAge: number): ReturnType<typeof validityOf> =>
    validityOf(loaded.index.entry(index), variant, isLatest ? maxAge : 0, loaded);

  switch (address.kind) {
    case 'preview': {
      const preview = images.preview(index);
      if (!preview)
        return new Response(null, { status: 204, headers: { 'Cache-Control': 'no-store' } });
      return answer(request, validity(`preview ${preview.bytes.length}`, 0), () =>
        Promise.resolve(inMemory(preview)),
      );
    }
    case 'thumbnail':
      return answer(request, validity(String(address.size), FOREVER), () =>
        images.thumbnail(index, address.size).then(inMemory),
      );
    case 'page':
      return answer(request, validity(JSON.stringify(address.size), FOREVER), () =>
        images.page(index, address.size).then(inMemory),
      );
  }
}

/** A picture's own bytes. A page of a PDF has none, so it is rendered. */
export async function dataAnswer(
  { catalogue, loans }: Stock,
  request: Request,
  picture: string,
): Promise<Response> {
  const { publication, index } = (await catalogue.current()).picture(picture);
  const loaded = await loans.get(publication);
  const entry = loaded.index.entry(index);
  return answer(request, validityOf(entry, 'data', A_WHILE, loaded), () =>
    entry.part
      ? loaded.images.rendition(index, { box: {}, rotation: 0, format: 'jpeg' }).then(inMemory)
      : ownBytes(entry),
  );
}
