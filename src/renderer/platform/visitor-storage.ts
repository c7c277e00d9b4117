/** What a visitor makes, as their browser stores it. */
import { contentHashIn, namesHashIn } from '../../shared/contract/addresses.ts';
import type { Bookmark, ItemView } from '../../shared/model/item.ts';

interface ItemRecord {
  position?: number;
  depth?: number;
  view?: ItemView;
  bookmarks?: Bookmark[];
  isFinished?: boolean;
  openedAt?: number;
}

/** A browser that forbids storage, or holds something else under the name, starts afresh. */
export function read<T extends object>(name: string): Partial<T> {
  try {
    return { ...(JSON.parse(localStorage.getItem(`zipleaf ${name}`) ?? '{}') as T) };
  } catch {
    return {};
  }
}

export function update<T extends object>(name: string, changes: Partial<T>): void {
  localStorage.setItem(`zipleaf ${name}`, JSON.stringify({ ...read(name), ...changes }));
}

export function recordOf(id: string): ItemRecord {
  return read<ItemRecord>(contentHashIn(id));
}

export function record(id: string, changes: ItemRecord): void {
  update(contentHashIn(id), changes);
}

/**
 * Moves records from the hash of an item's names to that of its content. Where several of these
 * items have the same names, the record waits for the one that is opened first.
 */
export function migrateRecords(ids: readonly string[]): void {
  const isEmpty = (stored: object): boolean => Object.keys(stored).length === 0;
  for (const id of ids) {
    const name = namesHashIn(id);
    if (isEmpty(read(name)) || !isEmpty(recordOf(id))) continue;
    if (ids.some((other) => other !== id && namesHashIn(other) === name)) continue;
    record(id, read(name));
    localStorage.removeItem(`zipleaf ${name}`);
  }
}
