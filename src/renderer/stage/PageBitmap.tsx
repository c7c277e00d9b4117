import { type ReactNode, useEffect, useEffectEvent, useRef, useState } from 'react';
import { Picture, type PictureProps, RETRY_DELAYS_MS } from '../controls/Picture.tsx';

/** A canvas is one texture, so its size is limited. An image element is cut into tiles. */
export const MAX_BITMAP_SIDE = 4096;

async function fetchPicture(url: string, signal: AbortSignal): Promise<Blob> {
  for (const delay of RETRY_DELAYS_MS) {
    const response = await fetch(url, { signal }).catch(() => null);
    if (response?.ok) return response.blob();
    await new Promise((resume) => setTimeout(resume, delay));
  }
  const response = await fetch(url, { signal });
  if (!response.ok) throw new Error(response.statusText);
  return response.blob();
}

/**
 * As `Picture`, but a JPEG's pixels are freed with it. A browser keeps those of an image element in
 * a cache of its own, which grows by a hundred megabytes over the first twenty pages.
 */
export function PageBitmap({ url, alt, onDecoded, onFailed }: PictureProps): ReactNode {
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
      const file = await fetchPicture(url, signal);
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
  }, [url]);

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
