/** Decodes a page's file for a canvas. */

const HEAD_BYTES = 16 * 1024;
const PNG_COLOUR_TYPE_AT = 25;
const PNG_ALPHA_FLAG = 4;
/** The engine puts these first in a file, and leaves them out where they change nothing. */
const ORIENTATION_OR_PROFILE = /Exif\0\0|ICC_PROFILE\0|iCCP/;

/** A PNG declares animation and a transparent colour in chunks that come before its pixels. */
function isOpaqueStillPng(head: string): boolean {
  const hasAlpha = head.charCodeAt(PNG_COLOUR_TYPE_AT) & PNG_ALPHA_FLAG;
  return !hasAlpha && /acTL|tRNS|IDAT/.exec(head)?.[0] === 'IDAT';
}

/** In a worker, as a photo would hold up the window for tenths of a second. */
function decodeToSrgb(file: Blob, signal: AbortSignal): Promise<ImageBitmap | null> {
  signal.throwIfAborted();
  const worker = new Worker(new URL('srgb-worker.ts', import.meta.url));
  return new Promise<ImageBitmap | null>((resolve) => {
    worker.onmessage = ({ data }: MessageEvent<ImageBitmap | null>) => resolve(data);
    worker.onerror = () => resolve(null);
    signal.addEventListener('abort', () => resolve(null));
    worker.postMessage(file);
  }).finally(() => worker.terminate());
}

/**
 * Null unless the file is an opaque still. Chromium's `bitmaprenderer` shows a bitmap's pixels as they
 * were stored, so any orientation and colour profile are applied here, and the bitmap keeps neither.
 */
export async function decodeBitmap(file: Blob, signal: AbortSignal): Promise<ImageBitmap | null> {
  if (file.type !== 'image/jpeg' && file.type !== 'image/png') return null;
  const head = new TextDecoder('latin1').decode(await file.slice(0, HEAD_BYTES).arrayBuffer());
  if (file.type === 'image/png' && !isOpaqueStillPng(head)) return null;
  if (ORIENTATION_OR_PROFILE.test(head)) return decodeToSrgb(file, signal);
  return createImageBitmap(file).catch(() => null);
}
