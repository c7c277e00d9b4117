import { Film } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Output } from '../../../shared/contract/index.ts';
import { INDEXED_THUMBNAIL_SIZE, thumbnailUrl } from '../../../shared/contract/urls.ts';
import { isFilmName } from '../../../shared/model/films.ts';
import { strings } from '../../../shared/strings/index.ts';
import { useServices } from '../../state/services.ts';
import { Picture } from '../../ui/Picture.tsx';
import { IconButton } from '../../ui/buttons.tsx';

export const PHOTOS_SHOWN = 24;

/** The newest of the photos that a search has found. They lead into Photos, with the same search. */
export function FoundPhotos({
  found,
  query,
}: {
  found: NonNullable<Output<'photos.find'>>;
  query: string;
}): ReactNode {
  const { openPhotos } = useServices().app.getState();
  return (
    <section className="found-photos" aria-label={strings.photos.name}>
      <h2>{strings.photos.name}</h2>
      <IconButton
        label={strings.photos.showAll(found.count)}
        title=""
        onClick={() => void openPhotos({ query })}
        showsLabel
      />
      <div>
        {found.first.map(([name], index) => (
          <button
            key={index}
            type="button"
            aria-label={name}
            onClick={() => void openPhotos({ query, slot: index })}
          >
            {isFilmName(name) && <Film />}
            <Picture
              url={thumbnailUrl(found.item, index, INDEXED_THUMBNAIL_SIZE)}
              alt=""
              loading="lazy"
            />
          </button>
        ))}
      </div>
    </section>
  );
}
