/** The row under the bar: which photos are shown, and how closely. */
import { ChevronLeft } from 'lucide-react';
import { type ReactNode, useEffect } from 'react';
import { COMMANDS } from '../../../../shared/commands.ts';
import { type Grouping, GROUPINGS, type PhotoView } from '../../../../shared/contract/photos.ts';
import { strings } from '../../../../shared/strings/index.ts';
import { AlbumMenu } from '../../../features/albums/AlbumMenu.tsx';
import { ownAlbumOf } from '../../../features/albums/own-album.ts';
import { useItem, useItemStore } from '../../../state/item.ts';
import { ALL_PHOTOS, type PhotoPlace, type PhotosState } from '../../../state/photos.ts';
import { useAnswer } from '../../../state/services.ts';
import { Segments } from '../../../ui/Segments.tsx';
import { IconButton } from '../../../ui/buttons.tsx';
import { usePhotosVersion } from './Groups.tsx';

const GROUPING_OF: Partial<Record<PhotoView['kind'], Grouping>> = {
  ...{ own: 'albums', album: 'albums', person: 'people', place: 'places' },
};

/** Where Back leads from a place in the photos. Undefined at their top. */
export function placeAbove({ view, grouping }: PhotosState): PhotoPlace | undefined {
  const above = grouping ? undefined : GROUPING_OF[view.kind];
  if (above) return { grouping: above };
  return grouping || view.kind !== 'all' ? { view: ALL_PHOTOS } : undefined;
}

function Tabs({ photos: { view, grouping } }: { photos: PhotosState }): ReactNode {
  const browse = useItem((state) => state.browse);
  return (
    <div className="filters" role="group" aria-label={strings.photos.show}>
      {(['all', 'favourites'] as const).map((kind) => (
        <IconButton
          key={kind}
          label={strings.photos[kind]}
          title=""
          aria-pressed={!grouping && view.kind === kind}
          onClick={() => browse({ view: { kind } })}
          showsLabel
        />
      ))}
      {GROUPINGS.map((each) => (
        <IconButton
          key={each}
          label={strings.photos.groupings[each]}
          title=""
          aria-pressed={grouping === each}
          onClick={() => browse({ grouping: each }, '')}
          showsLabel
        />
      ))}
    </div>
  );
}

/** An album's title may be changed, or changed back, while it is shown. */
function useTitle({ title }: PhotosState): string {
  const store = useItemStore();
  const album = useItem(ownAlbumOf);
  const albums = useAnswer('albums.list', album ? {} : null, usePhotosVersion());
  const now = albums?.find(({ key }) => key === album)?.title;
  useEffect(() => {
    if (now !== undefined)
      store.setState(({ photos }) => ({ photos: photos && { ...photos, title: now } }));
  }, [store, now]);
  return title;
}

export function PhotosNavigation({
  photos,
  isReading,
}: {
  photos: PhotosState;
  isReading: boolean;
}): ReactNode {
  const { view, grouping, level, order } = photos;
  const browse = useItem((state) => state.browse);
  const count = useItem(({ sequence }) => sequence.length);
  const title = useTitle(photos);
  const isWithin = !grouping && !['all', 'favourites'].includes(view.kind);
  const notes = [!grouping && strings.photos.count(count), isReading && strings.photos.reading];
  const hint =
    isWithin &&
    (view.kind === 'hidden'
      ? strings.photos.hiddenHint
      : view.kind === 'own' && count > 1 && strings.albums.reorderHint);

  return (
    <nav className="photos-navigation" aria-label={strings.photos.name}>
      {isWithin ? (
        <div className="photos-heading">
          <IconButton
            icon={ChevronLeft}
            label={COMMANDS.back.label}
            onClick={() => browse(placeAbove(photos) ?? {}, '')}
          />
          <h2 dir="auto">{title}</h2>
          {view.kind === 'own' && <AlbumMenu album={view.album} title={title} />}
        </div>
      ) : (
        <Tabs photos={photos} />
      )}
      {hint && <small className="roomy-only">{hint}</small>}
      <small role="status">{notes.filter(Boolean).join(' · ')}</small>
      {!grouping && order.days && count > 0 && (
        <Segments
          label={strings.photos.zoom}
          names={strings.photos.levels}
          value={level}
          onChange={(to) => browse({ level: to })}
        />
      )}
    </nav>
  );
}
