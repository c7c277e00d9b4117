import { filmType, type LoadedItem } from '../../engine/engine.ts';
import { cacheableParts, ownBytes, type RequestHead, validityOf } from './cacheable.ts';
import type { ResponseParts } from './responses.ts';

/** The one film route. A range is never cut short, as Electron would take that for the film's end. */
export function filmParts(
  request: RequestHead,
  loaded: LoadedItem,
  index: number,
): Promise<ResponseParts> {
  const validity = validityOf(loaded.films.entry(index), 'film', null, loaded);
  return cacheableParts(request, validity, async () => {
    const entry = await loaded.films.seekable(index);
    return { ...(await ownBytes(entry, loaded)), type: filmType(entry) };
  });
}
