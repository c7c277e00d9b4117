/** Schema 8 moves what the user made into `marks`. Nothing else knows the tables that it replaces. */
import type { Database } from 'better-sqlite3';
import { baseName } from '../../../../shared/files/names.ts';
import { isFilmName } from '../../../../shared/model/films.ts';
import { placeOf } from '../../ids.ts';
import type { UserTable } from '../schema.ts';

/** What a backup of an earlier schema holds. */
export function tablesBeforeMarks(version: number): UserTable[] {
  return [
    { since: 1, name: 'fingerprints', key: 'fingerprint' },
    { since: 5, name: 'samples', key: 'id' },
    { since: 1, name: 'progress', key: 'identity', sound: 'json_valid(view)' },
    { since: 2, name: 'bookmarks', key: 'id' },
    { since: 2, name: 'finished', key: 'identity' },
    { since: 3, name: 'shelf_marks', key: 'identity' },
    { since: 3, name: 'folders', key: 'path' },
    { since: 1, name: 'settings', key: 'name' },
    { since: 1, name: 'texts', key: 'id', only: "origin = 'recognised'", blob: 'words' },
    {
      since: 1,
      name: 'items',
      key: 'id',
      only: version < 3 ? 'opened_at' : 'is_kept OR opened_at',
      sound: 'json_valid(sample) AND json_valid(metadata)',
    },
  ].filter(({ since }) => since <= version);
}

const TABLES = `
  CREATE TABLE marks (
    id INTEGER PRIMARY KEY,
    identity TEXT NOT NULL,
    name TEXT NOT NULL,
    -- A PageRef as JSON, and how far down that page. Null for the item as a whole.
    page TEXT,
    depth REAL,
    value TEXT NOT NULL,
    made_at INTEGER NOT NULL
  );
  CREATE INDEX marks_by_name ON marks (name, identity);
  CREATE INDEX marks_by_item ON marks (identity, name);

  -- An heir shows the marks that its source has had since that time.
  CREATE TABLE heirs (
    id INTEGER PRIMARY KEY,
    identity TEXT NOT NULL,
    source TEXT NOT NULL,
    since INTEGER NOT NULL,
    -- 0 for a look-alike, which was not opened or removed with its source.
    is_same INTEGER NOT NULL,
    UNIQUE (identity, source)
  );
  CREATE INDEX heirs_by_source ON heirs (source);

  CREATE VIEW item_marks AS
    SELECT id, identity, name, page, depth, value, made_at FROM marks
    UNION ALL
    SELECT marks.id, heirs.identity, name, page, depth, value, made_at
    FROM heirs CROSS JOIN marks ON marks.identity = source
    WHERE made_at >= since AND (is_same OR name NOT IN ('opened', 'removed'));

  CREATE TABLE sightings (
    id INTEGER PRIMARY KEY,
    place TEXT NOT NULL,
    identity TEXT NOT NULL,
    path TEXT,
    is_secret INTEGER NOT NULL DEFAULT 0,
    device INTEGER,
    fingerprint TEXT NOT NULL,
    version TEXT NOT NULL,
    seen_at INTEGER NOT NULL,
    is_placed INTEGER NOT NULL,
    UNIQUE (place, identity)
  );
  CREATE INDEX sightings_by_identity ON sightings (identity);
  CREATE INDEX sightings_by_fingerprint ON sightings (fingerprint);
  CREATE INDEX sightings_waiting ON sightings (seen_at) WHERE NOT is_placed;

  CREATE VIEW placed AS SELECT identity FROM sightings WHERE is_placed;
  -- The heirs of a record that has no file of its own.
  CREATE VIEW waiting_heirs AS SELECT * FROM heirs
    WHERE NOT EXISTS (SELECT 1 FROM placed WHERE identity = source);

  CREATE TABLE recognised (
    id INTEGER PRIMARY KEY,
    -- Null until its page has been read. "page" says where to look.
    hash TEXT,
    language TEXT NOT NULL,
    -- Of a picture's languages, the one chosen last is shown.
    chosen_at INTEGER NOT NULL,
    -- The item in which it was recognised, and with which it is exported and erased.
    identity TEXT NOT NULL,
    page TEXT NOT NULL,
    words BLOB NOT NULL,
    UNIQUE (hash, language)
  );
  CREATE INDEX recognised_by_item ON recognised (identity);
  CREATE INDEX recognised_by_size ON recognised (page ->> 'size');
`;

const PAGE = `json_object('pageName', page_name, 'pageIndex', page_index, 'size', size,
  'checksum', checksum, 'hash', hash)`;
/** A position with no name, index or size stood for none. */
const HAS_POSITION = "(page_name != '' OR page_index OR size)";

const MARKS = `
  INSERT INTO marks (identity, name, page, depth, value, made_at)
    SELECT identity, 'position', ${PAGE}, depth, 'true', updated_at FROM progress WHERE ${HAS_POSITION};
  INSERT INTO marks (identity, name, page, depth, value, made_at)
    SELECT identity, 'bookmark', ${PAGE}, depth, json_quote(note), 0 FROM bookmarks ORDER BY id;
  -- Of a page's several rotations the first held, and now the last does.
  INSERT INTO marks (identity, name, page, value, made_at)
    SELECT identity, 'rotation', value -> 0, value -> 1, updated_at
    FROM progress, json_each(view, '$.rotations') ORDER BY key DESC;
  INSERT INTO marks (identity, name, page, value, made_at)
    SELECT identity, 'shift', value, 'true', updated_at FROM progress, json_each(view, '$.shifts');
  INSERT INTO marks (identity, name, value, made_at)
    SELECT identity, key, view -> fullkey, updated_at FROM progress, json_each(view)
      WHERE key NOT IN ('rotations', 'shifts')
    UNION ALL SELECT identity, 'finished', 'true', finished_at FROM finished
    UNION ALL SELECT identity, 'title', json_quote(title), 1 FROM shelf_marks WHERE title NOT NULL
    -- An item that moved has lost the time of its opening, but not that of its position.
    UNION ALL SELECT identity, 'opened', 'true', max(at) FROM (
      SELECT identity, opened_at AS at FROM items WHERE opened_at
      UNION ALL SELECT identity, updated_at FROM progress WHERE ${HAS_POSITION}
        AND identity NOT IN (SELECT identity FROM items WHERE opened_at)
    ) GROUP BY identity;
  INSERT INTO marks (identity, name, value, made_at)
    SELECT identity, 'removed', 'true',
      (SELECT coalesce(max(made_at), 0) FROM marks WHERE identity = shelf_marks.identity)
    FROM shelf_marks WHERE is_removed;

  -- A page's key is its size, a space and its name.
  INSERT INTO recognised (hash, language, chosen_at, identity, page, words)
    SELECT ref ->> 'hash', detail, id, identity, coalesce(ref, json_object(
      'pageName', substr(page, instr(page, ' ') + 1), 'pageIndex', 0, 'size', CAST(page AS INTEGER)
    )), words FROM texts WHERE origin = 'recognised' ON CONFLICT DO NOTHING;
`;

const SIGHTINGS = `
  DROP INDEX samples_imported;
  DROP INDEX samples_by_checksum;
  DROP INDEX samples_by_name;
  CREATE INDEX samples_by_end ON samples (page_name) WHERE page_index IN (0, page_count - 1);
  CREATE INDEX samples_by_count ON samples (page_count);
  ALTER TABLE samples DROP COLUMN is_imported;
  INSERT INTO samples (identity, page_count, page_name, page_index, size)
    SELECT identity, page_count, base_name(substr(value, instr(value, ' ') + 1)),
      key * (page_count - 1) / max(json_array_length(sample) - 1, 1), CAST(value AS INTEGER)
    FROM (SELECT identity, page_count, sample, max(id) FROM items GROUP BY identity), json_each(sample)
    WHERE identity NOT IN (SELECT identity FROM samples);

  INSERT INTO sightings (place, identity, path, fingerprint, version, seen_at, is_placed)
    -- A row with no fingerprint had yet to be confirmed, by samples where there are any.
    SELECT place_of(path, volume), identity, path, coalesce(fingerprint, identity),
      iif(fingerprint IS NULL AND identity IN (SELECT identity FROM samples WHERE coalesce(hash, checksum) NOT NULL),
        '', version), 0, 1
    FROM items;
  -- The old keys are of places and of fingerprints, and nothing tells which is which. An item with
  -- no row waits for its file, which may be one that has since taken another identity. Each gets a
  -- time of its own, so that a folder takes back every one that it has lost.
  INSERT OR IGNORE INTO sightings (place, identity, fingerprint, version, seen_at, is_placed)
    SELECT key, identity, key, '', iif(
      identity IN (SELECT identity FROM placed UNION SELECT identity FROM shelf_marks WHERE is_removed
                   UNION SELECT identity FROM samples WHERE page_name = ''),
      0, dense_rank() OVER (ORDER BY identity)), 0
    FROM (
      SELECT fingerprint AS key, identity FROM fingerprints
      UNION SELECT identity, identity FROM marks UNION SELECT identity, identity FROM recognised
    ) WHERE identity IN (
      SELECT identity FROM marks UNION SELECT identity FROM recognised UNION SELECT identity FROM items
    );
  DELETE FROM samples WHERE identity NOT IN (SELECT identity FROM sightings);
  UPDATE items SET staleness = staleness + 1 WHERE identity IN (
    SELECT identity FROM recognised
    UNION SELECT identity FROM samples WHERE hash IN (SELECT hash FROM samples WHERE identity NOT IN placed)
  );
`;

const INDEX = `
  -- The recognised pictures of items whose index was dropped. Erasing another item spares their text.
  CREATE TABLE unindexed (hash TEXT, identity TEXT, PRIMARY KEY (hash, identity)) WITHOUT ROWID;
  INSERT OR IGNORE INTO unindexed SELECT ref ->> 'hash', identity FROM texts WHERE ref ->> 'hash' NOT NULL;

  -- What was indexed for a visitor, or for an item that has left the shelf.
  DELETE FROM texts WHERE identity NOT IN (SELECT identity FROM items) OR page LIKE 'detached %';
  DELETE FROM text_readings WHERE identity NOT IN (SELECT identity FROM items);
  DROP INDEX texts_recognised;
  ALTER TABLE texts DROP COLUMN ref;
  -- For recognised text: its picture's hash, and the file's stamp when that was last confirmed.
  ALTER TABLE texts ADD COLUMN hash TEXT;
  ALTER TABLE texts ADD COLUMN stamp TEXT;
  CREATE INDEX texts_by_hash ON texts (hash, identity) WHERE hash NOT NULL;

  DROP VIEW shelved;
  ALTER TABLE items ADD COLUMN has_only_films INTEGER NOT NULL DEFAULT 0;
  UPDATE items SET has_only_films = is_film(sample ->> 0);
  ALTER TABLE items DROP COLUMN sample;
  ALTER TABLE items DROP COLUMN fingerprint;
  DROP TABLE fingerprints;
  DROP TABLE progress;
  DROP TABLE bookmarks;
  DROP TABLE finished;
  DROP TABLE shelf_marks;

  CREATE VIEW removed AS SELECT identity FROM item_marks AS removal WHERE name = 'removed'
    AND NOT EXISTS (SELECT 1 FROM item_marks
                    WHERE identity = removal.identity AND name = 'opened' AND made_at > removal.made_at);
  CREATE VIEW shelved AS SELECT * FROM items
    WHERE (is_kept OR path IN (SELECT path FROM finds)) AND NOT EXISTS (SELECT 1 FROM removed WHERE identity = items.identity);
`;

export function migrateToMarks(db: Database): void {
  db.function('place_of', (path: string, volume: string) => placeOf({ path, volume }));
  db.function('base_name', (name: string) => baseName(name));
  db.function('is_film', (name: string | null) => Number(isFilmName(name ?? undefined)));
  db.exec(TABLES + MARKS + SIGHTINGS + INDEX);
}
