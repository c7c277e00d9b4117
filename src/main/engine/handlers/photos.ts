import type { HandlersOf } from '../../../shared/contract/index.ts';
import type { photoInputs, PhotoPictures } from '../../../shared/contract/photos.ts';
import { ZipleafError } from '../../../shared/errors.ts';
import { RANK } from '../../processes/priority-queue.ts';
import type { OwnPicture } from '../db/stars.ts';
import type { LoadedItem } from '../item/loaded-item.ts';
import { timelineOf } from '../photos/photo-library.ts';
import { byDateIn, groupsIn, indexesIn } from '../photos/photo-order.ts';
import type { Services } from '../services.ts';

function picturesOf(loaded: LoadedItem, from: number): PhotoPictures {
  const timeline = timelineOf(loaded);
  return {
    added: timeline.brief(from),
    companions: timeline.companions(),
    rotations: loaded.userData.view().rotations,
  };
}

export function photoHandlers({
  item: itemOf,
  photos,
  lists,
  shelf,
  emit,
}: Services): HandlersOf<typeof photoInputs> {
  const { stars, albums, search } = photos;
  const onMarked = (): void => emit({ name: 'photos.marked', payload: null });
  const done = (undo: () => void): number => {
    onMarked();
    return shelf.offerUndo(() => {
      undo();
      onMarked();
    });
  };
  /** Each with the pictures that it is shown for. */
  const chosen = async (item: string, indexes: number[]): Promise<OwnPicture[][]> => {
    const loaded = itemOf(item);
    const pictures = await photos.picturesAt(loaded, indexes, RANK.unreported, true);
    const unread = indexes.find((_, at) => pictures[at]?.length === 0);
    if (unread === undefined) return pictures;
    throw new ZipleafError('unreadable', { key: 'notLoaded' }, loaded.index.entry(unread).name);
  };
  const shownOnes = async (item: string, indexes: number[]): Promise<OwnPicture[]> =>
    (await chosen(item, indexes)).flatMap((versions) => versions.slice(0, 1));
  const hashes = async (item: string, indexes: number[]): Promise<string[]> =>
    (await chosen(item, indexes)).flat().map(({ hash }) => hash);

  return {
    'photos.pictures': ({ item }) => picturesOf(itemOf(item), 0),
    'photos.refresh': ({ item, from }) => {
      const loaded = itemOf(item);
      if (!timelineOf(loaded).isStale) return null;
      timelineOf(loaded).refresh();
      loaded.list?.forget();
      return picturesOf(loaded, from);
    },
    'photos.order': ({ item, view, query, language, sort = 'taken', isReversed = false }) => {
      const timeline = timelineOf(itemOf(item));
      const choice = { view, language, terms: photos.terms(query, language), isTyping: true };
      if (sort === 'taken' && view.kind !== 'own')
        return byDateIn(timeline, search.matching(choice), isReversed);
      const indexes = indexesIn(timeline, search.sorted(choice, sort));
      return {
        indexes: isReversed && view.kind !== 'own' ? indexes.reverse() : indexes,
        days: null,
      };
    },
    'photos.groups': ({ item, grouping }) => {
      const loaded = itemOf(item);
      return groupsIn(timelineOf(loaded), search.groups(grouping), loaded.item.path === '');
    },
    'photos.find': ({ query, language, limit }) => {
      const terms = photos.terms(query, language);
      const ids =
        terms.length > 0
          ? search.sorted({ view: { kind: 'all' }, terms, language, isTyping: true })
          : [];
      if (ids.length === 0) return null;
      const loaded = lists.photos(ids.slice(0, limit));
      return { item: loaded.id, count: ids.length, first: timelineOf(loaded).brief(0) };
    },
    'stars.among': ({ item, indexes }) => photos.starredAmong(itemOf(item), indexes),
    'stars.set': async ({ item, indexes, isOn }) =>
      done(stars.set((await chosen(item, indexes)).flat(), isOn)),
    'albums.list': () =>
      albums.all().map(({ key, title, pictures }) => ({ key, title, count: pictures.length })),
    'albums.create': async ({ item, indexes, title }) =>
      done(albums.create(title, await shownOnes(item, indexes))),
    'albums.add': async ({ item, indexes, album }) =>
      done(albums.add(album, await shownOnes(item, indexes))),
    'albums.remove': async ({ item, indexes, album }) =>
      done(albums.remove(album, await hashes(item, indexes))),
    'albums.move': async ({ item, indexes, album, before }) =>
      done(
        albums.move(
          album,
          await hashes(item, indexes),
          await hashes(item, before === null ? [] : [before]),
        ),
      ),
    'albums.rename': ({ album, title }) => done(albums.rename(album, title)),
    'albums.delete': ({ album }) => done(albums.delete(album)),
  };
}
