import { useEffect, useEffectEvent, useRef } from 'react';
import { useCommands } from '../../state/commands.ts';
import { useServices } from '../../state/services.ts';

/**
 * Fills the screen for as long as a slideshow lasts, unless it was filled already. A browser keeps
 * the Esc that ends fullscreen to itself, so leaving by any means but our own command ends the show.
 */
export function useShowFullscreen(
  fillsScreen: boolean,
  display: number | undefined,
  endShow: () => void,
): void {
  const { app, host } = useServices();
  const isToggling = useRef(false);
  const end = useEffectEvent(endShow);

  useEffect(() => {
    const wasFullscreen = app.getState().isFullscreen;
    if (display !== undefined) {
      // A window that fills one display leaves fullscreen on its way to another.
      isToggling.current = wasFullscreen;
      host.desktop?.fillDisplay(display);
    } else if (fillsScreen) host.setFullscreen(true);
    const unsubscribe = app.subscribe((now, before) => {
      if (now.isFullscreen === before.isFullscreen) return;
      if (!now.isFullscreen && !isToggling.current) end();
      isToggling.current = false;
    });
    return () => {
      unsubscribe();
      const isAnotherPlaying = app.getState().item?.getState().screen === 'slideshow';
      if (isAnotherPlaying) return;
      if (!wasFullscreen && display === undefined) host.setFullscreen(false);
      // Also where it was the show before this one that moved the window.
      host.desktop?.fillDisplay(null);
    };
  }, [app, host, fillsScreen, display]);

  useCommands({
    fullscreen: () => {
      isToggling.current = true;
      host.setFullscreen(!app.getState().isFullscreen);
    },
  });
}
