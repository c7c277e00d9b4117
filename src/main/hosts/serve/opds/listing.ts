/** A catalog in the orders that the feeds show it. Each is worked out once, when it is first asked for. */
import { compare, inSeriesOrder, seriesKeyOf } from '../../../../shared/model/series-order.ts';
import { tokenise } from '../../../../shared/text/search.ts';
import { digest } from '../../../engine/ids.ts';
import type { Catalog } from '../catalog.ts';
import type { ServedItem } from '../served-item.ts';

export interface Series {
  id: string;
  name: string;
  items: ServedItem[];
}

export class Listing {
  readonly items: readonly ServedItem[];
  /** When the newest item last changed, in milliseconds since 1970. */
  readonly changedAt: number;
  #byTitle: ServedItem[] | undefined;
  #newestFirst: ServedItem[] | undefined;
  #series: Map<string, Series> | undefined;
  #words: string[] | undefined;

  constructor({ items }: Catalog) {
    // Comic and book apps have no use for an album of only films.
    this.items = items.filter(({ pageNames }) => pageNames.length > 0);
    this.changedAt = this.items.reduce((latest, { card }) => Math.max(latest, card.addedAt), 0);
  }

  get byTitle(): ServedItem[] {
    return (this.#byTitle ??= this.items.toSorted((a, b) => compare(a.card.title, b.card.title)));
  }

  get newestFirst(): ServedItem[] {
    return (this.#newestFirst ??= this.items.toSorted((a, b) => b.card.addedAt - a.card.addedAt));
  }

  /** By id, in the order of their names. Their items are in no order yet. */
  get series(): Map<string, Series> {
    if (this.#series) return this.#series;
    const groups = Map.groupBy(this.items, ({ card }) => card.series && seriesKeyOf(card.series));
    const all = [...groups].flatMap(([key, items]) =>
      key === null ? [] : { id: digest(key), name: items[0]?.card.series?.name ?? '', items },
    );
    all.sort((a, b) => compare(a.name, b.name));
    return (this.#series = new Map(all.map((series) => [series.id, series])));
  }

  /** Every word must be in the title, the author or the series. Part of a word will do. */
  search(text: string): ServedItem[] {
    const terms = tokenise(text);
    const words = (this.#words ??= this.byTitle.map(({ card }) =>
      tokenise([card.title, card.author, card.series?.name].join(' ')).join(' '),
    ));
    return this.byTitle.filter(
      (_, at) => terms.length > 0 && terms.every((term) => words[at]?.includes(term)),
    );
  }
}

export function inOrder({ items }: Series): ServedItem[] {
  return inSeriesOrder(items.map((served) => ({ ...served.card, served }))).map(
    ({ served }) => served,
  );
}
