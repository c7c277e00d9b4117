import type { Cause } from '../../../shared/causes.ts';
import { baseName } from '../../../shared/files/names.ts';
import type { Archives } from '../../containers/archive.ts';
import type { Entry } from '../../containers/container.ts';
import { halfOf, type Item } from '../item.ts';
import { findCompanions } from './companions.ts';
import { contentsOf } from './contents.ts';
import { directionOf, readMetadata } from './metadata.ts';
import { findOcrFiles } from './ocr-files.ts';
import { readPageNumbers } from './page-numbers.ts';
import { type LeafRecord, readScandata } from './scandata.ts';
import { leafNumber } from './volumes.ts';

export interface BookParts {
  path: string;
  /** The title to use if meta.xml gives none. */
  name: string;
  prefix: string;
  leaves: Entry[];
  /** The files around the stack, named as the prefix is. */
  files: readonly Entry[];
  meta: Entry | undefined;
  volumes: string[];
  volume: string | null;
  warnings: Cause[];
}

interface Leaf {
  number: number;
  entry: Entry;
  record?: LeafRecord;
}

/** Joins by leaf number, never by position: stacks start at 0 or 1, and have gaps. */
function visibleLeaves(stack: Entry[], records: LeafRecord[], warnings: Cause[]): Leaf[] {
  const unlisted = new Map(stack.map((entry) => [leafNumber(entry.name) ?? -1, entry]));
  const leaves: Leaf[] = [];
  const missing: number[] = [];
  for (const record of records) {
    const entry = unlisted.get(record.number);
    unlisted.delete(record.number);
    if (record.hidden) continue;
    if (entry) leaves.push({ number: record.number, entry, record });
    else missing.push(record.number);
  }
  if (missing.length > 0) {
    const which = missing.slice(0, 5).join(', ') + (missing.length > 5 ? ', …' : '');
    warnings.push({ key: 'leavesMissing', number: missing.length, detail: which });
  }
  if (unlisted.size === 0) return leaves;

  // Scandata that is absent or cut short must not cost the leaves that it fails to mention.
  const others = [...unlisted].map(([number, entry]) => ({ number, entry }));
  return [...leaves, ...others].sort((a, b) => a.number - b.number);
}

function titleLeafIndex(leaves: Leaf[]): number {
  return Math.max(
    0,
    leaves.findIndex(({ record }) => /^title( page)?$/i.test(record?.type ?? '')),
  );
}

/** A stack alone is a book. Missing files are reported only if other files of the item are present. */
function missingFiles({ prefix, meta }: BookParts, scandata: Entry | undefined): Cause[] {
  if (meta && !scandata) {
    return [{ key: 'scandataMissing', name: baseName(prefix) }];
  }
  return scandata && !meta ? [{ key: 'recordMissing', name: baseName(prefix) }] : [];
}

export async function makeBook(parts: BookParts, archives: Archives): Promise<Item> {
  const { prefix, files, meta } = parts;
  const { scandata, pageNumbers, marc, dublinCore, ofVolume } = findCompanions(files, prefix, meta);
  const warnings = [...parts.warnings, ...missingFiles(parts, scandata)];
  const metadata = await readMetadata({ meta, marc, dublinCore }, warnings);
  const records = scandata ? await readScandata(scandata, archives, warnings) : [];
  const guessedLabels = pageNumbers && (await readPageNumbers(pageNumbers, warnings));

  const direction = directionOf(metadata) ?? 'ltr';
  const leaves = visibleLeaves(parts.leaves, records, warnings);
  return {
    path: parts.path,
    title: metadata.title?.[0] ?? parts.name,
    kind: 'book',
    direction,
    start: leaves.length > 2 ? titleLeafIndex(leaves) : 0,
    // An old book's binding is blank.
    cover: titleLeafIndex(leaves),
    metadata,
    pages: leaves.map(({ number, entry, record }) => ({
      entry,
      label: record?.label ?? guessedLabels?.get(number) ?? null,
      half: halfOf(record?.side, direction),
      expectedSize: record?.size ?? null,
      leaf: { number, type: record?.type ?? undefined },
    })),
    others: [],
    volumes: parts.volumes,
    volume: parts.volume,
    contents: contentsOf(leaves.map(({ record }) => record)),
    ocrFiles: findOcrFiles(ofVolume, {
      scandata: records.map(({ number }) => number),
      stack: parts.leaves.flatMap(({ name }) => leafNumber(name) ?? []).sort((a, b) => a - b),
      visible: leaves.map(({ number }) => number),
    }),
    warnings,
  };
}
