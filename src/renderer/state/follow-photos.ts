/** Asks the engine again when the user wants other photos, or the index has changed. */
import type { Input } from '../../shared/contract/index.ts';
import type { Engine } from '../platform/engine.ts';
import type { ItemState, ItemStore } from './item.ts';
import { ALL_PHOTOS, hiddenAmong, questionOf, toPage } from './photos.ts';

/** While photos are being added, following them takes at most one part in so many of the time. */
const TIME_SHARE = 12;
const MIN_REST_MS = 700;

/** For a photo that the view or the search leaves out, which only a bookmark leads to. */
export function goToAmongAll(store: ItemStore, index: number): void {
  const { browse, photos, filter } = store.getState();
  if (photos?.view.kind === 'all' && !filter) return;
  browse({ view: ALL_PHOTOS }, '');
  const stop = store.subscribe((now) => {
    if (now.photos?.question === photos?.question) return;
    stop();
    now.goTo(index);
  });
}

/** Keeps the list in step with what the user asks for, and with the index. Returns the function that stops it. */
export function followPhotos(
  store: ItemStore,
  engine: Engine,
  onError: (error: unknown) => void,
): () => void {
  const item = store.getState().summary.id;
  // Photos may have come since the list was loaded.
  const stale = { pictures: true, order: false };
  let [isAsking, isStopped, restUntil] = [false, false, performance.now() + MIN_REST_MS];
  let timer: number | undefined;

  async function askForPictures(): Promise<Partial<ItemState> | undefined> {
    const pictures = await engine.call('photos.refresh', {
      item,
      from: store.getState().pages.length,
    });
    if (!pictures) return undefined;
    const { pages, rotations } = store.getState();
    const turned = pictures.rotations?.filter(([index]) => index >= pages.length) ?? [];
    return {
      pages: pictures.added.length > 0 ? pages.concat(pictures.added.map(toPage)) : pages,
      hidden: hiddenAmong(pictures),
      rotations: turned.length > 0 ? new Map([...rotations, ...turned]) : rotations,
    };
  }

  async function ask(
    question: Input<'photos.order'>,
    withPictures: boolean,
    needsOrder: boolean,
  ): Promise<void> {
    const began = performance.now();
    const pictures = withPictures ? await askForPictures() : undefined;
    if (!pictures && !needsOrder) return;
    const order = await engine.call('photos.order', question);
    const { photos, filter, arrange } = store.getState();
    // More has been typed meanwhile, and that is asked next.
    if (isStopped || !photos || (!pictures && filter.trim() !== question.query)) return;
    store.setState({ ...pictures });
    arrange({
      photos: { ...photos, order, question: JSON.stringify(question), orderedView: question.view },
    });
    if (withPictures)
      restUntil =
        performance.now() + Math.max(MIN_REST_MS, TIME_SHARE * (performance.now() - began));
  }

  function update(): void {
    const { photos, filter, view, screen } = store.getState();
    if (isAsking || isStopped || !photos) return;
    const question = questionOf(item, photos.view, filter, view);
    const wait = restUntil - performance.now();
    const withPictures = stale.pictures && wait <= 0;
    clearTimeout(timer);
    if (stale.pictures && !withPictures) timer = window.setTimeout(update, wait);
    // A photo that loses its star in the viewer stays there, until the grid is back.
    const needsOrder =
      (stale.order && screen === 'grid') || JSON.stringify(question) !== photos.question;
    if (!withPictures && !needsOrder) return;

    isAsking = true;
    stale.order = false;
    if (withPictures) stale.pictures = false;
    ask(question, withPictures, needsOrder).then(
      () => {
        isAsking = false;
        update();
      },
      (error: unknown) => {
        // The next change asks again.
        isAsking = false;
        if (!isStopped) onError(error);
      },
    );
  }

  const mark = (what: keyof typeof stale): void => {
    stale[what] = true;
    update();
  };
  const stops = [
    engine.on('photos.changed', () => mark('pictures')),
    engine.on('photos.marked', () => {
      const { photos, filter } = store.getState();
      if (filter || ['favourites', 'own'].includes(photos?.view.kind ?? '')) mark('order');
    }),
    store.subscribe((now, before) => {
      const isSame =
        now.filter === before.filter && now.view === before.view && now.screen === before.screen;
      if (!isSame || now.photos?.view !== before.photos?.view) update();
    }),
  ];
  update();
  return () => {
    isStopped = true;
    clearTimeout(timer);
    stops.forEach((stop) => stop());
  };
}
