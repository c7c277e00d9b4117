/** Chooses and orders photos in the index, and groups them by album, person and place. */
import type { Grouping, PhotoView } from '../../../shared/contract/photos.ts';
import type { SortOrder } from '../../../shared/model/item.ts';
import { countryName } from '../../../shared/model/place.ts';
import { descriptionTokens } from '../../../shared/text/descriptions.ts';
import type { PhotoTerm } from '../../../shared/text/photo-query.ts';
import { Albums } from '../db/albums.ts';
import type { Connection } from '../db/connection.ts';
import { matchExpression } from '../db/text-store.ts';
import { idsFrom } from './timeline.ts';

export interface PhotoChoice {
  view: PhotoView;
  terms: readonly PhotoTerm[];
  /** In which countries may be named. */
  language?: string;
  /** The last word may be one that is still being typed. */
  isTyping?: boolean;
  /** Among those that are kept apart, and no others. */
  isHidden?: boolean;
}

type Sql = [condition: string, ...values: string[]];

/** An original, a RAW file or a Live Photo's film stands for the photo that is shown for it, and is hidden with that. */
const SHOWN = 'coalesce(shown_as, id)';
const IS_HIDDEN =
  'iif(shown_as IS NULL, is_hidden, (SELECT is_hidden FROM photos AS shown WHERE shown.id = photos.shown_as))';
const IN_OWN_ALBUMS = 'SELECT hash FROM album_pictures JOIN albums ON key = album';
const ORDERS = { taken: 'taken DESC', size: 'size DESC', name: 'name COLLATE NOCASE' };
const OWN_ORDER = `(SELECT min(position) FROM photos AS version JOIN album_pictures USING (hash)
  WHERE album = ? AND (version.id = photos.id OR version.shown_as = photos.id))`;
const LETTERS = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ'];
const COUNTRY_CODES = LETTERS.flatMap((first) => LETTERS.map((second) => first + second));

function viewCondition(view: PhotoView): Sql {
  switch (view.kind) {
    case 'all':
    case 'hidden':
      return ['true'];
    case 'favourites':
      return ['hash IN starred'];
    case 'own':
      return [`hash IN (${IN_OWN_ALBUMS} WHERE key = ?)`, view.album];
    case 'album':
    case 'person':
      return [
        'id IN (SELECT photo FROM photo_labels WHERE kind = ? AND name = ?)',
        view.kind,
        view.name,
      ];
    case 'place':
      return view.town === undefined
        ? [
            "shown_as IS NULL AND coalesce(country, '') = ? AND coalesce(country, town) NOT NULL",
            view.country,
          ]
        : ["shown_as IS NULL AND coalesce(country, '') = ? AND town = ?", view.country, view.town];
  }
}

/** What the user has put in an album or starred is there, also if its export hides it. */
function shownCondition({ kind }: PhotoView): string {
  if (kind === 'own') return 'true';
  const starredHere =
    kind === 'favourites' ? ' OR hash IN (SELECT hash FROM stars WHERE is_on)' : '';
  return `NOT ${IS_HIDDEN}${starredHere}`;
}

export class PhotoSearch {
  readonly #db: Connection;

  constructor(db: Connection) {
    this.#db = db;
  }

  /** The ids of the photos that match, in no order, and some of them twice. */
  matching(choice: PhotoChoice): number[] {
    const [select, ...values] = this.#select(choice);
    return idsFrom(this.#db, select, ...values);
  }

  /** The newest or the largest first. One of the user's albums is in its own order. */
  sorted(choice: PhotoChoice, sort: SortOrder = 'taken'): number[] {
    const [select, ...values] = this.#select(choice);
    const { view } = choice;
    const [order, ...ordering]: Sql =
      view.kind === 'own' ? [OWN_ORDER, view.album] : [ORDERS[sort]];
    return idsFrom(
      this.#db,
      `SELECT id FROM photos WHERE id IN (${select}) ORDER BY ${order}, id`,
      ...values,
      ...ordering,
    );
  }

  /** Each view that a grouping has, with its photos, the newest first. `added` counts those not yet read too. */
  groups(grouping: Grouping): { view: PhotoView; title: string; ids: number[]; added?: number }[] {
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
    const own = new Albums(this.#db).all().map(({ key, title, pictures }) => {
      const view = { kind: 'own', album: key } as const;
      return { view, title, added: pictures.length, ids: this.sorted({ view, terms: [] }) };
    });
    return [...own, ...labelled];
  }

  #select({
    view,
    terms,
    isTyping = false,
    language = 'en',
    isHidden = view.kind === 'hidden',
  }: PhotoChoice): Sql {
    const conditions: Sql[] = [
      viewCondition(view),
      [isHidden ? IS_HIDDEN : shownCondition(view)],
      ...terms.map((term, at) =>
        this.#termCondition(term, isTyping && at === terms.length - 1, language),
      ),
    ];
    return [
      `SELECT ${SHOWN} AS id FROM photos
      WHERE ${conditions.map(([condition]) => `(${condition})`).join(' AND ')}`,
      ...conditions.flatMap(([, ...values]) => values),
    ];
  }

  /** The groups are in the order of their newest photos. */
  #grouped(source: string): { first: string; second: string | null; ids: number[] }[] {
    return this.#db
      .prepare<[], { first: string; second: string | null; ids: string }>(
        `SELECT first, second, json_group_array(id ORDER BY taken DESC) AS ids
        FROM (SELECT ${SHOWN} AS id, taken, ${source} NOT ${IS_HIDDEN})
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
      ways.map(([condition]) => condition).join(' OR '),
      ...ways.flatMap(([, ...values]) => values),
    ];
  }
}
