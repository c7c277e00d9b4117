import { createHash } from 'node:crypto';
import { servedId } from '../../../shared/contract/addresses.ts';
import type { ShelfItem } from '../../../shared/model/shelf.ts';
import { digest, pageKey, placeOf, versionOf } from '../../engine/ids.ts';
import type { Item } from '../../items/item.ts';
import { SAMPLED_PHOTOS, seriesOf } from '../../items/series/series.ts';
import { contentHashOf } from './content-hash.ts';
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
  /** By which the engine indexes it. */
  place: string;
  hasText: boolean;
  isEncrypted: boolean;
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

export async function toServedItem(
  item: Item,
  { salt, open, addedAt, key: given }: ServedItemOptions,
): Promise<ServedItem> {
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
  const namesHash = digest(pages.map(({ entry }) => pageKey(entry)).join('\n'));
  const contentHash = digest(namesHash, await contentHashOf(item));
  return {
    ...{ key, path, pageNames, pictureIds, open },
    id: servedId(key, contentHash, salted(salt, versionOf(item))) + namesHash.slice(0, 16),
    card: {
      title,
      kind,
      volume,
      addedAt,
      author,
      series: given
        ? null
        : seriesOf(item, () => item.pages.slice(0, SAMPLED_PHOTOS).map(({ entry }) => entry)),
    },
    cover: item.cover ?? 0,
    filmCount: item.films?.length ?? 0,
    download: downloadOf(item),
    place: placeOf(item),
    isEncrypted: Boolean(item.isEncrypted),
    hasText: item.ocrFiles.length > 0,
  };
}

export interface ServedPage {
  served: ServedItem;
  index: number;
}
