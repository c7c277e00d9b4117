/** Search over what is said about a page, rather than on it: its caption, keywords, place and name. */
import type { IptcName } from '../model/iptc.ts';
import type { Fields, PageDetails, PageFacts, Town } from '../model/item.ts';
import { placeNames } from '../model/place.ts';
import { flowOf, type FlowWord } from './flow.ts';
import type { Snippet, Word } from './model.ts';
import { matchingWords, type Query, snippetOf, tokenise } from './search.ts';

const SEARCHED: readonly IptcName[] = ['title', 'headline', 'caption', 'subject'];

/** One value a line. */
export function descriptionOf(name: string, iptc: Fields, town?: Town): string {
  // The index is shared by every host, so countries are named in one language.
  const place = placeNames(iptc, town, 'en');
  return [...SEARCHED.flatMap((field) => iptc[field] ?? []), ...place, name]
    .map((value) => value.replace(/[\s\p{Cc}]+/gu, ' ').trim())
    .filter(Boolean)
    .join('\n');
}

export function factsOf(details: Omit<PageDetails, 'exif'>): PageFacts {
  const { taken, utcOffset, isUtc, timeZone, bytes, iptc, town } = details;
  const time = { taken, utcOffset, isUtc, timeZone };
  return {
    ...time,
    bytes,
    text: descriptionOf('', iptc, town),
    town: iptc.city?.[0] ?? town?.name,
  };
}

/** With a space at both ends. No query has the token between the lines, so no phrase spans two. */
export function descriptionTokens(description: string): string {
  const lines = description.split('\n').map((line) => tokenise(line).join(' '));
  return ` ${lines.join(' ¶ ')} `;
}

export function holdsTerm(tokens: string, term: readonly string[]): boolean {
  return tokens.includes(` ${term.join(' ')} `);
}

function flowOfLines(lines: readonly string[]): FlowWord[] {
  const word = (text: string): Word => ({ text, box: [0, 0, 0, 0] });
  const words = lines.join(' · ').split(' ').map(word);
  return flowOf({ width: 0, height: 0, paragraphs: [[words]] });
}

/** Of the lines that match; empty if none does. */
export function descriptionSnippet(description: string, query: Query): Snippet {
  const lines = description
    .split('\n')
    .filter((line) => query.some((term) => holdsTerm(descriptionTokens(line), term)));
  const flow = flowOfLines(lines);
  return snippetOf(flow, matchingWords(flow, query));
}
