import { type ReactNode, useEffect, useState } from 'react';
import { strings } from '../../shared/strings/index.ts';
import { useServices } from '../state/services.ts';

/** Makes the whole window accept files and folders. */
export function DropTarget(): ReactNode {
  const { app, host } = useServices();
  const [isOver, setOver] = useState(false);

  useEffect(() => {
    const listening = new AbortController();
    // Moving between elements enters the next before it leaves the last.
    let depth = 0;
    const on = (
      type: keyof WindowEventMap & `dr${string}`,
      handle: (data: DataTransfer) => void,
    ): void =>
      window.addEventListener(
        type,
        (event) => {
          if (!event.dataTransfer?.types.includes('Files')) return;
          // Otherwise the browser would leave the page to show the file itself.
          event.preventDefault();
          handle(event.dataTransfer);
          setOver(depth > 0);
        },
        { signal: listening.signal },
      );
    on('dragenter', () => depth++);
    on('dragleave', () => (depth = Math.max(0, depth - 1)));
    on('dragover', (data) => (data.dropEffect = 'copy'));
    on('drop', (data) => {
      depth = 0;
      void app.getState().receive(host.receive(data));
    });
    return () => listening.abort();
  }, [app, host]);

  return (
    isOver && (
      <div className="drop-veil">
        <p>{strings.opening.drop}</p>
      </div>
    )
  );
}
