import { type ReactNode, use, useEffect, useEffectEvent, useRef, useState } from 'react';
import { parseImageUrl } from '../../shared/contract/urls.ts';
import { Picture, type PictureProps } from '../ui/Picture.tsx';
import { CanvasPoolContext } from './canvas-pool.ts';
import { fetchWithRetries, PageFilesContext } from './preloading.ts';

/** A canvas is one texture, so its size is limited. An image element is cut into tiles. */
const MAX_BITMAP_SIDE = 4096;
const PNG_HEAD_BYTES = 16 * 1024;
const PNG_COLOUR_TYPE_AT = 25;
const PNG_ALPHA_FLAG = 4;

export function fitsBitmap(url: string): boolean {
  const address = parseImageUrl(url);
  if (address?.kind !== 'page') return false;
  return Math.max(address.size.width, address.size.height) <= MAX_BITMAP_SIDE;
}

/** A PNG declares animation and a transparent colour in chunks that come before its pixels. */
async function isOpaqueStill(file: Blob): Promise<boolean> {
  if (file.type !== 'image/png') return file.type === 'image/jpeg';
  const head = await file.slice(0, PNG_HEAD_BYTES).arrayBuffer();
  const hasAlpha = (new Uint8Array(head)[PNG_COLOUR_TYPE_AT] ?? 0) & PNG_ALPHA_FLAG;
  const first = /acTL|tRNS|IDAT/.exec(new TextDecoder('latin1').decode(head))?.[0];
  return !hasAlpha && first === 'IDAT';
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
  /** For a format that may be animated or transparent, or a file that only an image element will show part of. */
  const [objectUrl, setObjectUrl] = useState<string>();
  const reportDecoded = useEffectEvent(() => onDecoded?.());
  const reportFailed = useEffectEvent((error: unknown) => onFailed?.(error));

  useEffect(() => {
    const ending = new AbortController();
    const { signal } = ending;
    const load = async (): Promise<void> => {
      const file = await (files?.get(url, signal) ?? fetchWithRetries(url, signal));
      const bitmap =
        (await isOpaqueStill(file)) && (await createImageBitmap(file).catch(() => undefined));
      if (signal.aborted) return void (bitmap && bitmap.close());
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
