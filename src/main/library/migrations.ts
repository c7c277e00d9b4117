/** The schema of library.db; `user_version` counts those applied. Never edit a released one. */
export const MIGRATIONS: readonly string[] = [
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
];
