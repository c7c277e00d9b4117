import type { Cause } from '../../shared/causes.ts';
import { checkBytes } from './container.ts';
import { decodeText } from './decode-text.ts';
import { type EntryBytes, readEntry } from './read.ts';

/** A whole file of metadata. One past the limit is refused by its declared size, unread. */
export async function readText(
  entry: EntryBytes,
  limit: number,
  warn?: (warning: Cause) => void,
): Promise<string> {
  checkBytes(entry.size, limit);
  return decodeText(await readEntry(entry), warn);
}
