/** All the served pages as one album, which a slideshow runs across. No item is opened to list it. */
import type { ItemSummary } from '../../../shared/model.ts';
import { words } from '../../../shared/words/index.ts';
import type { Edition } from './edition.ts';

export function everythingSummary(
  { everythingId, publications }: Edition,
  position: number,
): ItemSummary {
  const [only, another] = publications;
  return {
    id: everythingId,
    title: only && !another ? only.card.title : words.visiting.everything,
    ...{ kind: 'album', direction: 'ltr', position, openedAtPicture: false },
    ...{ metadata: {}, volumes: [], volume: null, contents: [], warnings: [], view: {} },
    ...{ encoding: null, others: { videos: 0, files: 0 } },
  };
}

export function everythingNames({ publications }: Edition): string[] {
  return publications.flatMap(({ card, pageNames }) =>
    pageNames.map((name) => `${card.title.replaceAll('/', ' ')}/${name}`),
  );
}
