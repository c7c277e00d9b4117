import { sizeOf } from '../../../shared/model/item.ts';
import { descriptionSnippet, holdsTerm } from '../../../shared/text/descriptions.ts';
import { flowOf, type FlowWord } from '../../../shared/text/flow.ts';
import { type Hit, type PageText, scaledTo, type Snippet } from '../../../shared/text/model.ts';
import { matchingWords, type Query, snippetOf } from '../../../shared/text/search.ts';
import type { PageIndex } from '../pages/page-index.ts';
import type { PageDescriptions } from './descriptions.ts';
import type { ItemText } from './item-text.ts';

/** From the page's text if that matches, else from its description. */
export function pageSnippet(
  flow: readonly FlowWord[],
  description: string,
  query: Query,
  matches = matchingWords(flow, query),
): Snippet {
  return matches.length > 0 || !description
    ? snippetOf(flow, matches)
    : descriptionSnippet(description, query);
}

/** Searches one item's text, and its pages' descriptions. */
export class ItemSearch {
  readonly #text: ItemText;
  readonly #descriptions: PageDescriptions;
  readonly #index: PageIndex;

  constructor(text: ItemText, descriptions: PageDescriptions, index: PageIndex) {
    this.#text = text;
    this.#descriptions = descriptions;
    this.#index = index;
  }

  /** A page's text with its boxes in the page's own pixels, which OCR need not have used. */
  async pageText(index: number): Promise<PageText | null> {
    const text = this.#text.page(index);
    if (!text) return null;
    const size = sizeOf(await this.#index.shape(index));
    return size ? scaledTo(text, size) : text;
  }

  /** The indexes of the pages that hold every term, each in the page's text or in its description. */
  async pages(query: Query): Promise<number[]> {
    if (query.length === 0 || !this.#descriptions.exist) return this.#text.search(query);
    const terms = query.map((term) => ({ term, inText: new Set(this.#text.search([term])) }));
    return (await this.#descriptions.tokens()).flatMap((tokens, index) =>
      terms.every(({ term, inText }) => inText.has(index) || holdsTerm(tokens, term)) ? index : [],
    );
  }

  /** Where a query matches on a page. This costs far more than finding the page. */
  async hit(index: number, query: Query): Promise<Hit> {
    const text = await this.pageText(index);
    const flow = text ? flowOf(text) : [];
    const matches = matchingWords(flow, query);
    const boxes = flow.filter((_, at) => matches.includes(at)).map(({ box }) => box);
    const snippet = pageSnippet(flow, await this.#descriptions.text(index), query, matches);
    return { index, snippet, boxes };
  }
}
