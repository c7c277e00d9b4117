/** The albums, the people or the places of a list of photos. */
import { type ReactNode, useEffect, useState } from 'react';
import type { Grouping, PhotoGroup } from '../../../../shared/contract/photos.ts';
import { countryName } from '../../../../shared/model/place.ts';
import { strings } from '../../../../shared/strings/index.ts';
import { useItem, useItemStore } from '../../../state/item.ts';
import { useAnswer, useServices } from '../../../state/services.ts';
import { type Card, Cards, type CardSection } from './Cards.tsx';

/** Changes whenever the groups may have. */
export function usePhotosVersion(): string {
  const { engine } = useServices();
  const [marks, setMarks] = useState(0);
  useEffect(() => engine.on('photos.marked', () => setMarks((count) => count + 1)), [engine]);
  return `${marks} ${useItem(({ pages }) => pages.length)}`;
}

function countryOf({ view }: PhotoGroup): string {
  return view.kind === 'place' ? view.country : '';
}

export function Groups({ grouping }: { grouping: Grouping }): ReactNode {
  const { summary, browse, photos } = useItemStore().getState();
  const { openPhotos } = useServices().app.getState();
  const groups = useAnswer('photos.groups', { item: summary.id, grouping }, usePhotosVersion());
  if (!groups) return null;
  if (groups.length === 0) return <p className="grid-empty">{strings.photos.empty[grouping]}</p>;

  const countryText = (country: string): string =>
    country ? countryName(country, strings.language) : strings.photos.otherPlaces;
  const cardOf = (group: PhotoGroup): Card => {
    const [key, title] = [JSON.stringify(group.view), group.title || countryText(countryOf(group))];
    const place = { view: group.view, title };
    const open = (): void => (group.isPartial ? void openPhotos({ place }) : browse(place));
    return { ...group, key, title, open, isCurrent: key === JSON.stringify(photos?.view) };
  };
  const byCount = (a: { count: number }, b: { count: number }): number => b.count - a.count;
  const sectionsOf = (): CardSection[] => {
    if (grouping === 'people') return [{ cards: groups.toSorted(byCount).map(cardOf) }];
    if (grouping === 'albums')
      return [...Map.groupBy(groups, ({ view }) => view.kind)].map(([kind, own]) => ({
        heading: strings.photos[kind === 'own' ? 'ownAlbums' : 'exportedAlbums'],
        cards: own.map(cardOf),
      }));
    return [...Map.groupBy(groups, countryOf)]
      .map(([country, towns]) => ({
        heading: countryText(country),
        count: towns.reduce((sum, { count }) => sum + count, 0),
        open: () => browse({ view: { kind: 'place', country }, title: countryText(country) }),
        cards: towns.toSorted(byCount).map(cardOf),
      }))
      .sort(byCount);
  };
  return <Cards kind={grouping} sections={sectionsOf()} />;
}
