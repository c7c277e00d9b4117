import { type RefObject, useLayoutEffect, useState } from 'react';
import type { Size } from '../../shared/model/item.ts';

/** In CSS pixels, with the device pixels that each of them holds. */
export interface PixelSize extends Size {
  density: number;
}

/** Follows an element's inner size, and moves between screens. Null until it is laid out. */
export function usePixelSize(ref: RefObject<HTMLElement | null>): PixelSize | null {
  const [size, setSize] = useState<PixelSize | null>(null);
  const density = size?.density;

  useLayoutEffect(() => {
    const element = ref.current;
    if (!element) return;
    const measure = (): void => {
      const [width, height] = [element.clientWidth, element.clientHeight];
      if (width === 0 || height === 0) return;
      setSize((last) =>
        last?.width === width && last.height === height && last.density === devicePixelRatio
          ? last
          : { width, height, density: devicePixelRatio },
      );
    };
    measure();
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    const thisScreen = matchMedia(`(resolution: ${devicePixelRatio}dppx)`);
    thisScreen.addEventListener('change', measure);
    return () => {
      observer.disconnect();
      thisScreen.removeEventListener('change', measure);
    };
  }, [ref, density]);

  return size;
}
