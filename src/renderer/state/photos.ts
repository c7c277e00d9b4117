/** The window's side of a list of photos. The engine chooses and orders them, as there may be a great many. */
import type { Input } from '../../shared/contract/index.ts';
import type {
  BriefPhoto,
  Grouping,
  PhotoDay,
  PhotoOrder,
  PhotoPictures,
  PhotoView,
} from '../../shared/contract/photos.ts';
import type { Language } from '../../shared/contract/settings.ts';
import type { ItemSummary, ItemView, Motion, PageEntry } from '../../shared/model/item.ts';
import { strings } from '../../shared/strings/index.ts';
import type { Engine } from '../platform/engine.ts';
import { type HiddenPages, withCompanions } from './hidden-pages.ts';
import { type Sequence, sequenceOf } from './sequence.ts';

export type Level = 'years' | 'months' | 'days';

export interface PhotosState {
  view: PhotoView;
  /** Of an album, a person or a place. */
  title: string;
  /** The groups that are shown in place of the photos. */
  grouping: Grouping | null;
  level: Level;
  order: PhotoOrder;
  /** What `order` answers. Until it is the latest question, the grid stays as it is. */
  question: string;
  /** The view that `order` is of. */
  orderedView: PhotoView;
}

export type PhotoPlace = Partial<Pick<PhotosState, 'view' | 'title' | 'grouping' | 'level'>>;

export const ALL_PHOTOS: PhotoView = { kind: 'all' };

export function toPage([name, width, height, motion]: BriefPhoto): PageEntry {
  const page = { name, label: null, half: null, width, height, problem: null, reason: null };
  return motion ? { ...page, motion: JSON.parse(motion) as Motion } : page;
}

export function hiddenAmong({ companions }: PhotoPictures): HiddenPages {
  const byShown = Map.groupBy(companions, ([, shown]) => shown);
  return {
    shownAs: new Map(companions),
    companionsOf: new Map(
      byShown.entries().map(([shown, pairs]) => [shown, pairs.map(([own]) => own)]),
    ),
  };
}

/** The newest comes first, unless the user has chosen otherwise. */
export function photoSorting({
  sort = 'taken',
  isReversed,
}: ItemView): Required<Pick<ItemView, 'sort' | 'isReversed'>> {
  return { sort, isReversed: isReversed ?? sort === 'taken' };
}

export function questionOf(
  item: string,
  view: PhotoView,
  query: string,
  choices: ItemView,
): Input<'photos.order'> {
  return {
    item,
    view,
    query: query.trim(),
    language: strings.language as Language,
    ...photoSorting(choices),
  };
}

/** All that the first screen needs. */
export async function loadPhotos(
  engine: Engine,
  { id: item }: ItemSummary,
  query: string,
  choices: ItemView,
  { view = ALL_PHOTOS, title = '' }: PhotoPlace = {},
): Promise<{ pages: PageEntry[]; hidden: HiddenPages; photos: PhotosState }> {
  const question = questionOf(item, view, query, choices);
  const [pictures, order] = await Promise.all([
    engine.call('photos.pictures', { item }),
    engine.call('photos.order', question),
  ]);
  const place = { view, orderedView: view, title, grouping: null, level: 'days' } as const;
  return {
    pages: pictures.added.map(toPage),
    hidden: hiddenAmong(pictures),
    photos: { ...place, order, question: JSON.stringify(question) },
  };
}

/** With `showsHidden`, each photo is followed by the files that it is shown for. */
export function photoSequence(
  { indexes }: PhotoOrder,
  hidden: HiddenPages,
  showsHidden: boolean,
): Sequence {
  if (showsHidden) return sequenceOf(withCompanions(indexes, hidden));
  const shown = sequenceOf(indexes);
  return { ...shown, slotOf: (index) => shown.slotOf(hidden.shownAs.get(index) ?? index) };
}

/** The runs of days in that sequence. */
export function photoDays(
  { indexes, days }: PhotoOrder,
  hidden: HiddenPages,
  showsHidden: boolean,
): PhotoDay[] | null {
  if (!days || !showsHidden) return days;
  let end = 0;
  return days.map(([day, count, town]) => [
    day,
    withCompanions(indexes.slice(end, (end += count)), hidden).length,
    town,
  ]);
}
