/** Libraries with everything that a user can make in them, and ways to harm them. */
import { closeSync, openSync, writeSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { Connection } from '../../src/main/engine/db/connection.ts';
import { TextStore } from '../../src/main/engine/db/text-store.ts';
import { pageKey } from '../../src/main/engine/ids.ts';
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

export async function makeEverything(library, path, libraryFile) {
  const loaded = await library.open([path], { viewing: true });
  loaded.saveProgress(2, { direction: 'rtl', rotations: [[1, 90]] });
  await loaded.setBookmark(1, 'Look here');
  library.services.shelf.setFinished([loaded.identity], true);
  library.services.settings.save({ delay: 7 });
  library.services.shelf.rename(loaded.identity, 'My trip');
  await library.services.shelf.addFolder(path);
  withSqlite(libraryFile, (db) =>
    new TextStore(Connection.to(db), loaded.identity).save(
      { origin: 'recognised', detail: 'eng' },
      [[pageKey(loaded.item.pages[1].entry), pack(pageText('Wet moss'))]],
    ),
  );
  return loaded;
}

export const EVERYTHING = {
  shelf: [['My trip', true]],
  folders: 1,
  position: 2,
  view: { direction: 'rtl', rotations: [[1, 90]] },
  bookmarks: [{ index: 1, note: 'Look here' }],
  delay: 7,
  pagesWithMoss: [1],
};

export async function everythingIn(library, path) {
  const shelf = library.services.shelf.items().map(({ title, isFinished }) => [title, isFinished]);
  const loaded = await library.open([path], { viewing: true });
  const { position, view } = loaded.summary();
  return {
    ...{ shelf, folders: library.services.shelf.folders().length, position, view },
    bookmarks: loaded.userData.bookmarks(),
    delay: library.services.settings.all().delay,
    pagesWithMoss: loaded.text.search(parseQuery('moss')),
  };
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
