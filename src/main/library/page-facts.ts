import type { PageFacts } from '../../shared/model.ts';
import { noteOf } from '../../shared/text/notes.ts';
import type { LoadedItem } from './loaded-item.ts';

/** What a page is sorted and filtered by. */
export async function factsOf(loaded: LoadedItem, index: number): Promise<PageFacts> {
  const { taken, bytes, iptc } = await loaded.details(index);
  return { taken, bytes, text: noteOf('', iptc) };
}
