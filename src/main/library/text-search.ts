import { sizeOf } from '../../shared/model.ts';
import { flowOf } from '../../shared/text/flow.ts';
import { type Hit, type PageText, scaledTo } from '../../shared/text/model.ts';
import { matchingWords, type Query, snippetOf } from '../../shared/text/search.ts';
import type { LoadedItem } from './loaded-item.ts';

/** A page's text with its boxes in the page's own pixels, which OCR need not have used. */
export async function textOfPage(loaded: LoadedItem, index: number): Promise<PageText | null> {
  const text = loaded.text.page(index);
  if (!text) return null;
  const size = sizeOf(await loaded.index.shape(index));
  return size ? scaledTo(text, size) : text;
}

/** Where a query matches on a page. This costs far more than finding the page, so is asked apart. */
export async function hitOn(loaded: LoadedItem, index: number, query: Query): Promise<Hit> {
  const text = await textOfPage(loaded, index);
  const flow = text ? flowOf(text) : [];
  const matches = matchingWords(flow, query);
  const boxes = flow.filter((_, at) => matches.includes(at)).map(({ box }) => box);
  return { index, snippet: snippetOf(flow, matches), boxes };
}
