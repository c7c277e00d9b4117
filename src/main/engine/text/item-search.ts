import { sizeOf } from '../../../shared/model/item.ts';
import { descriptionSnippet, holdsTerm } from '../../../shared/text/descriptions.ts';
import { flowOf, type FlowWord } from '../../../shared/text/flow.ts';
import { type Hit, type PageText, scaledTo, type Snippet } from '../../../shared/text/model.ts';
import { matchingWords, type Query, snippetOf } from '../../../shared/text/search.ts';
import type { LoadedItem } from '../item/loaded-item.ts';

/** A page's text with its boxes in the page's own pixels, which OCR need not have used. */
export async function textOfPage(loaded: LoadedItem, index: number): Promise<PageText | null> {
  const text = loaded.text.page(index);
  if (!text) return null;
  const size = sizeOf(await loaded.index.shape(index));
  return size ? scaledTo(text, size) : text;
}

/** The indexes of the pages that hold every term, each in the page's text or in its note. */
export async function pagesMatching(loaded: LoadedItem, query: Query): Promise<number[]> {
  if (query.length === 0 || !loaded.notes.exist) return loaded.text.search(query);
  const notes = await loaded.notes.tokens();
  const terms = query.map((term) => ({ term, inText: new Set(loaded.text.search([term])) }));
  return notes.flatMap((tokens, index) =>
    terms.every(({ term, inText }) => inText.has(index) || holdsTerm(tokens, term)) ? index : [],
  );
}

/** From the page's text if that matches, else from its note. */
export function pageSnippet(
  flow: readonly FlowWord[],
  note: string,
  query: Query,
  matches = matchingWords(flow, query),
): Snippet {
  return matches.length > 0 || !note ? snippetOf(flow, matches) : descriptionSnippet(note, query);
}

/** Where a query matches on a page. This costs far more than finding the page, so is asked apart. */
export async function hitOn(loaded: LoadedItem, index: number, query: Query): Promise<Hit> {
  const text = await textOfPage(loaded, index);
  const flow = text ? flowOf(text) : [];
  const matches = matchingWords(flow, query);
  const boxes = flow.filter((_, at) => matches.includes(at)).map(({ box }) => box);
  return {
    index,
    snippet: pageSnippet(flow, await loaded.notes.text(index), query, matches),
    boxes,
  };
}
