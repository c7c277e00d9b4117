import { servedId } from '../../../shared/contract/addresses.ts';
import { strings } from '../../../shared/strings/index.ts';
import { digest } from '../../engine/ids.ts';
import { emptyAlbum } from '../../items/album.ts';
import type { Item } from '../../items/item.ts';
import { JoinedList, joinedTitle } from '../../items/picture-list.ts';
import { notFound } from '../http/responses.ts';
import type { ServedItem, ServedPage } from './served-item.ts';

/**
 * The pages of several served items as one list: of all of them, or of those that a visitor chose
 * for a slideshow. Its id names the chosen ones, so any process can answer for it.
 */
export class JoinedAlbum {
  readonly id: string;
  readonly items: readonly ServedItem[];
  readonly list: JoinedList;
  readonly #isEverything: boolean;

  /** `members` is empty for all that is served. */
  constructor(key: string, items: readonly ServedItem[], members = '') {
    this.items = items;
    this.#isEverything = members === '';
    this.list = new JoinedList(
      items.map(({ key, card, pageNames, open }) => ({
        member: { path: key, list: open },
        title: card.title,
        names: pageNames,
      })),
    );
    this.id = servedId(key, digest(members), digest(items.map(({ id }) => id).join())) + members;
  }

  /** What the engine loads for it. */
  get item(): Item {
    const cards = this.items.map(({ card }) => card);
    const hasOneTitle = new Set(cards.map(({ title }) => title)).size === 1;
    const title =
      this.#isEverything && !hasOneTitle ? strings.visiting.everything : joinedTitle(cards);
    return {
      ...emptyAlbum(this.id, title),
      isEncrypted: this.items.some(({ isEncrypted }) => isEncrypted),
    };
  }

  startOf(served: ServedItem): number {
    return this.list.startOf(this.items.indexOf(served));
  }

  page(place: number): ServedPage {
    const [file] = this.list.filesOf(place);
    const served = this.items[this.list.placeAt(place)];
    if (!file || !served) throw notFound();
    return { served, index: file.index };
  }
}
