/** Chooses and orders photos in the index, and groups them by album, person and place. */
import type { Grouping, PhotoView } from '../../../shared/contract/photos.ts';
import type { ItemView } from '../../../shared/model/item.ts';
import { countryName } from '../../../shared/model/place.ts';
import { descriptionTokens } from '../../../shared/text/descriptions.ts';
import type { PhotoTerm } from '../../../shared/text/photo-query.ts';
import { Albums } from '../db/albums.ts';
import type { Connection } from '../db/connection.ts';
import { matchExpression } from '../db/text-store.ts';

export interface PhotoChoice extends Pick<ItemView, 'sort'> {
  view: PhotoView;
  terms: readonly PhotoTerm[];
  /** The last word may be one that is still being typed. */
  isTyping?: boolean;
  /** Among those that are kept apart, and no others. */
  isHidden?: boolean;
}

export interface FoundPhotos {
  ids: number[];
  days: (string | null)[];
  towns: (string | null)[];
}

type Sql = [condition: string, ...values: string[]];

/** Whatever matches an original, a RAW file or a Live Photo's film finds the photo that is shown for it. */
const shown = (condition: string): string =>
  `id IN (SELECT coalesce(shown_as, id) FROM photos WHERE ${condition})`;
const IN_OWN_ALBUMS = 'SELECT hash FROM album_pictures JOIN albums ON key = album';

function viewCondition(view: PhotoView): Sql {
  switch (view.kind) {
    case 'all':
    case 'hidden':
      return ['true'];
    case 'favourites':
      return [shown('hash IN starred')];
    case 'own':
      return [shown(`hash IN (${IN_OWN_ALBUMS} WHERE key = ?)`), view.album];
    case 'album':
    case 'person':
      return [
        shown('id IN (SELECT photo FROM photo_labels WHERE kind = ? AND name = ?)'),
        view.kind,
        view.name,
      ];
    case 'place':
      return view.town === undefined
        ? ["coalesce(country, '') = ? AND coalesce(country, town) NOT NULL", view.country]
        : ["coalesce(country, '') = ? AND town = ?", view.country, view.town];
  }
}

export class PhotoSearch {
  readonly #db: Connection;

  constructor(db: Connection) {
    this.#db = db;
  }

  /** The newest first, and the undated last. One of the user's albums is in its own order. */
  find(
    { view, terms, isTyping, sort = 'taken', isHidden = view.kind === 'hidden' }: PhotoChoice,
    language = 'en',
  ): FoundPhotos {
    const conditions = [
      viewCondition(view),
      ...terms.map((term, at) =>
        this.#termCondition(term, Boolean(isTyping) && at === terms.length - 1, language),
      ),
    ];
    const ownOrder = `(SELECT min(position) FROM photos AS version JOIN album_pictures USING (hash)
      WHERE album = ? AND (version.id = photos.id OR version.shown_as = photos.id))`;
    const [order, ...ordering]: Sql =
      view.kind === 'own'
        ? [ownOrder, view.album]
        : [{ taken: 'taken DESC', size: 'size DESC', name: 'name COLLATE NOCASE' }[sort]];
    // As JSON, which is several times as fast as a row for each.
    const [ids = '', days = '', towns = ''] =
      this.#db
        .prepare<string[], string[]>(
          `SELECT json_group_array(id), json_group_array(substr(taken, 1, 10)), json_group_array(town) FROM (
            SELECT id, taken, town FROM photos WHERE +shown_as IS NULL AND is_hidden = ${+isHidden}
            AND ${conditions.map(([condition]) => `(${condition})`).join(' AND ')} ORDER BY ${order})`,
        )
        .raw()
        .get(...conditions.flatMap(([, ...values]) => values), ...ordering) ?? [];
    const found = {
      ids: JSON.parse(ids) as number[],
      days: JSON.parse(days) as (string | null)[],
      towns: JSON.parse(towns) as string[],
    };
    const undated = order === 'taken DESC' ? found.days.indexOf(null) : -1;
    // In the order in which they were read, which is that of their names.
    const tail = undated === -1 ? [] : found.ids.splice(undated).sort((a, b) => a - b);
    return { ...found, ids: found.ids.concat(tail) };
  }

  /** Each view that a grouping has, with its photos, the newest first. */
  groups(grouping: Grouping): { view: PhotoView; title: string; ids: number[] }[] {
    if (grouping === 'places') {
      const places = this.#grouped(
        "coalesce(country, '') AS first, town AS second FROM photos WHERE coalesce(country, town) NOT NULL AND shown_as IS NULL AND",
      );
      return places.map(({ first: country, second: town, ids }) => ({
        ...{ ids, title: town ?? '' },
        view: { kind: 'place', country, town: town ?? undefined },
      }));
    }
    const kind = grouping === 'people' ? 'person' : 'album';
    const labelled = this.#grouped(
      `label.name AS first, NULL AS second FROM photo_labels AS label JOIN photos ON id = photo WHERE kind = '${kind}' AND`,
    ).map(({ first: name, ids }) => ({ view: { kind, name } as const, title: name, ids }));
    if (grouping === 'people') return labelled;
    const own = new Albums(this.#db).all().map(({ key, title }) => {
      const view = { kind: 'own', album: key } as const;
      return { view, title, ids: this.find({ view, terms: [] }).ids };
    });
    return [...own, ...labelled];
  }

  /** The groups are in the order of their newest photos. */
  #grouped(source: string): { first: string; second: string | null; ids: number[] }[] {
    return this.#db
      .prepare<[], { first: string; second: string | null; ids: string }>(
        `SELECT first, second, json_group_array(id ORDER BY taken DESC) AS ids
        FROM (SELECT coalesce(shown_as, id) AS id, taken, ${source} NOT is_hidden)
        GROUP BY first, second ORDER BY max(taken) DESC`,
      )
      .all()
      .map((group) => ({ ...group, ids: [...new Set(JSON.parse(group.ids) as number[])] }));
  }

  /** A term is looked for in the description, the recognised text, the titles of albums, and the date. */
  #termCondition(term: PhotoTerm, isTyping: boolean, language: string): Sql {
    const phrase = ` ${term.words.join(' ')}${isTyping && !term.date ? '' : ' '}`;
    const holds = (text: string): boolean => descriptionTokens(text).includes(phrase);
    const db = this.#db;
    const albums = db
      .prepare<[], { key: string; title: string }>('SELECT key, title FROM albums')
      .all();
    const keys = albums.filter(({ title }) => holds(title)).map(({ key }) => key);
    // The index names countries in English.
    const countries =
      language === 'en'
        ? []
        : COUNTRY_CODES.filter(
            (code) => countryName(code, language) !== code && holds(countryName(code, language)),
          );
    const texts = db
      .prepare<[string], number>(
        `SELECT photo FROM text_search(?) CROSS JOIN texts ON texts.id = text_search.rowid
        CROSS JOIN items ON items.identity = texts.identity AND kind = 'album'
        CROSS JOIN notes ON notes.identity = texts.identity AND notes.page = texts.page
        CROSS JOIN photo_files ON item_id = items.id AND photo_files.page_index = notes.page_index`,
      )
      .pluck();
    const hasTexts = db
      .prepare(
        "SELECT 1 FROM items WHERE kind = 'album' AND EXISTS (SELECT 1 FROM texts WHERE identity = items.identity)",
      )
      .get();
    const among = (condition: string, values: readonly unknown[]): Sql[] =>
      values.length > 0
        ? [[condition.replace('?', 'SELECT value FROM json_each(?)'), JSON.stringify(values)]]
        : [];
    const ways: Sql[] = [
      ['instr(tokens, ?)', phrase],
      ...among(`hash IN (${IN_OWN_ALBUMS} WHERE key IN (?))`, keys),
      ...among('country IN (?)', countries),
      ...among('id IN (?)', hasTexts ? texts.all(matchExpression([term.words])) : []),
      ...(term.date ? [['taken GLOB ?', `${term.date}*`] as Sql] : []),
    ];
    return [
      shown(ways.map(([condition]) => condition).join(' OR ')),
      ...ways.flatMap(([, ...values]) => values),
    ];
  }
}

const LETTERS = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ'];
const COUNTRY_CODES = LETTERS.flatMap((first) => LETTERS.map((second) => first + second));
