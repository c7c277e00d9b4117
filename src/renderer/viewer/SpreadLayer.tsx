import {
  type ComponentProps,
  type Dispatch,
  type ReactNode,
  type SetStateAction,
  use,
  useEffect,
  useEffectEvent,
  useRef,
  useState,
} from 'react';
import { parseImageUrl, previewUrl } from '../../shared/contract/urls.ts';
import { baseName } from '../../shared/files/names.ts';
import type { PageEntry, Size } from '../../shared/model/item.ts';
import { directionOf, useItem, useItemStore } from '../state/item.ts';
import { useAltText } from '../state/text.tsx';
import { useSettled } from '../state/timing.ts';
import { Picture, type PictureProps, SharpeningPicture } from '../ui/Picture.tsx';
import { BadPage } from './BadPage.tsx';
import { type Layer, sharpUrl, wholePage } from './layout.ts';
import { fetchWithRetries, PageFilesContext } from './preloading.ts';
import { Snapshot, useLeavesSnapshot } from './snapshots.tsx';

/** A canvas is one texture, so its size is limited. An image element is cut into tiles. */
const MAX_BITMAP_SIDE = 4096;

export function fitsBitmap(url: string): boolean {
  const address = parseImageUrl(url);
  if (address?.kind !== 'page') return false;
  return Math.max(address.size.width, address.size.height) <= MAX_BITMAP_SIDE;
}

/**
 * As `Picture`, but a JPEG's pixels are freed with it. A browser keeps those of an image element in
 * a cache of its own, which grows by a hundred megabytes over the first twenty pages.
 */
export function PageBitmap({ url, alt, onDecoded, onFailed }: PictureProps): ReactNode {
  const files = use(PageFilesContext);
  const canvas = useRef<HTMLCanvasElement>(null);
  const [isDecoded, setDecoded] = useState(false);
  /** For a format that may be animated, or a file that only an image element will show part of. */
  const [objectUrl, setObjectUrl] = useState<string>();
  const reportDecoded = useEffectEvent(() => onDecoded?.());
  const reportFailed = useEffectEvent(() => onFailed?.());

  useEffect(() => {
    const ending = new AbortController();
    const { signal } = ending;
    const context = canvas.current?.getContext('bitmaprenderer', { alpha: false });
    const load = async (): Promise<void> => {
      const file = await (files?.get(url, signal) ?? fetchWithRetries(url, signal));
      const bitmap =
        file.type === 'image/jpeg' && (await createImageBitmap(file).catch(() => undefined));
      if (signal.aborted) return void (bitmap && bitmap.close());
      if (bitmap && context) {
        Object.assign(context.canvas, { width: bitmap.width, height: bitmap.height });
        context.transferFromImageBitmap(bitmap);
        setDecoded(true);
        return reportDecoded();
      }
      const address = URL.createObjectURL(file);
      signal.addEventListener('abort', () => URL.revokeObjectURL(address));
      setObjectUrl(address);
    };
    load().catch(() => signal.aborted || reportFailed());
    return () => {
      ending.abort();
      if (context) Object.assign(context.canvas, { width: 0, height: 0 });
      context?.transferFromImageBitmap(null);
    };
  }, [files, url]);

  if (objectUrl) return <Picture url={objectUrl} {...{ alt, onDecoded, onFailed }} />;
  return (
    <canvas
      ref={canvas}
      role={alt ? 'img' : undefined}
      aria-label={alt || undefined}
      data-decoded={isDecoded}
    />
  );
}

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
  const { summary, setLoadFailed } = useItemStore().getState();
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
        onFailed={() => setLoadFailed(index)}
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

export interface PageOverlays {
  /** Drawn over each page on screen, in a box of the whole page's size that turns with it. */
  overlay?: (index: number) => ReactNode;
  /** The same, in a box of what cropping leaves. */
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
