/** IIIF, for libraries' viewers such as Mirador and OpenSeadragon. */
import type { MiddlewareHandler } from 'hono';
import { Hono } from 'hono/tiny';
import { toFailure, ZipleafError } from '../../../../shared/errors.ts';
import { reasonOf, type Size, sizeOf } from '../../../../shared/model/item.ts';
import { areaOf } from '../../../../shared/model/regions.ts';
import type { ItemHandle, Picture } from '../../../engine/engine.ts';
import { cacheable, FIVE_MINUTES, inMemory, validityOf } from '../../http/cacheable.ts';
import { failureParts, notFound, redirect, respond, toResponse } from '../../http/responses.ts';
import { type Access, askForKey, forVisitor, keyInAddress, mayListCollection } from '../access.ts';
import { allowingAnySite, originFor } from '../other-sites.ts';
import type { ServedLibrary } from '../served-library.ts';
import { imageInformation, type ImageRequest, parseImageRequest } from './image-request.ts';
import { collectionOf, manifestOf, textOf } from './presentation.ts';

const NOT_IMPLEMENTED = 501;

/** A viewer on another site asks first, as it sends an Accept header with a profile in it. */
export function preflight(): Response {
  const headers = {
    'Access-Control-Allow-Headers': 'Accept, Authorization',
    'Access-Control-Max-Age': '86400',
  };
  return allowingAnySite(new Response(null, { status: 204, headers }));
}

function baseOf(request: Request): string {
  const key = keyInAddress(new URL(request.url));
  return `${originFor(request).origin}/iiif${key ? `/key/${key}` : ''}`;
}

/** JSON-LD, unless only plain JSON is asked for. */
function documentResponse(request: Request, document: object): Response {
  const accepted = request.headers.get('Accept') ?? '';
  const isPlain = accepted.includes('application/json') && !accepted.includes('ld+json');
  const { '@context': profile } = document as { '@context': string };
  const type = isPlain ? 'application/json' : `application/ld+json;profile="${profile}"`;
  return respond({ type, bytes: Buffer.from(JSON.stringify(document)) }, 'no-cache');
}

/** Whole pages are cached, as a viewer shows them by the dozen as thumbnails. */
function render(
  loaded: ItemHandle,
  index: number,
  page: Size,
  { rect, size, finish }: ImageRequest,
): Promise<Picture> {
  const { isMirrored, rotation, tones, format } = finish;
  const isPlain =
    areaOf(rect) === areaOf(page) && !isMirrored && rotation === 0 && tones === 'colour';
  return isPlain
    ? loaded.rendition(index, { box: size, fit: 'fill', rotation, format })
    : loaded.region(index, rect, size, finish);
}

/** Any site may read the answers, errors included. */
const shared: MiddlewareHandler = async (context, next) => {
  await next();
  allowingAnySite(context.res);
};

export function iiifRoutes(library: ServedLibrary, access: Access): Hono {
  const { catalogs } = library;
  const findPicture = async (
    id: string,
  ): Promise<{ loaded: ItemHandle; index: number; page: Size }> => {
    const { served, index } = (await catalogs.current()).picture(id);
    const loaded = await library.load(served);
    const shape = await loaded.shape(index);
    const page = sizeOf(shape);
    if (!page) throw new ZipleafError('damaged', reasonOf(shape), loaded.entry(index).name);
    return { loaded, index, page };
  };

  return new Hono()
    .get('/collection.json', shared, async ({ req }) =>
      mayListCollection(req.raw, access)
        ? documentResponse(req.raw, collectionOf(baseOf(req.raw), await catalogs.withUploads()))
        : askForKey(new URL(req.url)),
    )
    .get('/:item{[0-9a-f]{32}}/manifest.json', shared, async ({ req }) => {
      const served = (await catalogs.withUploads()).served(req.param('item'));
      if (served.pictureIds.length === 0) throw notFound();
      return documentResponse(
        req.raw,
        await manifestOf(baseOf(req.raw), served, await library.load(served)),
      );
    })
    .get('/:item{[0-9a-f]{32}}/text/:page{[1-9]\\d*}', shared, async ({ req }) => {
      const catalog = await catalogs.current();
      const { served, index } = catalog.page(req.param('item'), Number(req.param('page')) - 1);
      return documentResponse(
        req.raw,
        await textOf(baseOf(req.raw), served, await library.load(served), index),
      );
    })
    .get('/images/:picture{[0-9a-f]{64}}', shared, ({ req }) =>
      redirect(`${baseOf(req.raw)}/images/${req.param('picture')}/info.json`, 303),
    )
    .get('/images/:picture/info.json', shared, async ({ req }) => {
      const picture = req.param('picture');
      return documentResponse(
        req.raw,
        imageInformation(`${baseOf(req.raw)}/images/${picture}`, (await findPicture(picture)).page),
      );
    })
    .get('/images/:picture/:region/:size/:rotation/:file', shared, async ({ req }) => {
      const { picture, region, size, rotation, file } = req.param();
      const { loaded, index, page } = await findPicture(picture);
      let asked: ImageRequest;
      try {
        asked = parseImageRequest(page, region, size, rotation, file);
      } catch (error) {
        const failure = forVisitor(toFailure(error));
        const parts = failureParts(failure);
        return toResponse(
          failure.code === 'unsupported' ? { ...parts, status: NOT_IMPLEMENTED } : parts,
        );
      }
      const validity = validityOf(loaded.entry(index), JSON.stringify(asked), FIVE_MINUTES, loaded);
      return cacheable(req.raw, validity, () => render(loaded, index, page, asked).then(inMemory));
    });
}
