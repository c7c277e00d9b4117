import { createContext } from 'react';

/**
 * Hands out the canvases that pages are drawn on, and uses them again. One that has left the document
 * keeps the compositor's copy of its pixels until it is collected, which may be a dozen pages later.
 */
export class CanvasPool {
  /** Held weakly, so that those which no page comes to need are still collected. */
  readonly #spare: WeakRef<HTMLCanvasElement>[] = [];

  /** A canvas that shows the bitmap, which it takes over. */
  take(bitmap: ImageBitmap): HTMLCanvasElement {
    let canvas: HTMLCanvasElement | undefined;
    while (!canvas && this.#spare.length > 0) canvas = this.#spare.pop()?.deref();
    canvas ??= document.createElement('canvas');
    show(canvas, bitmap);
    return canvas;
  }

  release(canvas: HTMLCanvasElement): void {
    canvas.remove();
    show(canvas, null);
    this.#spare.push(new WeakRef(canvas));
  }
}

function show(canvas: HTMLCanvasElement, bitmap: ImageBitmap | null): void {
  // At a size of 0, Chromium would keep the last bitmap.
  Object.assign(canvas, { width: bitmap?.width ?? 1, height: bitmap?.height ?? 1 });
  canvas.getContext('bitmaprenderer', { alpha: false })?.transferFromImageBitmap(bitmap);
}

export const CanvasPoolContext = createContext<CanvasPool | null>(null);
