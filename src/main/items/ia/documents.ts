/** An Internet Archive item that has no scans, but a PDF, a DjVu or a comic. */
import { isJunk } from '../../../shared/files/names.ts';
import { inReadingOrder } from '../../../shared/files/order.ts';
import type { Entry } from '../../containers/container.ts';
import type { Item } from '../item.ts';
import { findCompanions } from './companions.ts';
import { directionOf, readMetadata } from './metadata.ts';
import { findOcrFiles } from './ocr-files.ts';
import { findVolumes, type Named } from './volumes.ts';

const DOCUMENT = /^(.+?)(?:_text|_bw)?\.(?:pdf|djvu?|cb[zr7t])$/i;
/** The Archive derives `_text.pdf`, with OCR, from a PDF that has none. */
const DOCUMENTS_BEST_FIRST = [/_text\.pdf$/i, /\.cb.$/i, /(?<!_bw)\.pdf$/i, /\.pdf$/i, /./];

/** What the names of a document, its other copies and its OCR files start with. */
export function documentPrefix({ name }: Named): string {
  return DOCUMENT.exec(name)?.[1] ?? name;
}

/** The best copy of each. */
export function findDocuments<File extends Named>(files: readonly File[]): File[] {
  const rank = ({ name }: Named): number =>
    DOCUMENTS_BEST_FIRST.findIndex((pattern) => pattern.test(name));
  const usable = files.filter(
    ({ name }) => DOCUMENT.test(name) && !name.endsWith('_encrypted.pdf') && !isJunk(name),
  );
  const copies = Map.groupBy(usable, documentPrefix);
  const best = [...copies.values()].map((each) =>
    each.reduce((a, b) => (rank(b) < rank(a) ? b : a)),
  );
  return inReadingOrder(best, ({ name }) => name);
}

/** The volumes that have no stack, in an item where others may. */
export function documentsWithoutStack<File extends Named>(files: readonly File[]): File[] {
  const stacked = new Set(findVolumes(files).map(({ prefix }) => prefix));
  return findDocuments(files).filter((document) => !stacked.has(documentPrefix(document)));
}

/** Adds the item's record to the book made from its PDF, and its OCR for a PDF that has no text. */
export async function withRecord(
  book: Item,
  pdf: Entry,
  meta: Entry,
  files: readonly Entry[],
): Promise<Item> {
  const { marc, dublinCore, ofVolume } = findCompanions(files, documentPrefix(pdf), meta);
  const warnings = [...book.warnings];
  const record = await readMetadata({ meta, marc, dublinCore }, warnings);
  const leaves = [...book.pages.keys()];
  return {
    ...book,
    title: record.title?.[0] ?? book.title,
    direction: directionOf(record) ?? book.direction,
    metadata: { ...book.metadata, ...record },
    ocrFiles: [
      ...book.ocrFiles,
      ...findOcrFiles(ofVolume, { scandata: [], stack: leaves, visible: leaves }),
    ],
    warnings,
  };
}
