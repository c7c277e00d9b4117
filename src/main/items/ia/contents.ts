import type { ContentsEntry } from '../../../shared/model/item.ts';
import type { LeafRecord } from './scandata.ts';

/** Page types that are no place to go to. */
const UNREMARKABLE = /^(?:|normal|delete|(?:blank )?tissue|(?:color|white) card)$/i;
/** These begin something new on every leaf; a run of any other type is one section. */
const LEVELS = ['chapter', 'subchapter', 'subsubchapter'];

/** A table of contents from the page types and chapter titles of the visible leaves. */
export function contentsOf(leaves: readonly (LeafRecord | undefined)[]): ContentsEntry[] {
  return leaves.flatMap((leaf, index): ContentsEntry[] => {
    if (!leaf) return [];
    const { type, heading } = leaf;
    const depth = LEVELS.indexOf(type.toLowerCase());
    const continuesRun = depth === -1 && type === leaves[index - 1]?.type;
    if (!heading.title && (UNREMARKABLE.test(type) || continuesRun)) return [];

    const name = heading.title || type.replace(/^(Title)$/i, '$1 page').replace(' Page', ' page');
    const parts = heading.title ? [heading.label, name] : [name, heading.label];
    const isBackCover = !heading.title && /^cover/i.test(type) && index > leaves.length / 2;
    const title = isBackCover ? 'Back cover' : parts.filter(Boolean).join(' ');
    return [{ title, level: heading.level ?? Math.max(1, depth + 1), index }];
  });
}
