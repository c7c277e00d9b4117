import { type ReactNode, useEffect, useState } from 'react';
import { createPortal } from 'react-dom';
import { useServices } from '../state/services.ts';

const ASK_EVERY_MS = 300;

interface PreparationProps {
  item: string;
  index: number;
  label: string;
}

/** Shows how far a huge picture has been prepared or a film unpacked, if that is under way. */
export function Preparation({ item, index, label }: PreparationProps): ReactNode {
  const { engine } = useServices();
  const [progress, setProgress] = useState<number | null>(null);

  useEffect(() => {
    const ask = (): void =>
      void engine.call('pages.preparation', { item, index }).then(setProgress, console.warn);
    const timer = setInterval(ask, ASK_EVERY_MS);
    return () => clearInterval(timer);
  }, [engine, item, index]);

  if (progress === null) return null;
  // Outside the page, which may be rotated, tinted and far larger than the window.
  return createPortal(
    <label className="preparation surface">
      {label}
      <progress value={progress || undefined} />
    </label>,
    document.body,
  );
}
