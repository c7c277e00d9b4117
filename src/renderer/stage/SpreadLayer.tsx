import {
  type ComponentProps,
  type Dispatch,
  type ReactNode,
  type SetStateAction,
  useEffect,
  useRef,
  useState,
} from 'react';
import { previewUrl } from '../../shared/image-urls.ts';
import type { PageEntry, Size } from '../../shared/model.ts';
import { baseName } from '../../shared/names.ts';
import { Picture } from '../controls/Picture.tsx';
import { SharpeningPicture } from '../controls/SharpeningPicture.tsx';
import { useSettled } from '../controls/use-settled.ts';
import { BadPage } from '../item/BadPage.tsx';
import { directionOf, useItem, useItemStore } from '../item/item-store.ts';
import { useAltText } from '../item/use-alt-text.ts';
import { type Layer, sharpUrl, wholePage } from './layer.ts';
import { fitsBitmap, PageBitmap } from './PageBitmap.tsx';
import { Snapshot, useLeavesSnapshot } from './snapshots.tsx';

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
  return fitsBitmap(url) ? PageBitmap : Picture;
}

function PagePicture({ index, page, pixels, isCurrent, setDecoded }: PagePictureProps): ReactNode {
  const { summary, markNotLoaded } = useItemStore().getState();
  const [isDecoded, setIsDecoded] = useState(false);
  const number = useItem(({ sequence }) => page.label ?? sequence.slotOf(index) + 1);
  const altText = useAltText(index, isCurrent);
  const url = useSettled(sharpUrl(summary.id, index, page, pixels), SETTLE_MS);

  useEffect(() => {
    if (!isDecoded || !setDecoded) return;
    setDecoded((pages) => new Set(pages).add(index));
    return () => setDecoded((pages) => new Set([...pages].filter((other) => other !== index)));
  }, [index, isDecoded, setDecoded]);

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
        onFailed={() => markNotLoaded(index)}
      />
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
              {page?.problem && <BadPage page={page} problem={page.problem} />}
              {page && !page.problem && (
                <PagePicture {...{ index, page, isCurrent, setDecoded }} pixels={whole} />
              )}
              {isCurrent && overlay?.(index)}
            </WholePage>
            {isCurrent && badge?.(index)}
          </div>
        );
      })}
    </div>
  );
}
