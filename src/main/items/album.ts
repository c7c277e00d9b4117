import { isJunk, isPictureName } from '../../shared/files/names.ts';
import { inReadingOrder } from '../../shared/files/order.ts';
import type { Container, Entry } from '../containers/container.ts';
import type { Item } from './item.ts';
import { sidecarFiles, sidecarFinder } from './sidecars/find.ts';

export function isPage({ name }: Entry): boolean {
  return isPictureName(name) && !isJunk(name);
}

/** What a list, or a selection from an item, starts from. No path opens it again. */
export function emptyAlbum(path: string, title: string): Item {
  const album = makeAlbum(path, title, [], { entries: [], warnings: [] });
  return { ...album, allFiles: undefined, isSelection: true, keepsOrder: true };
}

export function makeAlbum(path: string, title: string, pages: Entry[], container: Container): Item {
  const sidecarsOf = sidecarFinder(container.entries);
  const ordered = inReadingOrder(pages, ({ name }) => name).map((entry) => ({
    entry,
    label: null,
    half: null,
    expectedSize: null,
    sidecars: sidecarsOf(entry.name),
  }));
  const used = new Set([...pages, ...sidecarFiles(ordered)]);
  const others = container.entries.filter((entry) => !used.has(entry) && !isJunk(entry.name));
  return {
    path,
    title,
    kind: 'album',
    direction: 'ltr',
    start: 0,
    metadata: {},
    pages: ordered,
    sidecarsOf,
    others: inReadingOrder(others, ({ name }) => name),
    allFiles: container.warnings.length === 0 ? container.entries : undefined,
    encoding: container.encoding,
    volumes: [],
    volume: null,
    contents: [],
    ocrFiles: [],
    warnings: container.warnings,
  };
}
