import { isLitter, isPictureName } from '../../shared/names.ts';
import { inReadingOrder } from '../../shared/order.ts';
import type { Container, Entry } from '../containers/container.ts';
import type { Item } from './item.ts';

export function isPage({ name }: Entry): boolean {
  return isPictureName(name) && !isLitter(name);
}

export function makeAlbum(path: string, title: string, pages: Entry[], container: Container): Item {
  return {
    path,
    title,
    kind: 'album',
    direction: 'ltr',
    start: 0,
    metadata: {},
    pages: inReadingOrder(pages, ({ name }) => name).map((entry) => ({
      entry,
      label: null,
      half: null,
      expectedSize: null,
    })),
    volumes: [],
    volume: null,
    contents: [],
    ocrFiles: [],
    warnings: container.warnings,
  };
}
