import { randomInt } from 'node:crypto';
import { keyIn, membersIn } from '../../../shared/contract/addresses.ts';
import type { ItemSummary } from '../../../shared/model/item.ts';
import type { ItemHandle } from '../../engine/engine.ts';
import { notFound } from '../http/responses.ts';
import { JoinedAlbum } from './joined-album.ts';
import { salted, type ServedItem, type ServedPage } from './served-item.ts';

/** An id is part of every picture's address, so more items than this are listed by their places, a bit for each. */
const MAX_KEYS_IN_ID = 100;
/** No key starts so, but for one chance in four billion. */
const BY_PLACE = 'ffffffff';

/** All that is served at one moment. */
export class Catalog {
  readonly items: readonly ServedItem[];
  readonly allPictures: JoinedAlbum;
  readonly #byKey: Map<string, ServedItem>;
  /** Each picture's index in `allPictures`. */
  readonly #places = new Map<string, number>();
  /** Each of its pictures is asked for by its id. */
  #lastJoined: JoinedAlbum | undefined;

  constructor(salt: string, items: readonly ServedItem[]) {
    this.items = items;
    this.#byKey = new Map(items.map((served) => [served.key, served]));
    this.allPictures = new JoinedAlbum(salted(salt, 'everything').slice(0, 32), items);
    let place = 0;
    for (const { pictureIds } of items) for (const id of pictureIds) this.#places.set(id, place++);
  }

  /** Those of the items that are still served, as one album. */
  join(keys: readonly string[]): JoinedAlbum {
    const chosen = new Set(keys.flatMap((key) => this.#byKey.get(key) ?? []));
    if (chosen.size === 0) throw notFound();
    const key = keyIn(this.allPictures.id);
    if (chosen.size <= MAX_KEYS_IN_ID)
      return new JoinedAlbum(key, [...chosen], [...chosen].map((each) => each.key).join(''));
    if (chosen.size === this.items.length) return this.allPictures;
    const bits = Buffer.alloc(Math.ceil(this.items.length / 8));
    for (const [at, served] of this.items.entries())
      if (chosen.has(served)) bits.writeUInt8(bits.readUInt8(at >> 3) | (1 << (at & 7)), at >> 3);
    return new JoinedAlbum(
      key,
      this.items.filter((served) => chosen.has(served)),
      this.#placesPrefix + bits.toString('hex'),
    );
  }

  /** These three take a key, or an id of any version. This is undefined for a single item's. */
  joined(id: string): JoinedAlbum | undefined {
    if (keyIn(id) !== keyIn(this.allPictures.id)) return undefined;
    const members = membersIn(id);
    if (!members) return this.allPictures;
    if (this.#lastJoined?.id === id) return this.#lastJoined;
    return (this.#lastJoined = this.join(this.#keysIn(members)));
  }

  #keysIn(members: string): string[] {
    if (!members.startsWith(BY_PLACE)) return members.match(/.{32}/g) ?? [];
    if (!members.startsWith(this.#placesPrefix)) throw notFound();
    const bits = Buffer.from(members.slice(this.#placesPrefix.length), 'hex');
    return this.items
      .filter((_, at) => (bits[at >> 3] ?? 0) & (1 << (at & 7)))
      .map(({ key }) => key);
  }

  /** Places hold only while the same items are served. */
  get #placesPrefix(): string {
    return BY_PLACE + this.allPictures.id.slice(-8);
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
    return pictureIdOf(allPictures.page(randomInt(Math.max(1, allPictures.list.length))));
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
    ...{ isTruncated: item.isTruncated, keepsOrder: item.keepsOrder },
    volumes: volumes.flatMap(({ card }) => card.volume ?? []),
    ...{ openedAtPicture: false, encoding: null, others: { videos: 0, files: 0 }, view: {} },
  };
}
