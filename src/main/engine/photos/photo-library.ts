/** What the window and the command line ask of the photos, and what the user makes of them. */
import pLimit from 'p-limit';
import type { PhotoView } from '../../../shared/contract/photos.ts';
import { ZipleafError } from '../../../shared/errors.ts';
import { folded } from '../../../shared/files/safe-names.ts';
import { isFilmName, travelsAlong } from '../../../shared/model/films.ts';
import type { ItemSummary } from '../../../shared/model/item.ts';
import { countryName, type townAndCountry } from '../../../shared/model/place.ts';
import { factsOf } from '../../../shared/text/descriptions.ts';
import { photoQueryParser, type PhotoTerm } from '../../../shared/text/photo-query.ts';
import { pagesAndFilms } from '../../items/films.ts';
import { READS_AT_ONCE } from '../../items/item.ts';
import { RANK } from '../../processes/priority-queue.ts';
import { Albums } from '../db/albums.ts';
import type { Connection } from '../db/connection.ts';
import { PhotoStore } from '../db/photo-store.ts';
import { type OwnPicture, Stars } from '../db/stars.ts';
import { versionWithSidecars } from '../ids.ts';
import type { LoadedItem } from '../item/loaded-item.ts';
import type { ListOpener } from './list-opener.ts';
import { byDateIn } from './photo-order.ts';
import { PhotoSearch } from './photo-search.ts';
import { Timeline } from './timeline.ts';

/** Reading more of them would delay an album's first picture. */
const MAX_FACTS = 3000;

export interface PhotoLibraryParts {
  db: Connection;
  lists: ListOpener;
}

/** A photo as `zipleaf photos` reports it. */
export interface PhotoReport {
  path: string;
  name: string;
  kind: 'photo' | 'film';
  taken: string | null;
  place: string | null;
  favourite: boolean;
  albums: string[];
  people: string[];
}

export interface PhotoRequest {
  query?: string;
  language: string;
  favourites?: boolean;
  album?: string;
  hidden?: boolean;
}

export function timelineOf({ list }: LoadedItem): Timeline {
  if (list?.list instanceof Timeline) return list.list;
  throw new ZipleafError('bad-request', { key: 'noSuchEntry' });
}

export class PhotoLibrary {
  readonly stars: Stars;
  readonly albums: Albums;
  readonly search: PhotoSearch;
  readonly #parts: PhotoLibraryParts;
  #parser: { language: string; parse: (text: string) => PhotoTerm[] } | undefined;

  constructor(parts: PhotoLibraryParts) {
    this.#parts = parts;
    this.stars = new Stars(parts.db);
    this.albums = new Albums(parts.db);
    this.search = new PhotoSearch(parts.db);
  }

  /** Months may be named in English too. */
  terms(query: string, language: string): PhotoTerm[] {
    if (!query.trim()) return [];
    if (this.#parser?.language !== language)
      this.#parser = { language, parse: photoQueryParser([language, 'en']) };
    return this.#parser.parse(query);
  }

  /** What the window is told of an item that it opens. */
  about({ list, item }: LoadedItem): Pick<ItemSummary, 'photos' | 'isInPhotos' | 'facts'> {
    if (list?.list instanceof Timeline)
      return { photos: item.path ? 'export' : 'all', isInPhotos: true };
    if (item.kind !== 'album' || item.isSelection) return {};
    const { db } = this.#parts;
    const row = db
      .prepare<[string], { id: number; version: string | null }>(
        `SELECT id, reading.version FROM shelved LEFT JOIN photo_readings AS reading ON item_id = id
        WHERE path = ? AND volume = ''`,
      )
      .get(item.path);
    const count = pagesAndFilms(item).length;
    const isKnown = row?.version && count <= MAX_FACTS && row.version === versionWithSidecars(item);
    const files = isKnown ? new PhotoStore(db).filesOf(row.id) : [];
    const facts = files
      .sort((a, b) => a.pageIndex - b.pageIndex)
      .map(({ record: { time, size, iptc, town } }) =>
        factsOf({ ...time, iptc, town, bytes: size }),
      );
    return { isInPhotos: row !== undefined, facts: facts.length === count ? facts : undefined };
  }

  /** Each with the pictures that it is shown for. One that cannot be read has none. */
  async picturesAt(
    loaded: LoadedItem,
    indexes: readonly number[],
    rank: number,
    waits = false,
  ): Promise<OwnPicture[][]> {
    const timeline = loaded.list?.list instanceof Timeline ? loaded.list.list : undefined;
    return pLimit(READS_AT_ONCE).map(indexes, async (index) => {
      const identity = loaded.list?.fileAt(index)?.member.identity ?? loaded.identity;
      const hashes = timeline?.hashesOf(index) ?? [
        await loaded.userData.hashOf(index, rank, waits),
      ];
      return hashes.flatMap((hash) => (hash ? { hash, identity } : []));
    });
  }

  async starredAmong(loaded: LoadedItem, indexes: readonly number[]): Promise<number[]> {
    // Or every picture that comes into view would be read for its hash.
    if (this.stars.isEmpty) return [];
    const pictures = await this.picturesAt(loaded, indexes, RANK.nearby);
    const starred = this.stars.among(pictures.flat().map(({ hash }) => hash));
    return indexes.filter((_, at) => pictures[at]?.some(({ hash }) => starred.has(hash)));
  }

  /** A list of the photos that are asked for, the newest first, and the indexes of those. */
  choose({ query = '', language, favourites, album, hidden }: PhotoRequest): {
    loaded: LoadedItem;
    indexes: number[];
  } {
    const among = (view: PhotoView, terms: PhotoTerm[] = []): number[] =>
      this.search.matching({ view, terms, language, isHidden: hidden });
    const wanted = [
      ...(favourites ? [among({ kind: 'favourites' })] : []),
      ...(album === undefined ? [] : [this.#albumsCalled(album).flatMap((view) => among(view))]),
    ].map((ids) => new Set(ids));
    const ids = among({ kind: 'all' }, this.terms(query, language)).filter((id) =>
      wanted.every((each) => each.has(id)),
    );
    const loaded = this.#parts.lists.photos();
    return { loaded, indexes: byDateIn(timelineOf(loaded), ids).indexes };
  }

  /** Each photo, and the files that travel with it. The original of an edit does not. */
  filesFor(loaded: LoadedItem, indexes: readonly number[]): number[] {
    const companions = Map.groupBy(timelineOf(loaded).companions(), ([, shownAs]) => shownAs);
    return indexes.flatMap((index) => [
      index,
      ...(companions.get(index) ?? [])
        .map(([own]) => own)
        .filter((own) => travelsAlong(loaded.index.entry(own).name)),
    ]);
  }

  report(loaded: LoadedItem, indexes: readonly number[]): PhotoReport[] {
    const timeline = timelineOf(loaded);
    const { db } = this.#parts;
    const starred = new Set(db.prepare<[], string>('SELECT hash FROM starred').pluck().all());
    const ownAlbums = Map.groupBy(
      this.albums
        .all()
        .flatMap(({ title, pictures }) => pictures.map(({ hash }) => ({ hash, title }))),
      ({ hash }) => hash,
    );
    const labels = db.prepare<[string, string], string>(
      'SELECT label.name FROM photos JOIN photo_labels AS label ON photo = id WHERE hash = ? AND kind = ?',
    );
    const place = db.prepare<[string], ReturnType<typeof townAndCountry>>(
      'SELECT town, country FROM photos WHERE hash = ?',
    );
    return indexes.flatMap((index) => {
      const [[file], hashes] = [timeline.filesOf(index), timeline.hashesOf(index)];
      if (!file) return [];
      const labelled = (kind: string): string[] =>
        hashes.flatMap((hash) => labels.pluck().all(hash, kind));
      const own = hashes.flatMap((hash) => ownAlbums.get(hash)?.map(({ title }) => title) ?? []);
      const { town, country } = place.get(file.hash ?? '') ?? {};
      return {
        ...{
          path: file.member.path,
          name: file.name,
          kind: isFilmName(file.name) ? 'film' : 'photo',
        },
        taken: file.supplement?.taken ?? null,
        place: [town, country && countryName(country, 'en')].filter(Boolean).join(', ') || null,
        favourite: hashes.some((hash) => starred.has(hash)),
        albums: [...new Set([...own, ...labelled('album')])],
        people: [...new Set(labelled('person'))],
      };
    });
  }

  /** The user and an export may each have one of that title. Case counts only where it tells two apart. */
  #albumsCalled(title: string): PhotoView[] {
    const all = this.search.groups('albums');
    const exact = all.filter((each) => each.title.normalize() === title.normalize());
    const found =
      exact.length > 0 ? exact : all.filter((each) => folded(each.title) === folded(title));
    return found.map(({ view }) => view);
  }
}
