/** BookReaderImages.php: one image of a ZIP or a tar, scaled and turned. */
import { ZipleafError } from '../../../../shared/errors.ts';
import { reasonOf, type Rotation, type Size, sizeOf } from '../../../../shared/model/item.ts';
import type { ExportOptions } from '../../../engine/engine.ts';
import { cacheable, inMemory, validityOf } from '../../http/cacheable.ts';
import { allowingAnySite } from '../other-sites.ts';
import type { NamedFiles } from './named-files.ts';
import { asJsonp, numberIn, required } from './parameters.ts';

/** As the Internet Archive's own: 180 days. */
const MAX_AGE_S = 15_552_000;
const LONG_SIDES: Partial<Record<string, number>> = {
  thumb: 100,
  small: 256,
  medium: 512,
  large: 2048,
};
const ANY_SIZE = [1, 1e6] as const;
const JPEG_QUALITY = 75;

/** The divisor. A width or a height alone gives the greatest power of two that is still that large. */
function scaleFor(parameters: URLSearchParams, { width, height }: Size): number {
  const size = parameters.get('size') ?? '';
  const longSide = Object.hasOwn(LONG_SIDES, size) && LONG_SIDES[size];
  if (longSide) return Math.max(1, Math.max(width, height) / longSide);
  const spare = Math.min(
    width / (numberIn(parameters, 'width', ANY_SIZE) ?? 0),
    height / (numberIn(parameters, 'height', ANY_SIZE) ?? 0),
  );
  return (
    numberIn(parameters, 'scale', ANY_SIZE) ??
    (Number.isFinite(spare) ? 2 ** Math.max(0, Math.floor(Math.log2(spare))) : 1)
  );
}

function optionsFor(parameters: URLSearchParams, size: Size): ExportOptions {
  const scale = scaleFor(parameters, size);
  const asked = Number(parameters.get('rotate'));
  const rotation = ([90, 180, 270].includes(asked) ? asked : 0) as Rotation;
  const [width, height] = [size.width, size.height].map((side) =>
    Math.max(1, Math.round(side / scale)),
  );
  return {
    box: rotation % 180 === 0 ? { width, height } : { width: height, height: width },
    fit: 'fill',
    rotation,
    ...(parameters.get('ext') === 'png'
      ? { format: 'png' }
      : { format: 'jpeg', quality: JPEG_QUALITY }),
  };
}

export async function bookImageResponse(
  files: NamedFiles,
  request: Request,
  { searchParams }: URL,
): Promise<Response> {
  const [path, volume] = [required(searchParams, 'zip'), searchParams.get('document')];
  const loaded = await (volume === null ? files.archive(path) : files.book(path, volume));
  const { entry, index } = await files.member(loaded, required(searchParams, 'file'));
  if (index === -1)
    throw new ZipleafError('unsupported', { key: 'entryNotPicture', name: entry.name });
  const response = await cacheable(
    request,
    validityOf(entry, String(searchParams), MAX_AGE_S, loaded),
    async () => {
      if (searchParams.get('ext') === 'json')
        return inMemory(asJsonp(await loaded.identify(index), searchParams));
      const shape = await loaded.shape(index);
      const size = sizeOf(shape);
      if (!size) throw new ZipleafError('damaged', reasonOf(shape), entry.name);
      return inMemory(await loaded.rendition(index, optionsFor(searchParams, size)));
    },
  );
  return allowingAnySite(response);
}
