/** The pages that the window leaves out unless asked: a comic's deleted ones, and a photo's RAW file. */
import { RAW_EXTENSIONS, withoutExtension } from '../../shared/files/names.ts';
import type { ItemSummary, PageEntry } from '../../shared/model/item.ts';

const RAW = new RegExp(`\\.(?:${RAW_EXTENSIONS.join('|')})$`, 'i');
/** What cameras write beside a RAW file. */
const DEVELOPED = /\.(?:jpe?g|hei[cf]|hif)$/i;

export interface HiddenPages {
  /** Each hidden page, with the page that is shown for it. Null for a deleted one, which has none. */
  shownAs: ReadonlyMap<number, number | null>;
  /** The RAW files of each picture that has any. */
  rawsOf: ReadonlyMap<number, readonly number[]>;
}

export const NONE_HIDDEN: HiddenPages = { shownAs: new Map(), rawsOf: new Map() };

function rawPairs(pages: readonly Pick<PageEntry, 'name'>[]): HiddenPages {
  const unpaired = Map.groupBy(
    [...pages.keys()].filter((index) => RAW.test(pages[index]?.name ?? '')),
    (index) => withoutExtension(pages[index]?.name ?? ''),
  );
  const [shownAs, rawsOf] = [new Map<number, number>(), new Map<number, number[]>()];
  for (const [index, { name }] of pages.entries()) {
    if (unpaired.size === 0) break;
    const stem = withoutExtension(name);
    const raws = DEVELOPED.test(name) && unpaired.get(stem);
    if (!raws) continue;
    unpaired.delete(stem);
    rawsOf.set(index, raws);
    for (const raw of raws) shownAs.set(raw, index);
  }
  return { shownAs, rawsOf };
}

export function hiddenPages(
  pages: readonly Pick<PageEntry, 'name'>[],
  { kind, deletedPages = [] }: Pick<ItemSummary, 'kind' | 'deletedPages'>,
): HiddenPages {
  if (kind === 'album') return rawPairs(pages);
  return { ...NONE_HIDDEN, shownAs: new Map(deletedPages.map((index) => [index, null])) };
}

/** Each page, followed by the RAW files that it stands for. */
export function withRaws(indexes: readonly number[], { rawsOf }: HiddenPages): number[] {
  return indexes.flatMap((index) => [index, ...(rawsOf.get(index) ?? [])]);
}
