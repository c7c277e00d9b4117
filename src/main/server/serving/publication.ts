import { createHash } from 'node:crypto';
import { servedId } from '../../../shared/addresses.ts';
import type { ShelfItem } from '../../../shared/shelf.ts';
import type { Item } from '../../items/item.ts';
import { seriesOf } from '../../items/series.ts';
import { digest, pageKey, versionOf } from '../../library/fingerprint.ts';

/** An item as it is served. It holds little, as a collection may have tens of thousands. */
export interface Publication {
  /** The 32 characters that address it. */
  key: string;
  id: string;
  pageNames: string[];
  pictureIds: string[];
  /** What the shelf says of it. */
  card: Pick<ShelfItem, 'title' | 'kind' | 'author' | 'series' | 'volume' | 'addedAt'>;
  /** Its path on the server, which no visitor is told. */
  path: string;
  hasText: boolean;
  /** Lists it again, as it is now. */
  open: () => Promise<Item>;
}

export function salted(salt: string, ...parts: (string | number)[]): string {
  return createHash('sha256')
    .update([salt, ...parts].join('\0'))
    .digest('hex');
}

export interface Publishing {
  salt: string;
  open: Publication['open'];
  addedAt: number;
  /** Without one, it follows from the salt and the path. */
  key?: string;
}

export function publish(item: Item, { salt, open, addedAt, key: given }: Publishing): Publication {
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
  const first = (field: string): string | null => metadata[field]?.[0] ?? null;
  const series = seriesOf({
    path,
    kind,
    title,
    volume,
    series: first('series'),
    number: first('number'),
  });
  const mark = digest(pages.map(({ entry }) => pageKey(entry)).join('\n'));
  return {
    ...{ key, path, pageNames, pictureIds, open },
    id: servedId(key, mark, salted(salt, versionOf(item))),
    card: { title, kind, volume, addedAt, author: first('creator'), series: given ? null : series },
    hasText: item.ocrFiles.length > 0,
  };
}
