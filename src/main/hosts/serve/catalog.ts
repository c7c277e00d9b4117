import { randomInt } from 'node:crypto';
import { keyIn, membersIn } from '../../../shared/contract/addresses.ts';
import { MAX_SLIDESHOW_ITEMS } from '../../../shared/contract/shelf.ts';
import { ZipleafError } from '../../../shared/errors.ts';
import type { ItemSummary } from '../../../shared/model/item.ts';
import type { ItemHandle } from '../../engine/engine.ts';
import { notFound } from '../http/responses.ts';
import { JoinedAlbum } from './joined-album.ts';
import { salted, type ServedItem, type ServedPage } from './served-item.ts';

/** All that is served at one moment. */
export class Catalog {
  readonly items: readonly ServedItem[];
  readonly allPictures: JoinedAlbum;
  readonly #byKey: Map<string, ServedItem>;
  /** Each picture's index in `allPictures`. */
  readonly #places = new Map<string, number>();

  constructor(salt: string, items: readonly ServedItem[]) {
    this.items = items;
    this.#byKey = new Map(items.map((served) => [served.key, served]));
    this.allPictures = new JoinedAlbum(salted(salt, 'everything').slice(0, 32), items, true);
    let place = 0;
    for (const { pictureIds } of items) for (const id of pictureIds) this.#places.set(id, place++);
  }

  /** Those of the items that are still served, as one album. */
  join(keys: readonly string[]): JoinedAlbum {
    if (keys.length > MAX_SLIDESHOW_ITEMS)
      throw new ZipleafError('too-large', { key: 'tooManyJoined', limit: MAX_SLIDESHOW_ITEMS });
    const items = [...new Set(keys)].flatMap((key) => this.#byKey.get(key) ?? []);
    if (items.length === 0) throw notFound();
    return new JoinedAlbum(keyIn(this.allPictures.id), items, false);
  }

  /** These three take a key, or an id of any version. This is undefined for a single item's. */
  joined(id: string): JoinedAlbum | undefined {
    if (keyIn(id) !== keyIn(this.allPictures.id)) return undefined;
    const members = membersIn(id);
    return members.length > 0 ? this.join(members) : this.allPictures;
  }

  has(id: string): boolean {
    return keyIn(id) === keyIn(this.allPictures.id) || this.#byKey.has(keyIn(id));
  }

  served(id: string): ServedItem {
    const served = this.#byKey.get(keyIn(id));
    if (!served) throw notFound();
    return served;
  }

  /** A page of one item, or of a joined album. */
  page(id: string, index: number): ServedPage {
    const page = this.joined(id)?.page(index) ?? { served: this.served(id), index };
    if (page.index >= page.served.pageNames.length + page.served.filmCount) throw notFound();
    return page;
  }

  picture(pictureId: string): ServedPage {
    const place = this.#places.get(pictureId);
    if (place === undefined) throw notFound();
    return this.allPictures.page(place);
  }

  randomPicture(): string {
    const { allPictures } = this;
    return pictureIdOf(allPictures.page(randomInt(Math.max(1, allPictures.pageCount))));
  }
}

/** The volumes of one item share its title. */
export function titleOf({ card }: ServedItem): string {
  return [card.title, card.volume].filter(Boolean).join(', ');
}

export function pictureIdOf({ served, index }: ServedPage): string {
  return served.pictureIds[index] ?? '';
}

/** Copied field by field, so that none of the owner's data can be included by accident. */
export function summaryOf(
  { id, item, filmsAfter }: ItemHandle,
  volumes: ServedItem[],
): ItemSummary {
  const { title, kind, direction, metadata, volume, contents, warnings, start } = item;
  return {
    ...{ id, title, kind, direction, metadata, volume, contents, warnings, position: start },
    ...{ deletedPages: item.deletedPages, doublePages: item.doublePages, filmsAfter },
    isTruncated: item.isTruncated,
    volumes: volumes.flatMap(({ card }) => card.volume ?? []),
    ...{ openedAtPicture: false, encoding: null, others: { videos: 0, files: 0 }, view: {} },
  };
}
