/** How a screen lets the films on its stage play. */
import { createContext, type ReactNode, useCallback, useState } from 'react';
import { createPortal } from 'react-dom';

export interface FilmPlayback {
  /** Set by a slideshow, which then starts and pauses the film in place of the film's own button. */
  isPlaying?: boolean;
  /** The film starts again when this changes. */
  round?: number;
  onDone?: (outcome: 'ended' | 'failed') => void;
}

/** Null where films stand still: under the magnifier, and in a continuous scroll. */
export const FilmPlaybackContext = createContext<FilmPlayback | null>(null);

/** Puts controls on the screen itself, as their page may be rotated or larger than the window. */
export function OverStage({ children }: { children: ReactNode }): ReactNode {
  const [screen, setScreen] = useState<Element | null>(null);
  const findScreen = useCallback(
    (anchor: Element | null) => setScreen(anchor?.closest('.theatre') ?? null),
    [],
  );
  return (
    <>
      <span hidden ref={findScreen} />
      {screen && createPortal(children, screen)}
    </>
  );
}

/** Stops the sound and the requests at once, which removing the element does not. */
export function unload(video: HTMLVideoElement): void {
  video.removeAttribute('src');
  video.load();
}
