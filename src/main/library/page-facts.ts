import type { IptcName } from '../../shared/iptc.ts';
import type { PageFacts } from '../../shared/model.ts';
import type { LoadedItem } from './loaded-item.ts';

const DESCRIBING: readonly IptcName[] = [
  ...(['title', 'headline', 'caption', 'subject'] as const),
  ...(['city', 'state', 'country', 'authorByline'] as const),
];

/** What pages are sorted and filtered by. */
export function factsOf(loaded: LoadedItem, indexes: readonly number[]): Promise<PageFacts[]> {
  return Promise.all(
    indexes.map(async (index) => {
      const { taken, bytes, iptc } = await loaded.details(index);
      return { taken, bytes, text: DESCRIBING.flatMap((name) => iptc[name] ?? []).join(' ') };
    }),
  );
}
