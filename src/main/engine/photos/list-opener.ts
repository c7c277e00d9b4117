/** Opens the items that are lists of pictures: Photos, an export in parts, and several items together. */
import type { Cause } from '../../../shared/causes.ts';
import type { Input } from '../../../shared/contract/index.ts';
import { causeOf } from '../../../shared/errors.ts';
import { exportKey, parsePartName } from '../../../shared/files/part-names.ts';
import { isFilmName } from '../../../shared/model/films.ts';
import { strings } from '../../../shared/strings/index.ts';
import { checkEntryCount } from '../../containers/container.ts';
import { resolveGiven } from '../../containers/disk-names.ts';
import { readableName } from '../../containers/name-encoding.ts';
import { emptyAlbum } from '../../items/album.ts';
import { partEntries } from '../../items/export-parts.ts';
import type { Item } from '../../items/item.ts';
import {
  type Contribution,
  contributionOf,
  JoinedList,
  joinedTitle,
  type Member,
  type PictureList,
} from '../../items/picture-list.ts';
import { commonFolder } from '../../items/selection.ts';
import type { Connection } from '../db/connection.ts';
import { digest } from '../ids.ts';
import type { ItemLister } from '../item/item-lister.ts';
import type { ItemLoader } from '../item/item-loader.ts';
import { type ItemSource, SOURCE } from '../item/item-store.ts';
import type { LoadedItem } from '../item/loaded-item.ts';
import type { Shelf } from '../shelf/shelf.ts';
import { byDateIn } from './photo-order.ts';
import { PhotoSearch } from './photo-search.ts';
import { Timeline } from './timeline.ts';

/** Of a longer slideshow, the rest are taken from the index, and listed when their turn comes. */
const MAX_LISTED_AT_ONCE = 20;

export interface ListOpenerParts {
  db: Connection;
  lister: ItemLister;
  loader: ItemLoader;
  shelf: Shelf;
}

type Opening = Input<'items.open'> & { signal?: AbortSignal };

export class ListOpener {
  readonly #parts: ListOpenerParts;

  constructor(parts: ListOpenerParts) {
    this.#parts = parts;
  }

  /** Undefined if the paths are one ordinary item. */
  open(opening: Opening): Promise<LoadedItem | undefined> | undefined {
    const { paths, joins, password } = opening;
    const [path] = paths;
    if (path === undefined) return Promise.resolve(this.photos());
    if (joins) return this.#joined(opening);
    return paths.length === 1 && !password && exportKey(path)
      ? this.#export(resolveGiven(path))
      : undefined;
  }

  /** All the photos on the shelf, or only these. */
  photos(only?: readonly number[]): LoadedItem {
    const timeline = this.#timeline();
    timeline.refresh(only);
    return this.#load(emptyAlbum('', strings.photos.name), timeline, 'photos');
  }

  #timeline(scope?: string): Timeline {
    const { db, lister, shelf } = this.#parts;
    return new Timeline({
      db,
      scope,
      shelf,
      list: (source) => lister.listMember(source),
    });
  }

  #load(item: Item, list: PictureList, name: string, password?: string): LoadedItem {
    const { loader, shelf } = this.#parts;
    const isOffline = (path: string): boolean => shelf.isOffline(path);
    return loader.openList(item, list, { identity: digest('list', name), password, isOffline });
  }

  /** It is shown as soon as it has any photos. One that has none opens as the file that it is, which says why. */
  async #export(path: string): Promise<LoadedItem | undefined> {
    const timeline = await this.#exportTimeline(path);
    if (timeline.length === 0) return undefined;
    const title = this.#parts.shelf.exportTitle(path);
    const there = new Set((await partEntries(timeline.albumPaths)).map(({ file }) => file));
    const warnings = timeline.albumPaths
      .filter((part) => !there.has(part))
      .map((part): Cause => ({ key: 'partMissing', name: readableName(part), files: [title] }));
    return this.#load(
      { ...emptyAlbum(path, title), warnings },
      timeline,
      parsePartName(path)?.export ?? '',
    );
  }

  async #exportTimeline(path: string, isWhole?: boolean): Promise<Timeline> {
    const timeline = this.#timeline(exportKey(path));
    await this.#parts.shelf.addExport(path, isWhole);
    timeline.refresh();
    return timeline;
  }

  /** An item that fails becomes a warning. */
  async #joined({ paths, password, signal }: Opening): Promise<LoadedItem> {
    const [contributions, failures] = [[] as Contribution[], [] as unknown[]];
    const given = groupParts(paths.map(resolveGiven));
    let isEncrypted = false;
    for (const [at, path] of given.entries()) {
      signal?.throwIfAborted();
      try {
        const known = exportKey(path)
          ? await this.#ofExport(path)
          : at >= MAX_LISTED_AT_ONCE && this.#fromIndex(path);
        if (known && known.length > 0) {
          contributions.push(...known);
          continue;
        }
        const { member, item } = await this.#listed(path, password);
        isEncrypted ||= Boolean(item.isEncrypted);
        contributions.push(contributionOf(item, member));
      } catch (error) {
        failures.push(error);
      }
    }
    if (contributions.length === 0) throw failures[0];
    const list = new JoinedList(contributions);
    checkEntryCount(list.length);
    const album = emptyAlbum(commonFolder(given), joinedTitle(contributions));
    return this.#load(
      { ...album, isEncrypted, warnings: failures.map(causeOf) },
      list,
      'joined',
      password,
    );
  }

  async #listed(path: string, password?: string): Promise<{ member: Member; item: Item }> {
    const { lister, loader } = this.#parts;
    const list = (): Promise<Item> =>
      lister.listMember({ path, volume: null, picture: null }, password);
    const item = await list();
    const identity = await loader.identityOf(item, password);
    item.scratch?.release();
    return { item, member: { path, identity, list } };
  }

  /** What its timeline shows, so that nothing from its trash is played. */
  async #ofExport(path: string): Promise<Contribution[]> {
    // A joined list does not grow.
    const timeline = await this.#exportTimeline(path, true);
    const title = this.#parts.shelf.exportTitle(path);
    const found = new PhotoSearch(this.#parts.db).matching({ view: { kind: 'all' }, terms: [] });
    return byDateIn(timeline, found, false).indexes.flatMap((index) =>
      timeline
        .filesOf(index)
        .slice(0, 1)
        .map(({ member, name, index, size = 0 }) => ({
          ...{ member, title, names: [name], sizes: [size], indexes: [index] },
        })),
    );
  }

  #fromIndex(path: string): Contribution[] {
    const { db, lister } = this.#parts;
    const row = db
      .prepare<[string], ItemSource & { identity: string; title: string }>(
        `SELECT ${SOURCE}, identity, title FROM items WHERE path = ? ORDER BY volume`,
      )
      .get(path);
    const keys =
      row &&
      db
        .prepare<[string], string>('SELECT page FROM notes WHERE identity = ? ORDER BY page_index')
        .pluck()
        .all(row.identity);
    if (!row || !keys?.length) return [];
    // A page's key is its size, a space and its name.
    const names = keys.map((key) => key.slice(key.indexOf(' ') + 1));
    const films = names.filter(isFilmName);
    return [
      {
        member: { path, identity: row.identity, list: () => lister.listMember(row) },
        ...{ title: row.title, names, sizes: keys.map((key) => parseInt(key, 10)) },
        filmsAfter: films.map(() => names.length - films.length - 1),
      },
    ];
  }
}

/** One part stands for its whole export. */
function groupParts(paths: readonly string[]): string[] {
  return [...Map.groupBy(paths, (path) => exportKey(path) ?? path).values()].flatMap((group) =>
    group.slice(0, 1),
  );
}
