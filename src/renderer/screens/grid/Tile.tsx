import { CircleDot, Play } from 'lucide-react';
import { memo, type MouseEvent, type ReactNode, useEffect, useRef, useState } from 'react';
import { thumbnailSizeFor, thumbnailUrl } from '../../../shared/contract/urls.ts';
import { baseName, isRawName } from '../../../shared/files/names.ts';
import { isFilmName } from '../../../shared/model/films.ts';
import { strings } from '../../../shared/strings/index.ts';
import { clock } from '../../../shared/strings/numbers.ts';
import { ownAlbumOf } from '../../features/albums/own-album.ts';
import { TileRibbon } from '../../features/bookmarks/indicators.tsx';
import { TileStar } from '../../features/stars/indicators.tsx';
import { useHasStars, useStars } from '../../features/stars/stars-state.tsx';
import { liveFilmOf } from '../../state/hidden-pages.ts';
import { hiddenNow, useItem, useItemStore } from '../../state/item.ts';
import { useAltText } from '../../state/text.tsx';
import { SharpeningPicture } from '../../ui/Picture.tsx';
import { BadPage } from '../../viewer/BadPage.tsx';
import { Poster } from '../../viewer/films/Poster.tsx';
import { selectThrough, toggleSelected } from './selection.tsx';

/** A narrower tile would cut off the start of a film's length. */
const MIN_WIDTH_FOR_LENGTH = 64;

interface TileProps {
  index: number;
  left: number;
  top: number;
  width: number;
  height: number;
  density: number;
  /** Shown until the thumbnail is. */
  embeddedThumbnail: string | null | undefined;
  /** Its thumbnail is requested only once the engine knows how urgent it is. */
  isReported: boolean;
}

export const Tile = memo(function Tile(props: TileProps): ReactNode {
  const { index, density, isReported, embeddedThumbnail, ...box } = props;
  const store = useItemStore();
  const { summary, goTo, show, setLoadFailed } = store.getState();
  const isSelected = useItem(({ selection }) =>
    selection.size > 0 ? selection.has(index) : undefined,
  );
  const rotation = useItem(({ rotations }) => rotations.get(index) ?? 0);
  const page = useItem((state) => state.pages[index]);
  const isCurrent = useItem((state) => state.position === index);
  const mark = useItem((state) => {
    if (state.hidden.shownAs.get(index) === null) return strings.grid.deleted;
    const companions = hiddenNow(state).companionsOf.get(index);
    return companions?.some((each) => isRawName(state.pages[each]?.name)) && strings.grid.raw;
  });
  const isLive =
    useItem((state) => liveFilmOf(index, state) !== undefined) || page?.motion?.isEmbedded;
  const hasStars = useHasStars();
  const isStarred = useStars(({ starred }) => starred.has(index));
  const isInOwnAlbum = useItem(ownAlbumOf) !== undefined;
  const altText = useAltText(index, isCurrent);
  const button = useRef<HTMLButtonElement>(null);
  const [loads, setLoads] = useState(isReported);
  if (isReported && !loads) setLoads(true);

  useEffect(() => {
    const focused = document.activeElement;
    const isFocusFree = focused === document.body || focused?.matches('[data-page]');
    // Before any key or click, focus would draw its ring on a grid that no one has touched.
    if (isCurrent && isFocusFree && navigator.userActivation.hasBeenActive) {
      button.current?.focus({ preventScroll: true });
    }
  }, [isCurrent]);

  const onClick = ({ target, detail, shiftKey, ctrlKey, metaKey }: MouseEvent): void => {
    const isOnCheck = (target as Element).closest('.tile-check') !== null;
    if (shiftKey) return selectThrough(store, index);
    if (isOnCheck || ctrlKey || metaKey || (isSelected !== undefined && detail > 0))
      return toggleSelected(store, index);
    if (!isCurrent) goTo(index);
    show('reader');
  };

  if (!page) return null;
  const [width, height] = rotation % 180 ? [box.height, box.width] : [box.width, box.height];
  const size = thumbnailSizeFor(Math.max(box.width, box.height) * density);
  const isFilm = isFilmName(page.name);
  const seconds = page.motion?.seconds;
  return (
    <button
      ref={button}
      type="button"
      className="tile"
      style={box}
      data-page={index + 1}
      aria-label={baseName(page.name)}
      aria-description={
        [isStarred && strings.commands.star, altText].filter(Boolean).join('. ') || undefined
      }
      draggable={isInOwnAlbum}
      aria-current={isCurrent}
      tabIndex={isCurrent ? 0 : -1}
      aria-pressed={isSelected}
      onClick={onClick}
      onContextMenu={(event) => {
        // A long press is how a finger selects.
        if ((event.nativeEvent as PointerEvent).pointerType !== 'touch') return;
        event.preventDefault();
        toggleSelected(store, index);
      }}
    >
      {page.problem && <BadPage index={index} page={page} problem={page.problem} />}
      {!page.problem && (loads || embeddedThumbnail) && (
        <span
          className="tile-picture"
          style={rotation ? { width, height, rotate: `${rotation}deg` } : undefined}
        >
          {embeddedThumbnail && <img src={embeddedThumbnail} alt="" draggable={false} />}
          {loads && isFilm && <Poster index={index} size={size} />}
          {loads && !isFilm && (
            <SharpeningPicture
              url={thumbnailUrl(summary.id, index, size)}
              alt=""
              onFailed={() => setLoadFailed(index)}
            />
          )}
        </span>
      )}
      {page.label && <span className="tile-label">{page.label}</span>}
      {mark && <span className="tile-mark">{mark}</span>}
      {isFilm && !page.problem && (
        <span className="tile-mark tile-motion">
          <Play />
          {seconds !== undefined && box.width >= MIN_WIDTH_FOR_LENGTH && clock(seconds)}
        </span>
      )}
      {isLive && (
        <span className="tile-mark tile-motion" title={strings.films.live}>
          <CircleDot />
        </span>
      )}
      <TileRibbon index={index} />
      {hasStars && <TileStar index={index} />}
      <span className="tile-check" />
    </button>
  );
});
