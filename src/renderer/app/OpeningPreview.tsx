import { type ReactNode, useEffect, useState } from 'react';
import { useApp, useServices } from '../state/services.ts';

/** Most items open sooner than this, and need none. */
const ASK_AFTER_MS = 150;

/** The first page of an item that takes long to list, such as a compressed tar. */
export function OpeningPreview(): ReactNode {
  const { engine, host } = useServices();
  const opening = useApp((state) => state.opening);
  const [preview, setPreview] = useState<{ of: object; url: string | null }>();

  useEffect(() => {
    // With progress, a dropped file is still being copied.
    if (!opening || opening.progress !== undefined || host.visitor) return;
    const ask = (): void => {
      const [width = 1, height = 1] = [innerWidth, innerHeight].map((side) =>
        Math.ceil(side * devicePixelRatio),
      );
      engine
        .call('items.preview', { width, height })
        .then((url) => setPreview({ of: opening, url }), console.warn);
    };
    const timer = setTimeout(ask, ASK_AFTER_MS);
    return () => {
      clearTimeout(timer);
      setPreview(undefined);
    };
  }, [engine, host, opening]);

  return (
    preview?.url &&
    preview.of === opening && <img className="opening-preview" src={preview.url} alt="" />
  );
}
