import type { Database } from 'better-sqlite3';
import { migrateToMarks } from './marks.ts';
import { PHOTO_TABLES } from './photos.ts';
import { reindexPhotosAndText } from './reindex.ts';

export type Migration = string | ((db: Database) => void);

/** The schema of library.db; `user_version` counts those applied. Never edit a released one. */
export const MIGRATIONS: readonly Migration[] = [
  `
  -- An item keeps its identity through changes of path and of content.
  CREATE TABLE fingerprints (
    fingerprint TEXT PRIMARY KEY,
    identity TEXT NOT NULL
  ) WITHOUT ROWID;

  CREATE TABLE items (
    id INTEGER PRIMARY KEY,
    path TEXT NOT NULL,
    -- Empty unless the path holds several books.
    volume TEXT NOT NULL,
    identity TEXT NOT NULL,
    sample TEXT NOT NULL,
    title TEXT NOT NULL,
    kind TEXT NOT NULL,
    metadata TEXT NOT NULL,
    page_count INTEGER NOT NULL,
    cover TEXT NOT NULL,
    opened_at INTEGER,
    UNIQUE (path, volume)
  );

  CREATE TABLE pages (
    id INTEGER PRIMARY KEY,
    item_id INTEGER NOT NULL REFERENCES items ON DELETE CASCADE,
    name TEXT NOT NULL,
    stamp TEXT NOT NULL,
    width INTEGER,
    height INTEGER,
    problem TEXT,
    reason TEXT,
    taken TEXT,
    exif TEXT NOT NULL,
    iptc TEXT NOT NULL,
    UNIQUE (item_id, name, stamp)
  );

  -- words is a PageText, as deflated JSON.
  CREATE TABLE texts (
    id INTEGER PRIMARY KEY,
    identity TEXT NOT NULL,
    page TEXT NOT NULL,
    origin TEXT NOT NULL,
    detail TEXT NOT NULL,
    words BLOB NOT NULL,
    UNIQUE (identity, page)
  );

  -- Text is folded and split before it gets here, so the tokenizer only has spaces to find.
  CREATE VIRTUAL TABLE text_search USING fts5 (
    identity, tokens, tokenize = 'ascii', content = '', contentless_delete = 1
  );

  CREATE TRIGGER text_removed AFTER DELETE ON texts BEGIN
    DELETE FROM text_search WHERE rowid = old.id;
  END;

  CREATE TABLE text_readings (
    identity TEXT PRIMARY KEY,
    version TEXT NOT NULL,
    warnings TEXT NOT NULL
  ) WITHOUT ROWID;

  CREATE TABLE progress (
    identity TEXT PRIMARY KEY,
    page_name TEXT NOT NULL,
    page_index INTEGER NOT NULL,
    view TEXT NOT NULL,
    updated_at INTEGER NOT NULL
  ) WITHOUT ROWID;

  CREATE TABLE settings (
    name TEXT PRIMARY KEY,
    value TEXT NOT NULL
  ) WITHOUT ROWID;
  `,
  `
  CREATE TABLE bookmarks (
    id INTEGER PRIMARY KEY,
    identity TEXT NOT NULL,
    page_name TEXT NOT NULL,
    page_index INTEGER NOT NULL,
    note TEXT NOT NULL
  );
  CREATE INDEX bookmarks_by_item ON bookmarks (identity);

  CREATE TABLE finished (
    identity TEXT PRIMARY KEY,
    finished_at INTEGER NOT NULL
  ) WITHOUT ROWID;
  `,
  `
  CREATE TABLE folders (
    path TEXT PRIMARY KEY,
    device INTEGER
  ) WITHOUT ROWID;

  -- What the last look found in each folder.
  CREATE TABLE finds (
    folder TEXT NOT NULL REFERENCES folders ON DELETE CASCADE,
    path TEXT NOT NULL,
    stamp TEXT NOT NULL,
    failure TEXT,
    PRIMARY KEY (path, folder)
  ) WITHOUT ROWID;

  CREATE TABLE shelf_marks (
    identity TEXT PRIMARY KEY,
    title TEXT,
    is_removed INTEGER NOT NULL DEFAULT 0
  ) WITHOUT ROWID;

  ALTER TABLE items ADD COLUMN added_at INTEGER NOT NULL DEFAULT 0;
  -- On the shelf in its own right, and not only while a folder holds it.
  ALTER TABLE items ADD COLUMN is_kept INTEGER NOT NULL DEFAULT 0;
  -- The picture that it was opened at. That lists less of a huge folder than its path would.
  ALTER TABLE items ADD COLUMN picture TEXT;
  ALTER TABLE items ADD COLUMN version TEXT NOT NULL DEFAULT '';
  -- Counts the changes since its notes were written.
  ALTER TABLE items ADD COLUMN staleness INTEGER NOT NULL DEFAULT 1;
  UPDATE items SET is_kept = 1, added_at = opened_at WHERE opened_at;
  CREATE INDEX items_by_identity ON items (identity);
  CREATE INDEX items_by_cover ON items (cover);

  CREATE VIEW shelved AS SELECT * FROM items
    WHERE (is_kept OR path IN (SELECT path FROM finds))
    AND NOT EXISTS (SELECT 1 FROM shelf_marks WHERE identity = items.identity AND is_removed);

  -- Each page's place in its item, and its name, caption, keywords and place name.
  CREATE TABLE notes (
    id INTEGER PRIMARY KEY,
    identity TEXT NOT NULL,
    page TEXT NOT NULL,
    page_index INTEGER NOT NULL,
    label TEXT,
    note TEXT NOT NULL,
    UNIQUE (identity, page_index)
  );
  CREATE INDEX notes_by_page ON notes (identity, page, page_index);

  CREATE VIRTUAL TABLE note_search USING fts5 (
    identity, tokens, tokenize = 'ascii', content = '', contentless_delete = 1
  );

  CREATE TRIGGER note_removed AFTER DELETE ON notes WHEN old.note != '' BEGIN
    DELETE FROM note_search WHERE rowid = old.id;
  END;

  -- A search steps over an item's rows by these, without reading the rows themselves.
  CREATE INDEX notes_in_order ON notes (id, identity);
  CREATE INDEX texts_in_order ON texts (id, identity);
  `,
  `
  -- The backup finds recognised text by this, without reading the text of OCR files.
  CREATE INDEX texts_recognised ON texts (identity, page, detail, origin)
    WHERE origin = 'recognised';
  `,
  `
  -- A few pages of each item, by which it is recognised after a change.
  CREATE TABLE samples (
    id INTEGER PRIMARY KEY,
    identity TEXT NOT NULL,
    page_count INTEGER NOT NULL,
    is_imported INTEGER NOT NULL,
    page_name TEXT NOT NULL,
    page_index INTEGER NOT NULL,
    size INTEGER,
    checksum TEXT,
    hash TEXT
  );
  CREATE INDEX samples_by_identity ON samples (identity);
  CREATE INDEX samples_by_name ON samples (page_name);
  CREATE INDEX samples_by_size ON samples (size);
  CREATE INDEX samples_by_checksum ON samples (checksum);
  CREATE INDEX samples_by_hash ON samples (hash);
  CREATE INDEX samples_imported ON samples (is_imported) WHERE is_imported;
  CREATE INDEX fingerprints_by_identity ON fingerprints (identity);

  ALTER TABLE progress ADD COLUMN size INTEGER;
  ALTER TABLE progress ADD COLUMN checksum TEXT;
  ALTER TABLE progress ADD COLUMN hash TEXT;
  ALTER TABLE bookmarks ADD COLUMN size INTEGER;
  ALTER TABLE bookmarks ADD COLUMN checksum TEXT;
  ALTER TABLE bookmarks ADD COLUMN hash TEXT;

  -- The picture that a page of recognised text was made from: a PageRef, as JSON.
  ALTER TABLE texts ADD COLUMN ref TEXT;
  DROP INDEX texts_recognised;
  CREATE INDEX texts_recognised ON texts (identity, page, detail, origin, ref)
    WHERE origin = 'recognised';

  -- Null until the item's pages have confirmed its identity.
  ALTER TABLE items ADD COLUMN fingerprint TEXT;
  -- The next scan then opens them, which stores their samples.
  UPDATE items SET staleness = staleness + 1 WHERE identity IN (
    SELECT identity FROM progress UNION SELECT identity FROM finished
    UNION SELECT identity FROM bookmarks UNION SELECT identity FROM shelf_marks
    UNION SELECT identity FROM texts WHERE origin = 'recognised'
  );
  `,
  `
  ALTER TABLE pages ADD COLUMN utc_offset INTEGER;
  -- JSON: a film's length, or what ties a picture to a film.
  ALTER TABLE pages ADD COLUMN motion TEXT;
  -- 0 where the page is to be read again. Until it is, its old caption can still be searched.
  ALTER TABLE pages ADD COLUMN is_current INTEGER NOT NULL DEFAULT 0;
  -- The next scan lists every item again, and tries the files that could not be opened.
  UPDATE items SET staleness = staleness + 1;
  UPDATE finds SET stamp = '' WHERE failure NOT NULL;
  `,
  `
  -- How far down its page, from 0 to 1. Null is the page as a whole.
  ALTER TABLE progress ADD COLUMN depth REAL;
  ALTER TABLE bookmarks ADD COLUMN depth REAL;
  `,
  migrateToMarks,
  `
  -- Failures are JSON from here on. The next scan works them out again.
  UPDATE finds SET stamp = '', failure = json_object('key', 'other', 'detail', failure)
    WHERE failure NOT NULL;
  UPDATE items SET staleness = staleness + 1 WHERE identity IN (
    SELECT identity FROM text_readings WHERE warnings != '[]' OR version NOT LIKE '%/2'
  ) OR id IN (SELECT item_id FROM pages WHERE NOT is_current OR problem NOT NULL);
  DELETE FROM text_readings WHERE warnings != '[]';

  -- No file has such a stamp, so these pages count as changed, and are read again.
  UPDATE pages SET stamp = '-' || id, reason = NULL WHERE NOT is_current OR problem NOT NULL;
  ALTER TABLE pages DROP COLUMN is_current;

  -- This empties the table in a backup, which has no search. Its pages are in "recognised" too.
  DELETE FROM texts WHERE NOT EXISTS (SELECT 1 FROM text_search WHERE rowid = texts.id);
  -- \`upgradeHome\` has moved these to desktop.json.
  DELETE FROM settings WHERE name IN ('window', 'lastFolder', 'lastSaveFolder', 'hasOfferedDefault');
  `,
  reindexPhotosAndText,
  PHOTO_TABLES,
];
