/** ZipGallery's protocol: the entries of a ZIP, their thumbnails, and a list of what they hold. */
import { ZipleafError } from '../../../../shared/errors.ts';
import type { ExportOptions, ItemHandle } from '../../../engine/engine.ts';
import { digest } from '../../../engine/ids.ts';
import { cacheable, FIVE_MINUTES, inMemory, ownBytes, validityOf } from '../../http/cacheable.ts';
import { notFound } from '../../http/responses.ts';
import { allowingAnySite } from '../other-sites.ts';
import type { NamedFiles } from './named-files.ts';
import { numberIn, required } from './parameters.ts';

const DEFAULT_SIDE = 50;
const MAX_SIDE = 4096;
/** The list is one answer, which is held in memory. */
const MAX_LISTED_PIXELS = 250e6;

function thumbnailOptions(parameters: URLSearchParams): ExportOptions {
  const width = numberIn(parameters, 'tnw', [-MAX_SIDE, MAX_SIDE]) ?? DEFAULT_SIDE;
  const height = numberIn(parameters, 'tnh', [1, MAX_SIDE]) ?? DEFAULT_SIDE;
  if (width === 0 || !Number.isInteger(width) || !Number.isInteger(height))
    throw new ZipleafError('bad-request', { key: 'badThumbnailSize' });
  // With only a height given, a very wide picture needs a limit too.
  const shape =
    width < 0
      ? { box: { width: 4 * MAX_SIDE, height } }
      : { box: { width, height }, fit: 'cover' as const };
  return { ...shape, rotation: 0, format: 'jpeg' };
}

async function describe(
  loaded: ItemHandle,
  index: number,
  thumbnail: ExportOptions | undefined,
): Promise<object> {
  const { name } = loaded.entry(index);
  const { width, height } = await loaded.shape(index);
  const { exif, iptc } = await loaded.details(index);
  // A damaged picture costs only its own thumbnail.
  const picture = thumbnail && (await loaded.rendition(index, thumbnail).catch(() => undefined));
  return {
    name,
    exif: {
      COMPUTED: { Width: width, Height: height },
      IFD0: exif.ifd0 ?? {},
      EXIF: exif.exif ?? {},
      GPS: exif.gps ?? {},
    },
    iptc: { ...iptc, filename: name },
    thumbnail: picture?.bytes.toString('base64'),
  };
}

async function infoResponse(
  request: Request,
  loaded: ItemHandle,
  parameters: URLSearchParams,
): Promise<Response> {
  const thumbnail =
    parameters.get('tnw') || parameters.get('tnh') ? thumbnailOptions(parameters) : undefined;
  const { width = 0, height = 0 } = thumbnail?.box ?? {};
  if (loaded.item.pages.length * height * (thumbnail?.fit ? width : height) > MAX_LISTED_PIXELS)
    throw new ZipleafError('too-large', {
      key: 'thumbnailsTooLarge',
      limit: MAX_LISTED_PIXELS / 1e6,
    });

  const validity = {
    etag: digest(loaded.id, JSON.stringify([thumbnail, loaded.hidesPositions])),
    maxAge: loaded.item.isEncrypted ? null : FIVE_MINUTES,
  };
  const response = await cacheable(request, validity, async () => {
    const list: object[] = [];
    await loaded.forEachPage(
      async (index) => void (list[index] = await describe(loaded, index, thumbnail)),
    );
    return inMemory({ type: 'application/json', bytes: Buffer.from(JSON.stringify(list)) });
  });
  return allowingAnySite(response);
}

async function archiveResponse(
  files: NamedFiles,
  request: Request,
  loaded: ItemHandle,
  name: string | null,
  parameters: URLSearchParams,
): Promise<Response> {
  if (parameters.has('info')) return infoResponse(request, loaded, parameters);
  const thumbnail = parameters.has('thumb') ? thumbnailOptions(parameters) : undefined;
  const { entry, index } = await files.member(loaded, name ?? required(parameters, 'file'));
  if (thumbnail && index === -1)
    throw new ZipleafError('bad-request', { key: 'entryNotPicture', name: entry.name });
  return cacheable(
    request,
    validityOf(entry, JSON.stringify([thumbnail]), FIVE_MINUTES, loaded),
    () => (thumbnail ? loaded.rendition(index, thumbnail).then(inMemory) : ownBytes(entry, loaded)),
  );
}

/** `galleries.php?zip=…`, under any folder. */
export async function scriptResponse(
  files: NamedFiles,
  request: Request,
  { searchParams }: URL,
): Promise<Response> {
  const file = await files.find(required(searchParams, 'zip'));
  if (!file?.stats.isFile()) throw notFound();
  return archiveResponse(
    files,
    request,
    await files.open(file, { asStored: true }),
    null,
    searchParams,
  );
}

/** `/some/path/gallery.zip/photo.jpg`: the archive is the first part of the path that is a file. */
export async function pathResponse(
  files: NamedFiles,
  request: Request,
  path: string,
  { searchParams }: URL,
): Promise<Response> {
  const parts = path.split('/').filter(Boolean);
  for (let count = 1; count <= parts.length; count++) {
    const file = await files.find(parts.slice(0, count).join('/'));
    if (!file) break;
    if (file.stats.isFile())
      return archiveResponse(
        files,
        request,
        await files.open(file, { asStored: true }),
        parts.slice(count).join('/'),
        searchParams,
      );
  }
  throw notFound();
}
