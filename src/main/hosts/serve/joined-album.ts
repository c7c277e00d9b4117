import { servedId } from '../../../shared/contract/addresses.ts';
import { lowerBound } from '../../../shared/model/binary-search.ts';
import type { ItemSummary } from '../../../shared/model/item.ts';
import { strings } from '../../../shared/strings/index.ts';
import { digest } from '../../engine/ids.ts';
import { notFound } from '../http/responses.ts';
import type { ServedItem, ServedPage } from './served-item.ts';

/**
 * The pages of several served items as one album: of all of them, or of those that a visitor chose
 * for a slideshow. Its id lists the chosen ones, so any process can answer for it.
 */
export class JoinedAlbum {
  readonly id: string;
  readonly items: readonly ServedItem[];
  readonly pageCount: number = 0;
  readonly #isEverything: boolean;
  /** The index at which each item starts. */
  readonly #starts: number[] = [];

  constructor(key: string, items: readonly ServedItem[], isEverything: boolean) {
    this.items = items;
    this.#isEverything = isEverything;
    for (const { pageNames } of items) {
      this.#starts.push(this.pageCount);
      this.pageCount += pageNames.length;
    }
    const members = isEverything ? '' : items.map((served) => served.key).join('');
    this.id = servedId(key, digest(members), digest(items.map(({ id }) => id).join())) + members;
  }

  startOf(served: ServedItem): number {
    return this.#starts[this.items.indexOf(served)] ?? 0;
  }

  page(place: number): ServedPage {
    const at = Math.max(0, lowerBound(this.#starts, (start) => start > place) - 1);
    const served = this.items[at];
    if (!served) throw notFound();
    return { served, index: place - (this.#starts[at] ?? 0) };
  }

  pageNames(): string[] {
    return this.items.flatMap(({ card, pageNames }) =>
      pageNames.map((name) => `${card.title.replaceAll('/', ' ')}/${name}`),
    );
  }

  summary(): ItemSummary {
    const titles = [...new Set(this.items.map(({ card }) => card.title))];
    const isNamedByItems = !this.#isEverything || titles.length === 1;
    return {
      id: this.id,
      title: isNamedByItems ? titles.join(', ') : strings.visiting.everything,
      ...{ kind: 'album', direction: 'ltr', position: 0, openedAtPicture: false },
      ...{ metadata: {}, volumes: [], volume: null, contents: [], warnings: [], view: {} },
      ...{ encoding: null, others: { videos: 0, files: 0 } },
    };
  }
}
