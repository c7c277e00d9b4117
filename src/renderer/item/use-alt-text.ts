import { plainText } from '../../shared/text/flow.ts';
import { useAnswer } from '../controls/use-answer.ts';
import { useSettled } from '../controls/use-settled.ts';
import { usePageFlow } from '../text/TextProvider.tsx';
import { useItem } from './item-store.ts';

/** Pages that fly past are not asked about. */
const REST_MS = 400;
/** The text layer beside it has the whole page. */
const OPENING_WORDS = 40;

/** What a page says of itself, once the user has come to rest on it: its caption, or how its text begins. */
export function useAltText(index: number, isCurrent: boolean): string | undefined {
  const item = useItem((state) => state.summary.id);
  const isBook = useItem((state) => state.summary.kind === 'book');
  const isWanted = useSettled(isCurrent, REST_MS, false) && isCurrent;
  const iptc = useAnswer('pages.details', isWanted && !isBook ? { item, index } : null)?.iptc;
  const flow = usePageFlow(isWanted ? index : null)?.flow ?? [];
  return (
    (iptc?.caption ?? iptc?.headline ?? iptc?.title)?.[0] ??
    (plainText(flow.slice(0, OPENING_WORDS)) || undefined)
  );
}
