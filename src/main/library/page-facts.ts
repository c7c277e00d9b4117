import type { IptcName } from '../../shared/iptc.ts';
import type { PageFacts } from '../../shared/model.ts';
import type { LoadedItem } from './loaded-item.ts';

const DESCRIBING: readonly IptcName[] = [
  ...(['title', 'headline', 'caption', 'subject'] as const),
  ...(['city', 'state', 'country', 'authorByline'] as const),
];

/** What a page is sorted and filtered by. */
export async function factsOf(loaded: LoadedItem, index: number): Promise<PageFacts> {
  const { taken, bytes, iptc } = await loaded.details(index);
  return { taken, bytes, text: DESCRIBING.flatMap((name) => iptc[name] ?? []).join(' ') };
}
