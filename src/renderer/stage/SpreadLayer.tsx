import { type Dispatch, type ReactNode, type SetStateAction, useEffect, useState } from 'react';
import { pageUrl, previewUrl } from '../../shared/image-urls.ts';
import type { Direction, PageEntry, Rotation, Size } from '../../shared/model.ts';
import { baseName } from '../../shared/names.ts';
import type { Spread } from '../../shared/spreads.ts';
import { Picture } from '../controls/Picture.tsx';
import { SharpeningPicture } from '../controls/SharpeningPicture.tsx';
import { useSettled } from '../controls/use-settled.ts';
import { BadPage } from '../item/BadPage.tsx';
import { useItem, useItemStore } from '../item/item-store.ts';
import type { Placement } from './geometry.ts';

/** How long a zoom or a resize must rest before the page is fetched at its new size. */
const SETTLE_MS = 120;

type SetDecoded = Dispatch<SetStateAction<ReadonlySet<number>>>;

interface PagePictureProps {
  index: number;
  page: PageEntry;
  pixels: Size;
  isCurrent: boolean;
  setDecoded: SetDecoded;
}

function PagePicture({ index, page, pixels, isCurrent, setDecoded }: PagePictureProps): ReactNode {
  const { summary, markNotLoaded } = useItemStore().getState();
  const [isDecoded, setIsDecoded] = useState(false);
  const url = useSettled(
    pageUrl(summary.id, index, {
      width: Math.min(pixels.width, page.width ?? Infinity),
      height: Math.min(pixels.height, page.height ?? Infinity),
    }),
    SETTLE_MS,
  );

  useEffect(() => {
    if (!isDecoded) return;
    setDecoded((pages) => new Set(pages).add(index));
    return () => setDecoded((pages) => new Set([...pages].filter((other) => other !== index)));
  }, [index, isDecoded, setDecoded]);

  return (
    <>
      {!isDecoded && isCurrent && (
        <span className="page-placeholder">
          <Picture url={previewUrl(summary.id, index)} alt="" />
        </span>
      )}
      <SharpeningPicture
        url={url}
        alt={baseName(page.name)}
        onDecoded={() => setIsDecoded(true)}
        onFailed={() => markNotLoaded(index)}
      />
    </>
  );
}

interface SpreadLayerProps {
  spread: Spread;
  placement: Placement;
  rotation: Rotation;
  density: number;
  direction: Direction;
  isCurrent: boolean;
  setDecoded: SetDecoded;
  overlay?: (index: number) => ReactNode;
}

/** One spread, laid out. Those that are not current are transparent, so a turn only swaps layers. */
export function SpreadLayer(props: SpreadLayerProps): ReactNode {
  const { spread, placement, rotation, density, direction, isCurrent, setDecoded, overlay } = props;
  const { left, top, widths, height } = placement;
  const pages = useItem((state) => state.pages);

  return (
    <div
      className="spread"
      dir={direction}
      data-current={isCurrent}
      inert={!isCurrent}
      style={{
        left: left / density,
        top: top / density,
        height: height / density,
        rotate: `${rotation}deg`,
      }}
    >
      {spread.map((index, side) => {
        const [page, width = 0] = [pages[index], widths[side]];
        return (
          <div
            key={index}
            className="page"
            dir="ltr"
            data-page={index + 1}
            style={{ width: width / density }}
          >
            {page?.problem && <BadPage page={page} problem={page.problem} />}
            {page && !page.problem && (
              <PagePicture {...{ index, page, isCurrent, setDecoded }} pixels={{ width, height }} />
            )}
            {overlay?.(index)}
          </div>
        );
      })}
    </div>
  );
}
