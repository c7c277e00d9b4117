import { createHash, randomInt } from 'node:crypto';
import { keyIn, servedId } from '../../../shared/contract/addresses.ts';
import type { ItemSummary } from '../../../shared/model/item.ts';
import type { ShelfItem } from '../../../shared/model/shelf.ts';
import { strings } from '../../../shared/strings/index.ts';
import type { LoadedItem } from '../../engine/engine.ts';
import { digest, pageKey, versionOf } from '../../engine/ids.ts';
import type { Item } from '../../items/item.ts';
import { seriesOf } from '../../items/series.ts';
import { notFound } from '../http/responses.ts';
import { type Download, downloadOf } from './opds/download-format.ts';

/** An item as it is served. It holds little, as a collection may have tens of thousands. */
export interface ServedItem {
  /** The 32 characters that address it. */
  key: string;
  id: string;
  pageNames: string[];
  pictureIds: string[];
  /** The index of the page that stands for it. */
  cover: number;
  /** They are shown in their own album only, and have no address of their own. */
  filmCount: number;
  /** What the shelf says of it. */
  card: Pick<ShelfItem, 'title' | 'kind' | 'author' | 'series' | 'volume' | 'addedAt'>;
  /** Its path on the server, which no visitor is told. */
  path: string;
  hasText: boolean;
  download: Download;
  /** Lists it again, as it is now. */
  open: () => Promise<Item>;
}

export function salted(salt: string, ...parts: (string | number)[]): string {
  return createHash('sha256')
    .update([salt, ...parts].join('\0'))
    .digest('hex');
}

export interface ServedItemOptions {
  salt: string;
  open: ServedItem['open'];
  addedAt: number;
  /** Without one, it follows from the salt and the path. */
  key?: string;
}

export function toServedItem(
  item: Item,
  { salt, open, addedAt, key: given }: ServedItemOptions,
): ServedItem {
  const { path, volume, title, kind, metadata, pages } = item;
  const source = [path, volume ?? ''];
  const key = given ?? salted(salt, 'item', ...source).slice(0, 32);
  const pageNames = pages.map(({ entry }) => entry.name);
  // An archive may hold one name twice.
  const seen = new Map<string, number>();
  const pictureIds = pageNames.map((name) => {
    const before = seen.get(name) ?? 0;
    seen.set(name, before + 1);
    return salted(salt, ...source, name, before);
  });
  const author = metadata.creator?.[0] ?? null;
  const contentHash = digest(pages.map(({ entry }) => pageKey(entry)).join('\n'));
  return {
    ...{ key, path, pageNames, pictureIds, open },
    id: servedId(key, contentHash, salted(salt, versionOf(item))),
    card: { title, kind, volume, addedAt, author, series: given ? null : seriesOf(item) },
    cover: item.cover ?? 0,
    filmCount: item.films?.length ?? 0,
    download: downloadOf(item),
    hasText: item.ocrFiles.length > 0,
  };
}

export interface ServedPage {
  served: ServedItem;
  index: number;
}

/** All that is served at one moment. All its pages together also form one album, "all pictures". */
export class Catalog {
  readonly items: readonly ServedItem[];
  readonly allPicturesId: string;
  readonly pageCount: number = 0;
  readonly #byKey: Map<string, ServedItem>;
  /** The index in "all pictures" at which each item starts. */
  readonly #starts: number[] = [];
  readonly #places = new Map<string, number>();

  constructor(salt: string, items: readonly ServedItem[]) {
    this.items = items;
    this.#byKey = new Map(items.map((served) => [served.key, served]));
    for (const { pictureIds } of items) {
      this.#starts.push(this.pageCount);
      for (const id of pictureIds) this.#places.set(id, this.pageCount++);
    }
    const version = digest(items.map(({ id }) => id).join());
    this.allPicturesId = servedId(salted(salt, 'everything').slice(0, 32), digest(''), version);
  }

  /** These three take a key, or an id of any version. */
  isAllPictures(id: string): boolean {
    return keyIn(id) === keyIn(this.allPicturesId);
  }

  has(id: string): boolean {
    return this.isAllPictures(id) || this.#byKey.has(keyIn(id));
  }

  served(id: string): ServedItem {
    const served = this.#byKey.get(keyIn(id));
    if (!served) throw notFound();
    return served;
  }

  startOf(served: ServedItem): number {
    return this.#starts[this.items.indexOf(served)] ?? 0;
  }

  /** A page of one item, or of "all pictures". */
  page(id: string, index: number): ServedPage {
    const page = this.isAllPictures(id) ? this.#at(index) : { served: this.served(id), index };
    if (page.index >= page.served.pageNames.length + page.served.filmCount) throw notFound();
    return page;
  }

  picture(pictureId: string): ServedPage {
    const place = this.#places.get(pictureId);
    if (place === undefined) throw notFound();
    return this.#at(place);
  }

  randomPicture(): string {
    return pictureIdOf(this.#at(randomInt(Math.max(1, this.pageCount))));
  }

  #at(place: number): ServedPage {
    let [low, high] = [0, this.#starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((this.#starts[middle] ?? 0) <= place) low = middle;
      else high = middle - 1;
    }
    const served = this.items[low];
    if (!served) throw notFound();
    return { served, index: place - (this.#starts[low] ?? 0) };
  }
}

/** The volumes of one item share its title. */
export function titleOf({ card }: ServedItem): string {
  return [card.title, card.volume].filter(Boolean).join(', ');
}

export function pictureIdOf({ served, index }: ServedPage): string {
  return served.pictureIds[index] ?? '';
}

export function allPicturesSummary(
  { allPicturesId, items }: Catalog,
  position: number,
): ItemSummary {
  const [only, another] = items;
  return {
    id: allPicturesId,
    title: only && !another ? only.card.title : strings.visiting.everything,
    ...{ kind: 'album', direction: 'ltr', position, openedAtPicture: false },
    ...{ metadata: {}, volumes: [], volume: null, contents: [], warnings: [], view: {} },
    ...{ encoding: null, others: { videos: 0, files: 0 } },
  };
}

export function allPicturesNames({ items }: Catalog): string[] {
  return items.flatMap(({ card, pageNames }) =>
    pageNames.map((name) => `${card.title.replaceAll('/', ' ')}/${name}`),
  );
}

/** Copied field by field, so that none of the owner's data can be included by accident. */
export function summaryOf(
  { id, item, filmsAfter }: LoadedItem,
  volumes: ServedItem[],
): ItemSummary {
  const { title, kind, direction, metadata, volume, contents, warnings, start } = item;
  return {
    ...{ id, title, kind, direction, metadata, volume, contents, warnings, position: start },
    ...{ deletedPages: item.deletedPages, doublePages: item.doublePages, filmsAfter },
    volumes: volumes.flatMap(({ card }) => card.volume ?? []),
    ...{ openedAtPicture: false, encoding: null, others: { videos: 0, files: 0 }, view: {} },
  };
}
