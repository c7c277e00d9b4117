import { type Dispatch, type ReactNode, type SetStateAction, useEffect, useState } from 'react';
import { pageUrl, parseImageUrl, previewUrl } from '../../shared/image-urls.ts';
import type { Crop, PageEntry, Size } from '../../shared/model.ts';
import { baseName } from '../../shared/names.ts';
import type { Spread } from '../../shared/spreads.ts';
import { Picture } from '../controls/Picture.tsx';
import { SharpeningPicture } from '../controls/SharpeningPicture.tsx';
import { useSettled } from '../controls/use-settled.ts';
import { BadPage } from '../item/BadPage.tsx';
import { directionOf, useItem, useItemStore } from '../item/item-store.ts';
import { useAltText } from '../item/use-alt-text.ts';
import type { Placement } from './geometry.ts';
import { MAX_BITMAP_SIDE, PageBitmap } from './PageBitmap.tsx';
import type { CroppedSheet } from './sheets.ts';

/** How long a zoom or a resize must rest before the page is fetched at its new size. */
const SETTLE_MS = 120;

type SetDecoded = Dispatch<SetStateAction<ReadonlySet<number>>>;

interface PagePictureProps {
  index: number;
  page: PageEntry;
  pixels: Size;
  isCurrent: boolean;
  setDecoded?: SetDecoded;
}

function drawerOf(url: string): typeof Picture {
  const address = parseImageUrl(url);
  const side =
    address?.kind === 'page' ? Math.max(address.size.width, address.size.height) : Infinity;
  return side <= MAX_BITMAP_SIDE ? PageBitmap : Picture;
}

function PagePicture({ index, page, pixels, isCurrent, setDecoded }: PagePictureProps): ReactNode {
  const { summary, markNotLoaded } = useItemStore().getState();
  const [isDecoded, setIsDecoded] = useState(false);
  const altText = useAltText(index, isCurrent);
  const url = useSettled(
    pageUrl(summary.id, index, {
      width: Math.min(pixels.width, page.width ?? Infinity),
      height: Math.min(pixels.height, page.height ?? Infinity),
    }),
    SETTLE_MS,
  );

  useEffect(() => {
    if (!isDecoded || !setDecoded) return;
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
        drawerOf={drawerOf}
        alt={altText ?? baseName(page.name)}
        onDecoded={() => setIsDecoded(true)}
        onFailed={() => markNotLoaded(index)}
      />
    </>
  );
}

/** A spread, and where it goes. */
export interface Layer {
  spread: Spread;
  sheet: CroppedSheet;
  placement: Pick<Placement, 'left' | 'top' | 'widths' | 'height'>;
}

export interface PageMarks {
  /** Drawn over each page on screen, in a box of the whole page's size that turns with it. */
  overlay?: (index: number) => ReactNode;
  /** The same, in a box of what cropping leaves. */
  badge?: (index: number) => ReactNode;
}

interface SpreadLayerProps extends Layer, PageMarks {
  density: number;
  isCurrent: boolean;
  setDecoded?: SetDecoded;
}

/** The whole page, relative to the part of it that is kept. */
function uncropped(
  { width, height }: Size,
  crop: Crop | undefined,
): Size & Pick<Crop, 'left' | 'top'> {
  const { left = 0, top = 0, right = 0, bottom = 0 } = crop ?? {};
  const whole = {
    width: Math.round(width / (1 - left - right)),
    height: Math.round(height / (1 - top - bottom)),
  };
  return { ...whole, left: -Math.round(left * whole.width), top: -Math.round(top * whole.height) };
}

function inCssPixels<Lengths extends object>(lengths: Lengths, density: number): Lengths {
  return Object.fromEntries(
    Object.entries(lengths).map(([name, length]) => [name, length / density]),
  ) as Lengths;
}

/** One spread, laid out. Those that are not current are transparent, so a turn only swaps layers. */
export function SpreadLayer(props: SpreadLayerProps): ReactNode {
  const { spread, sheet, placement, density, isCurrent, setDecoded, overlay, badge } = props;
  const { left, top, widths, height } = placement;
  const pages = useItem((state) => state.pages);
  const direction = useItem(directionOf);

  return (
    <div
      className="spread"
      dir={direction}
      data-current={isCurrent}
      inert={!isCurrent}
      style={{
        ...inCssPixels({ left, top, height }, density),
        rotate: sheet.rotation ? `${sheet.rotation}deg` : undefined,
      }}
    >
      {spread.map((index, side) => {
        const [page, width = 0] = [pages[index], widths[side]];
        const whole = uncropped({ width, height }, sheet.crops[side]);
        return (
          <div
            key={index}
            className="page"
            dir="ltr"
            data-page={index + 1}
            style={{ width: width / density }}
          >
            <div className="whole-page" style={inCssPixels(whole, density)}>
              {page?.problem && <BadPage page={page} problem={page.problem} />}
              {page && !page.problem && (
                <PagePicture {...{ index, page, isCurrent, setDecoded }} pixels={whole} />
              )}
              {isCurrent && overlay?.(index)}
            </div>
            {isCurrent && badge?.(index)}
          </div>
        );
      })}
    </div>
  );
}
