/** Schema 10 changes no table. It has the index brought up to what is now read from files. */
import type { Database } from 'better-sqlite3';
import { descriptionTokens } from '../../../../shared/text/descriptions.ts';

/** Until a page is read again, what was stored of it can still be searched. */
export function reindexPhotosAndText(db: Database): void {
  db.function('tokens_of', (note: string) => descriptionTokens(note));
  db.exec(`
    -- No file has such a stamp, so these pages count as changed.
    UPDATE pages SET stamp = '-' || id
      WHERE problem NOT NULL OR item_id IN (SELECT id FROM items WHERE kind = 'album');
    -- The next scan looks at these. Comics are many, and only an EPUB's pages may differ.
    UPDATE items SET staleness = staleness + 1
      WHERE kind != 'comic' OR path LIKE '%.epub' OR identity IN (SELECT identity FROM texts);
    UPDATE finds SET stamp = '' WHERE failure NOT NULL;

    -- Words are folded differently, and a description that has not changed is not stored again.
    INSERT OR REPLACE INTO note_search (rowid, identity, tokens)
      SELECT id, identity, tokens_of(note) FROM notes WHERE length(note) != octet_length(note);
  `);
}
