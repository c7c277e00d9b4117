import { filmType, type ItemHandle } from '../../engine/engine.ts';
import { cacheableParts, ownBytes, type RequestHead, validityOf } from './cacheable.ts';
import type { ResponseParts } from './responses.ts';

/** The one film route. A range is never cut short, as Electron would take that for the film's end. */
export async function filmParts(
  request: RequestHead,
  loaded: ItemHandle,
  index: number,
): Promise<ResponseParts> {
  const film = await loaded.film(index);
  return cacheableParts(request, validityOf(film, 'film', null, loaded), async () => ({
    ...(await ownBytes(film, loaded)),
    type: filmType(film),
  }));
}
