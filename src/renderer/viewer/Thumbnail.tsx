import './thumbnail.css';
import type { ReactNode } from 'react';
import {
  INDEXED_THUMBNAIL_SIZE,
  type ThumbnailSize,
  thumbnailUrl,
} from '../../shared/contract/urls.ts';
import { isFilmName } from '../../shared/model/films.ts';
import { useItem } from '../state/item.ts';
import { Picture } from '../ui/Picture.tsx';
import { Poster } from './films/Poster.tsx';

/** A page or a film's poster, turned as the user has turned it, and fitted into a square. */
export function Thumbnail({
  index,
  size = INDEXED_THUMBNAIL_SIZE,
}: {
  index: number;
  size?: ThumbnailSize;
}): ReactNode {
  const item = useItem((state) => state.summary.id);
  const isFilm = useItem(({ pages }) => isFilmName(pages[index]?.name));
  const rotation = useItem(({ rotations }) => rotations.get(index) ?? 0);
  return (
    <span className="thumbnail" style={{ rotate: `${rotation}deg` }}>
      {isFilm ? (
        <Poster key={index} index={index} size={size} />
      ) : (
        <Picture url={thumbnailUrl(item, index, size)} alt="" loading="lazy" />
      )}
    </span>
  );
}
