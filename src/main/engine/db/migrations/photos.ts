/** Schema 11: the index of photos, and the user's stars and albums. */

export const PHOTO_TABLES = `
  -- Each picture once. All but its hash is worked out from its files, and is out of date until it is settled.
  CREATE TABLE photos (
    -- An open list holds these, so none is used twice.
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    hash TEXT NOT NULL UNIQUE,
    is_settled INTEGER NOT NULL DEFAULT 0,
    -- The edit, the JPEG or the still that is shown for it.
    shown_as INTEGER,
    is_hidden INTEGER NOT NULL DEFAULT 0,
    is_favourite INTEGER NOT NULL DEFAULT 0,
    -- Local time. It is UTC only if "utc_offset" is null and it "borrows".
    taken TEXT,
    utc_offset INTEGER,
    time_zone TEXT,
    instant INTEGER,
    borrows INTEGER NOT NULL DEFAULT 0,
    town TEXT,
    country TEXT,
    name TEXT NOT NULL DEFAULT '',
    width INTEGER,
    height INTEGER,
    size INTEGER,
    motion TEXT,
    tokens TEXT NOT NULL DEFAULT ''
  );
  CREATE INDEX photos_by_time ON photos (taken, is_hidden, shown_as, town);
  CREATE INDEX photos_unsettled ON photos (id) WHERE NOT is_settled;
  CREATE INDEX photos_companions ON photos (shown_as) WHERE shown_as NOT NULL;
  CREATE INDEX photos_favourites ON photos (hash) WHERE is_favourite;
  CREATE INDEX photos_borrowers ON photos (id) WHERE borrows;
  CREATE INDEX photos_lenders ON photos (instant) WHERE utc_offset NOT NULL AND NOT borrows;

  -- The albums of exports, and people.
  CREATE TABLE photo_labels (
    kind TEXT NOT NULL,
    name TEXT NOT NULL,
    photo INTEGER NOT NULL REFERENCES photos ON DELETE CASCADE,
    PRIMARY KEY (photo, kind, name)
  ) WITHOUT ROWID;

  CREATE TABLE photo_files (
    id INTEGER PRIMARY KEY,
    item_id INTEGER NOT NULL REFERENCES items ON DELETE CASCADE,
    photo INTEGER NOT NULL,
    page_index INTEGER NOT NULL,
    name TEXT NOT NULL,
    stamp TEXT NOT NULL,
    -- Changes with its sidecars.
    version TEXT NOT NULL,
    -- The same for the files that may be versions of one picture.
    family TEXT NOT NULL,
    -- A PhotoRecord, as JSON.
    record TEXT NOT NULL
  );
  CREATE INDEX photo_files_by_item ON photo_files (item_id, photo);
  CREATE INDEX photo_files_by_photo ON photo_files (photo);
  CREATE INDEX photo_files_by_family ON photo_files (family, photo);
  CREATE TRIGGER photo_file_removed AFTER DELETE ON photo_files BEGIN
    UPDATE photos SET is_settled = 0
      WHERE id IN (SELECT old.photo UNION ALL SELECT photo FROM photo_files WHERE family = old.family);
  END;

  -- The albums whose pictures are all in photo_files, and their files' sizes and times then.
  CREATE TABLE photo_readings (
    item_id INTEGER PRIMARY KEY REFERENCES items ON DELETE CASCADE,
    version TEXT NOT NULL,
    stamp TEXT NOT NULL
  );

  -- Here and in album_pictures, "identity" is an item that has the picture, with which the row is erased.
  CREATE TABLE stars (
    hash TEXT PRIMARY KEY,
    is_on INTEGER NOT NULL,
    made_at INTEGER NOT NULL,
    identity TEXT NOT NULL
  ) WITHOUT ROWID;

  CREATE TABLE albums (
    key TEXT PRIMARY KEY,
    title TEXT NOT NULL,
    changed_at INTEGER NOT NULL
  ) WITHOUT ROWID;

  CREATE TABLE album_pictures (
    id INTEGER PRIMARY KEY,
    album TEXT NOT NULL,
    hash TEXT NOT NULL,
    position INTEGER NOT NULL,
    identity TEXT NOT NULL,
    UNIQUE (album, hash)
  );

  -- A record with no file of its own speaks through its heirs, who may since have deleted a mark.
  CREATE VIEW standing_marks AS SELECT * FROM item_marks
    WHERE identity NOT IN (SELECT source FROM waiting_heirs WHERE is_same);

  -- An export's favourites and bookmarked pictures start out starred.
  CREATE VIEW starred AS
    SELECT hash FROM stars WHERE is_on
    UNION ALL SELECT hash FROM (
      SELECT hash FROM photos WHERE is_favourite
      UNION ALL SELECT page ->> 'hash' FROM standing_marks WHERE name = 'bookmark' AND page ->> 'hash' NOT NULL
    ) WHERE hash NOT IN (SELECT hash FROM stars);
`;
