/** Keeps the listings that take a whole unpacking to get: a compressed tar's, or an inner ZIP's. */
import { createHash } from 'node:crypto';
import type { Container } from './container.ts';
import type { OpenArchive } from './open-archive.ts';
import { type FileSpan, type Span, within } from './span.ts';

/** Raise it when the same archive would be listed differently. */
const VERSION = 3;
/** About 15,000 files. A longer listing would push many others out. */
const MAX_BYTES = 4 * 2 ** 20;

interface Stored {
  /** Of the scratch file that all the entries lie in. */
  size: number;
  /** Its spans have only their size, and their start within that file's span. */
  container: Container;
}

/** A compressed tar in a ZIP has two scratch files: a copy of `itself`, and its `contents`. */
type Unpacked = 'itself' | 'contents';

function keyOf({ entry, encoding }: OpenArchive, unpacked: Unpacked): string {
  const source = JSON.stringify([VERSION, entry.file, entry.stamp, encoding, unpacked]);
  return `${createHash('sha256').update(source).digest('hex')}/listing`;
}

function isSpanField(field: string): boolean {
  return field === 'span' || field === 'archive';
}

function liesIn({ entries }: Container, { path }: FileSpan): boolean {
  return (
    entries.length > 0 &&
    entries.every(({ location }) => {
      if (location.format === '7-zip') return false;
      const span = location.format === 'zip' ? location.archive : location.span;
      return 'path' in span && span.path === path;
    })
  );
}

/** Nothing of an encrypted archive is kept. A scratch file has a key if it came out of one. */
export function cacheListing(
  archive: OpenArchive,
  unpacked: Unpacked,
  file: FileSpan,
  container: Container,
): void {
  if (!archive.listings || file.key || container.isEncrypted || !liesIn(container, file)) return;
  const stored: Stored = { size: file.size, container: { ...container, comment: undefined } };
  const json = JSON.stringify(stored, (field, value: Span) =>
    isSpanField(field) ? { start: value.start - file.start, size: value.size } : value,
  );
  if (json.length <= MAX_BYTES) archive.listings.putFact(keyOf(archive, unpacked), json);
}

/** `fileOf` gives the scratch file that the entries will lie in. */
export function cachedListing(
  archive: OpenArchive,
  unpacked: Unpacked,
  fileOf: (size: number) => FileSpan,
): Container | undefined {
  const json = archive.listings?.fact(keyOf(archive, unpacked));
  if (!json) return undefined;
  const { size, container } = JSON.parse(json) as Stored;
  const file = fileOf(size);
  const place = ({ start, size }: Span): Span => within(file, start, size);
  for (const { location } of container.entries) {
    if (location.format === 'zip') location.archive = place(location.archive);
    if (location.format === 'plain') location.span = place(location.span);
  }
  return container;
}
