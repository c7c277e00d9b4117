/** What the library's tables are for. `migrations/` creates them. */

export interface UserTable {
  name: string;
  /** Its primary key, which must be one column. An `id` means nothing in another library. */
  key: string;
  /** An SQL condition for the rows that are the user's, if not all are. */
  only?: string;
  /** An SQL condition that every undamaged row meets. */
  sound?: string;
  /** A column of packed text, which never changes and is too large to compare. */
  blob?: string;
  /** The first schema that has it, if not all that have `marks` do. */
  since?: number;
}

/** The tables that hold what the user made. Only these are backed up and restored, so list each new one. */
export const USER_DATA_TABLES: readonly UserTable[] = [
  { name: 'marks', key: 'id', sound: "json_valid(value) AND json_valid(coalesce(page, '0'))" },
  { name: 'heirs', key: 'id' },
  { name: 'sightings', key: 'id' },
  { name: 'samples', key: 'id' },
  { name: 'recognised', key: 'id', blob: 'words' },
  { name: 'stars', key: 'hash', since: 11 },
  { name: 'albums', key: 'key', since: 11 },
  { name: 'album_pictures', key: 'id', since: 11 },
  { name: 'folders', key: 'path' },
  { name: 'settings', key: 'name' },
];

/** The backup also keeps the items that are on the shelf in their own right. */
export const BACKED_UP_TABLES: readonly UserTable[] = [
  ...USER_DATA_TABLES,
  { name: 'items', key: 'id', only: 'is_kept', sound: 'json_valid(metadata)' },
];

/** Every table that has a column `identity`. Erasing an item goes through these. */
export const IDENTITY_TABLES: readonly string[] = [
  ...['marks', 'heirs', 'sightings', 'samples', 'recognised', 'stars', 'album_pictures'],
  ...['items', 'texts', 'unindexed', 'text_readings', 'notes'],
];
