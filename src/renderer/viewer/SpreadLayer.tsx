import {
  type ComponentProps,
  type CSSProperties,
  type Dispatch,
  type ReactNode,
  type SetStateAction,
  useEffect,
  useRef,
  useState,
} from 'react';
import { pageUrl, previewUrl } from '../../shared/contract/urls.ts';
import { baseName } from '../../shared/files/names.ts';
import { isFilmName } from '../../shared/model/films.ts';
import type { PageEntry, Rotation, Size } from '../../shared/model/item.ts';
import { directionOf, useItem, useItemStore } from '../state/item.ts';
import { useAltText } from '../state/text.tsx';
import { useSettled } from '../state/timing.ts';
import { Picture, SharpeningPicture } from '../ui/Picture.tsx';
import { BadPage } from './BadPage.tsx';
import { FilmPage } from './films/FilmPage.tsx';
import { LiveMotion } from './films/LiveMotion.tsx';
import { type Layer, pageBoxes, sharpSize, turnedCorner, wholePage } from './layout.ts';
import { fitsBitmap, PageBitmap } from './PageBitmap.tsx';
import { Snapshot, useLeavesSnapshot } from './snapshots.tsx';
import { TileLayer } from './tiles/TileLayer.tsx';
import { needsTiles, prefersTiles } from './tiles/tiling.ts';

/** How long a zoom or a resize must rest before the page is fetched at its new size. */
const SETTLE_MS = 120;

type SetDecoded = Dispatch<SetStateAction<ReadonlySet<number>>>;

interface PagePictureProps {
  index: number;
  page: PageEntry;
  pixels: Size;
  rotation: Rotation;
  isCurrent: boolean;
  setDecoded?: SetDecoded;
}

function drawerOf(url: string): typeof Picture {
  return fitsBitmap(url) ? PageBitmap : Picture;
}

function PagePicture(props: PagePictureProps): ReactNode {
  const { index, page, pixels, rotation, isCurrent, setDecoded } = props;
  const { summary, setLoadFailed } = useItemStore().getState();
  const [isDecoded, setIsDecoded] = useState(false);
  const number = useItem(({ sequence }) => page.label ?? sequence.slotOf(index) + 1);
  const altText = useAltText(index, isCurrent);
  const wanted = sharpSize(page, pixels);
  const [size, setSize] = useState(wanted);
  // Tiles sharpen what is in view sooner than the whole page could be rendered again.
  const windowPixels = innerWidth * innerHeight * devicePixelRatio ** 2;
  const keepsSize = isCurrent && isDecoded && prefersTiles(page, pixels, windowPixels);
  if (!keepsSize && (size.width !== wanted.width || size.height !== wanted.height)) setSize(wanted);
  const url = useSettled(pageUrl(summary.id, index, size), SETTLE_MS);

  useEffect(() => {
    if (!isDecoded || !setDecoded) return;
    setDecoded((pages) => new Set(pages).add(index));
    return () => setDecoded((pages) => new Set([...pages].filter((other) => other !== index)));
  }, [index, isDecoded, setDecoded]);

  if (isFilmName(page.name))
    return <FilmPage {...{ index, page, isCurrent }} onDecoded={() => setIsDecoded(true)} />;
  // A picture that is showing stays, whatever becomes of a sharper one.
  if (page.problem && !isDecoded)
    return <BadPage index={index} page={page} problem={page.problem} />;
  return (
    <>
      {!isDecoded && isCurrent && (
        <span className="page-placeholder" data-number={number}>
          <Picture url={previewUrl(summary.id, index)} alt="" />
          <Snapshot index={index} />
        </span>
      )}
      <SharpeningPicture
        url={url}
        drawerOf={drawerOf}
        alt={altText ?? baseName(page.name)}
        onDecoded={() => setIsDecoded(true)}
        onFailed={() => isDecoded || setLoadFailed(index)}
      />
      {isCurrent && isDecoded && needsTiles(page, pixels, size) && (
        <TileLayer {...{ index, pixels, rotation }} />
      )}
      {isCurrent && <LiveMotion index={index} />}
    </>
  );
}

function WholePage(
  props: ComponentProps<'div'> & { index: number; isCurrent: boolean },
): ReactNode {
  const { index, isCurrent, ...rest } = props;
  const frame = useRef<HTMLDivElement>(null);
  useLeavesSnapshot(frame, index, isCurrent);
  return <div ref={frame} className="whole-page" {...rest} />;
}

export interface PageOverlays {
  /** Drawn over each page on screen, in a box of the whole page's size that turns with it. */
  overlay?: (index: number) => ReactNode;
  /** The same, in a box of what cropping leaves that stays upright. Its `--top` is its place in the view. */
  badge?: (index: number) => ReactNode;
}

interface SpreadLayerProps extends Layer, PageOverlays {
  density: number;
  isCurrent: boolean;
  setDecoded?: SetDecoded;
}

function inCssPixels<Lengths extends object>(lengths: Lengths, density: number): Lengths {
  return Object.fromEntries(
    Object.entries(lengths).map(([name, length]) => [name, length / density]),
  ) as Lengths;
}

/** One spread, laid out. Those that are not current are transparent, so a turn only swaps layers. */
export function SpreadLayer(props: SpreadLayerProps): ReactNode {
  const { spread, sheet, placement, density, isCurrent, setDecoded, overlay, badge } = props;
  const { widths, height } = placement;
  const pages = useItem((state) => state.pages);
  const direction = useItem(directionOf);

  const badges =
    isCurrent &&
    badge &&
    pageBoxes(props, direction).map((pixels, side) => {
      const box = inCssPixels(pixels, density);
      const index = spread[side] ?? 0;
      return (
        <div
          key={index}
          className="page-badge"
          data-page={index + 1}
          style={{ ...box, '--top': `${box.top}px` } as CSSProperties}
        >
          {badge(index)}
        </div>
      );
    });

  return (
    <>
      <div
        className="spread"
        dir={direction}
        data-current={isCurrent}
        inert={!isCurrent}
        style={{
          ...inCssPixels({ ...turnedCorner(props), height }, density),
          rotate: sheet.rotation ? `${sheet.rotation}deg` : undefined,
        }}
      >
        {spread.map((index, side) => {
          const [page, width = 0] = [pages[index], widths[side]];
          const whole = wholePage(props, side);
          return (
            <div
              key={index}
              className="page"
              dir="ltr"
              data-page={index + 1}
              style={{ width: width / density }}
            >
              <WholePage {...{ index, isCurrent }} style={inCssPixels(whole, density)}>
                {page && (
                  <PagePicture
                    {...{ index, page, isCurrent, setDecoded }}
                    pixels={whole}
                    rotation={sheet.rotation}
                  />
                )}
                {isCurrent && overlay?.(index)}
              </WholePage>
            </div>
          );
        })}
      </div>
      {badges}
    </>
  );
}
