import type { Entry } from '../../containers/container.ts';
import type { OcrFile } from '../../text/jobs.ts';

/** Best first: djvu.xml names each page's leaf, and is the smallest. */
const SUFFIXES: [suffix: string, format: OcrFile['format']][] = [
  ['_djvu.xml', 'djvu'],
  ['_hocr.html', 'hocr'],
  ['_hocr.html.gz', 'hocr'],
  ['_abbyy.gz', 'abbyy'],
  ['_abbyy.xml', 'abbyy'],
  ['_abbyy', 'abbyy'],
  ['_chocr.html.gz', 'hocr'],
];

export const OCR_SUFFIXES_BEST_FIRST = SUFFIXES.map(([suffix]) => suffix);

/** Leaf numbers, each list in order. */
export interface LeafLists {
  scandata: number[];
  stack: number[];
  visible: number[];
}

export function findOcrFiles(
  find: (suffix: string) => Entry | undefined,
  { scandata, stack, visible }: LeafLists,
): OcrFile[] {
  const [first = 0, last = 0] = [stack[0], stack.at(-1)];
  const gapless =
    last - first < 2 * stack.length
      ? Array.from({ length: last - first + 1 }, (_, at) => first + at)
      : [];
  // Scandata that was cut short lists only some of the leaves.
  const all = scandata.length >= stack.length ? [scandata, stack] : [stack, scandata];
  return SUFFIXES.flatMap(([suffix, format]) => {
    const entry = find(suffix);
    // djvu.xml holds the visible leaves only; the others hold the hidden ones too.
    const leafOrders = format === 'djvu' ? [visible, ...all] : [...all, visible, gapless];
    return entry ? [{ entry, format, leafOrders, pageLeaves: visible }] : [];
  });
}
