import { type ReactNode, use, useEffect, useEffectEvent, useRef, useState } from 'react';
import { parseImageUrl } from '../../shared/contract/urls.ts';
import { Picture, type PictureProps } from '../ui/Picture.tsx';
import { decodeBitmap } from './bitmaps.ts';
import { CanvasPoolContext } from './canvas-pool.ts';
import { fetchWithRetries, PageFilesContext } from './preloading.ts';

/** A canvas is one texture, so its size is limited. An image element is cut into tiles. */
const MAX_BITMAP_SIDE = 4096;

export function fitsBitmap(url: string): boolean {
  const address = parseImageUrl(url);
  if (address?.kind !== 'page') return false;
  return Math.max(address.size.width, address.size.height) <= MAX_BITMAP_SIDE;
}

/**
 * As `Picture`, but an opaque still's pixels are freed with it. A browser keeps those of an image element in
 * a cache of its own, which grows by a hundred megabytes over the first twenty pages.
 */
export function PageBitmap({ url, alt, onDecoded, onFailed }: PictureProps): ReactNode {
  const files = use(PageFilesContext);
  const canvases = use(CanvasPoolContext);
  /** React cannot be handed an element, so the canvas is put after this one. */
  const marker = useRef<HTMLSpanElement>(null);
  const [canvas, setCanvas] = useState<HTMLCanvasElement>();
  /** For a format that may be animated or transparent, or a file that gave no bitmap. */
  const [objectUrl, setObjectUrl] = useState<string>();
  const reportDecoded = useEffectEvent(() => onDecoded?.());
  const reportFailed = useEffectEvent((error: unknown) => onFailed?.(error));

  useEffect(() => {
    const ending = new AbortController();
    const { signal } = ending;
    const load = async (): Promise<void> => {
      const file = await (files?.get(url, signal) ?? fetchWithRetries(url, signal));
      const bitmap = await decodeBitmap(file, signal);
      if (signal.aborted) return bitmap?.close();
      if (bitmap && canvases) {
        const taken = canvases.take(bitmap);
        signal.addEventListener('abort', () => canvases.release(taken));
        taken.dataset.decoded = 'true';
        marker.current?.after(taken);
        setCanvas(taken);
        return reportDecoded();
      }
      const address = URL.createObjectURL(file);
      signal.addEventListener('abort', () => URL.revokeObjectURL(address));
      setObjectUrl(address);
    };
    load().catch((error: unknown) => signal.aborted || reportFailed(error));
    return () => ending.abort();
  }, [canvases, files, url]);

  useEffect(() => {
    if (canvas) Object.assign(canvas, { role: alt ? 'img' : null, ariaLabel: alt || null });
  }, [canvas, alt]);

  if (objectUrl) return <Picture url={objectUrl} {...{ alt, onDecoded, onFailed }} />;
  return <span ref={marker} hidden data-decoded={canvas ? undefined : false} />;
}
