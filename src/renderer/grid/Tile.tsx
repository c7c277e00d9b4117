import { memo, type ReactNode, useEffect, useRef, useState } from 'react';
import { thumbnailSizeFor, thumbnailUrl } from '../../shared/image-urls.ts';
import { baseName } from '../../shared/names.ts';
import { SharpeningPicture } from '../controls/SharpeningPicture.tsx';
import { BadPage } from '../item/BadPage.tsx';
import { useItem, useItemStore } from '../item/item-store.ts';

interface TileProps {
  index: number;
  left: number;
  top: number;
  width: number;
  height: number;
  density: number;
  /** Its thumbnail is requested only once the engine knows how urgent it is. */
  isReported: boolean;
}

export const Tile = memo(function Tile(props: TileProps): ReactNode {
  const { index, density, isReported, ...box } = props;
  const { summary, goTo, show, markNotLoaded } = useItemStore().getState();
  const page = useItem((state) => state.pages[index]);
  const isCurrent = useItem((state) => state.position === index);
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

  if (!page) return null;
  const size = thumbnailSizeFor(Math.max(box.width, box.height) * density);
  return (
    <button
      ref={button}
      type="button"
      className="tile"
      style={box}
      data-page={index + 1}
      aria-label={baseName(page.name)}
      aria-current={isCurrent}
      tabIndex={isCurrent ? 0 : -1}
      onClick={() => {
        goTo(index);
        show('reader');
      }}
    >
      {page.problem && <BadPage page={page} problem={page.problem} />}
      {!page.problem && loads && (
        <SharpeningPicture
          url={thumbnailUrl(summary.id, index, size)}
          alt=""
          onFailed={() => markNotLoaded(index)}
        />
      )}
      {page.label && <span className="tile-label">{page.label}</span>}
    </button>
  );
});
