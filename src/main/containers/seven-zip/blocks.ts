/** Decides how each file of a RAR or 7z is reached: by itself, or with the others of its block. */
import { isComicInfoName, isJunk, isPictureName } from '../../../shared/files/names.ts';
import { inReadingOrder } from '../../../shared/files/order.ts';
import type { OpenArchive } from '../open-archive.ts';
import type { Listing } from './jobs.ts';
import type { ListedFile } from './listing.ts';

const MIB = 2 ** 20;
/** 7-Zip reads the whole list of files at every run, which past this takes longer than a page. */
const MAX_FILES_READ_ALONE = 2000;
/** It is held in memory, and its time counts against a decoder's limit. */
const MAX_BYTES_READ_ALONE = 24 * MIB;
/** Small blocks are unpacked together up to this size and count, to spare runs of 7-Zip. */
const BATCH = { bytes: 8 * MIB, files: 500 };
/** 7-Zip compares each name that it is given with each in the archive. */
const MAX_COMPARISONS = 1e8;

type NamedFile = ListedFile & { readableName: string };

/** Files that one run of 7-Zip writes end to end, in stored order. */
export interface Batch {
  files: NamedFile[];
  /** No page waits for it. */
  canWait?: boolean;
}

export interface Plan {
  /** Whoever reads one of these unpacks it, in memory. */
  alone: NamedFile[];
  /** A file that is in several is read from the last. */
  batches: Batch[];
}

type NamedListing = Omit<Listing, 'files'> & { files: NamedFile[] };

export function totalSize(files: readonly ListedFile[]): number {
  return files.reduce((total, { size }) => total + size, 0);
}

function batched(blocks: readonly NamedFile[][]): Batch[] {
  const batches: (Batch & { size: number })[] = [];
  for (const files of blocks) {
    const [last, size] = [batches.at(-1), totalSize(files)];
    if (
      last &&
      last.size + size <= BATCH.bytes &&
      last.files.length + files.length <= BATCH.files
    ) {
      last.files.push(...files);
      last.size += size;
    } else batches.push({ files: [...files], size });
  }
  return batches;
}

/** The cover or the description, where reaching it with its block would write much else to disk. */
function pickedOut(
  { files }: NamedListing,
  batches: readonly Batch[],
  { coverOnly, describesLate }: OpenArchive,
): Batch[] {
  if (!coverOnly && !describesLate) return [];
  const kept = files.filter(({ readableName }) => !isJunk(readableName));
  const pictures = coverOnly ? kept.filter(({ readableName }) => isPictureName(readableName)) : [];
  const wanted = new Set([
    ...inReadingOrder(pictures, ({ readableName }) => readableName).slice(0, 1),
    ...kept.filter(({ readableName }) => isComicInfoName(readableName)),
  ]);
  return batches.flatMap((batch) => {
    let end = 0;
    const far = batch.files.filter((file) => (end += file.size) > BATCH.bytes && wanted.has(file));
    return far.length > 0 ? [{ files: far, canWait: describesLate }] : [];
  });
}

export function planReading(listing: NamedListing, archive: OpenArchive): Plan {
  const { files, isEncrypted, canSelectByName } = listing;
  if (!canSelectByName) return { alone: [], batches: [{ files }] };

  // Each run would derive the key again, which is slow by design.
  const mayBeAlone = !isEncrypted && files.length <= MAX_FILES_READ_ALONE;
  const isAlone = ([file, another]: NamedFile[]): boolean =>
    mayBeAlone &&
    !another &&
    !!file &&
    file.size <= MAX_BYTES_READ_ALONE &&
    isPictureName(file.readableName);
  const withData = files.filter(({ size }) => size > 0);
  const blocks = [...Map.groupBy(withData, ({ block }) => block).values()];
  const alone = blocks.filter(isAlone).flat();
  let batches = batched(blocks.filter((block) => !isAlone(block)));
  if (batches.some((batch) => batch.files.length * files.length > MAX_COMPARISONS))
    batches = [{ files }];
  return { alone, batches: [...batches, ...pickedOut(listing, batches, archive)] };
}
