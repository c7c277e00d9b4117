/** Libraries with everything that a user can make in them, and ways to harm them. */
import {
  closeSync,
  openSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeSync,
} from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { openDatabase } from '../../src/main/engine/db/database.ts';
import { RecognisedStore } from '../../src/main/engine/db/recognised-store.ts';
import { MIGRATIONS } from '../../src/main/engine/db/migrations/schemas.ts';
import { contentHash } from '../../src/main/imaging/content-hash.ts';
import { pack } from '../../src/main/text/jobs.ts';
import { parseQuery } from '../../src/shared/text/search.ts';
import { pageText } from './ocr.ts';

export function withSqlite(path, use) {
  const db = new Sqlite(path);
  try {
    return use(db);
  } finally {
    db.close();
  }
}

/** Its pages are never decoded, so any bytes will do. */
export const plainAlbum = (workspace, name = 'Trip') =>
  workspace.folder(name, { '1.jpg': `${name} 1`, '2.jpg': `${name} 2`, '3.jpg': `${name} 3` });

/** Stores text as if it had been recognised on that page. */
export async function addText(library, { identity, item }, pageIndex, text) {
  const source = item.pages[pageIndex].entry;
  const page = {
    pageName: source.name,
    pageIndex,
    size: source.size,
    ...(await contentHash({ source })),
  };
  const words = pack(pageText(text)).bytes;
  new RecognisedStore(library.services.storage.db).add({ identity, page, language: 'eng', words });
}

export async function makeEverything(library, path) {
  const loaded = await library.open([path], { viewing: true });
  loaded.savePosition(2);
  loaded.changeView({ direction: 'rtl', rotations: [[1, 90]] });
  await loaded.setBookmark(1, 'Look here');
  library.services.shelf.setFinished([loaded.identity], true);
  library.services.settings.save({ delay: 7 });
  library.services.shelf.rename(loaded.identity, 'My trip');
  await library.services.shelf.addFolder(path);
  await addText(library, loaded, 1, 'Wet moss');
  const { photos } = library.services;
  const [first, , third] = await photos.picturesAt(loaded, [0, 1, 2], 0);
  photos.stars.set(first, true);
  photos.albums.create('Prints', [...third, ...first]);
  await (await library.open([path])).text.read();
  return loaded;
}

/** All that the releases before stars and albums could store. A bookmarked picture starts out starred. */
export const EVERYTHING_EARLIER = {
  starred: [1],
  albums: [],
  shelf: [['My trip', true]],
  folders: 1,
  position: 2,
  view: { direction: 'rtl', rotations: [[1, 90]] },
  bookmarks: [{ index: 1, note: 'Look here' }],
  delay: 7,
  pagesWithMoss: [1],
};

export const EVERYTHING = { ...EVERYTHING_EARLIER, starred: [0, 1], albums: [['Prints', [2, 0]]] };

export async function everythingIn(library, path) {
  const shelf = library.services.shelf.items().map(({ title, isFinished }) => [title, isFinished]);
  const loaded = await library.open([path], { viewing: true });
  const { position, view } = loaded.summary();
  // A search may find the index damaged, which is then made again.
  loaded.text.search(parseQuery('moss'));
  await loaded.text.read();
  await loaded.userData.addHashes();
  const { photos } = library.services;
  const hashes = (await photos.picturesAt(loaded, [0, 1, 2], 0)).map(([{ hash }]) => hash);
  return {
    starred: await photos.starredAmong(loaded, [0, 1, 2]),
    albums: photos.albums
      .all()
      .map(({ title, pictures }) => [title, pictures.map(({ hash }) => hashes.indexOf(hash))]),
    ...{ shelf, folders: library.services.shelf.folders().length, position, view },
    bookmarks: loaded.userData.bookmarks(),
    delay: library.services.settings.all().delay,
    pagesWithMoss: loaded.text.search(parseQuery('moss')),
  };
}

/** A library of an earlier schema with the index of a newer one, as far as it has room for that. */
export function withEarlierSchema(version, from, to, more) {
  const db = openDatabase(join(to, 'library.db'), MIGRATIONS.slice(0, version));
  db.prepare('ATTACH ? AS new').run(join(from, 'library.db'));
  for (const table of ['items', 'pages', 'texts', 'text_readings', 'folders', 'finds']) {
    const columns = db.pragma(`main.table_info(${table})`).map(({ name }) => name);
    const values = columns.map(
      (name) => ({ sample: "'[]'", ref: 'NULL', fingerprint: 'identity' })[name] ?? name,
    );
    if (columns.length > 0) db.exec(`INSERT INTO main.${table} SELECT ${values} FROM new.${table}`);
  }
  db.exec('INSERT INTO fingerprints SELECT fingerprint, identity FROM new.sightings');
  db.exec(more).close();
}

/** What schema 11 added. */
export const DROP_PHOTO_TABLES = [
  ...['starred', 'standing_marks'].map((view) => `DROP VIEW ${view};`),
  ...[
    'photo_files',
    'photo_labels',
    'photo_readings',
    'photos',
    'stars',
    'albums',
    'album_pictures',
  ].map((table) => `DROP TABLE ${table};`),
].join(' ');

/** Leaves today's library as schema 8 would have it, after `more` has run on it. */
export function backToSchema8(home, more = '') {
  rmSync(join(home, 'library-backup.db'));
  withSqlite(join(home, 'library.db'), (db) =>
    db.exec(`${DROP_PHOTO_TABLES}
      ALTER TABLE pages ADD COLUMN is_current INTEGER NOT NULL DEFAULT 1;
      PRAGMA user_version = 8; ${more}`),
  );
}

/** The names of the files below a folder that hold a word. */
export function filesHolding(folder, word) {
  return (
    readdirSync(folder, { recursive: true, withFileTypes: true })
      // An empty file may be a lock, which Windows lets nobody else read.
      .filter((entry) => entry.isFile() && statSync(join(entry.parentPath, entry.name)).size > 0)
      .filter(({ parentPath, name }) =>
        ['utf8', 'utf16le'].some((encoding) =>
          readFileSync(join(parentPath, name)).includes(word, 0, encoding),
        ),
      )
      .map(({ name }) => name)
      .sort()
  );
}

export function overwrite(path, position, length) {
  const file = openSync(path, 'r+');
  writeSync(file, Buffer.alloc(length, 0xa5), 0, length, position);
  closeSync(file);
}

/** Overwrites the middle one of the pages that hold a table's rows. */
export function damageTable(path, table) {
  const pages = withSqlite(path, (db) => {
    db.pragma('wal_checkpoint(TRUNCATE)');
    return db.prepare("SELECT * FROM dbstat WHERE name = ? AND pagetype = 'leaf'").all(table);
  });
  const { pgoffset, pgsize } = pages[pages.length >> 1];
  overwrite(path, pgoffset, pgsize);
}
