import { useEffect } from 'react';
import { flushSync } from 'react-dom';
import type { ItemStore } from '../../state/item.ts';
import { useServices } from '../../state/services.ts';

/** The index of the page that a right-click or the menu key is about, or null if there is none. */
function pageOf({ target }: MouseEvent, position: number): number | null {
  if (!(target instanceof Element)) return null;
  // Selected text has a menu of its own.
  if (target.matches('[data-word]') && getSelection()?.type === 'Range') return null;
  const number = target.closest<HTMLElement>('[data-page]')?.dataset.page;
  if (number) return Number(number) - 1;
  return target.matches('body, .stage, .strip, .strip > *') ? position : null;
}

/** The share of a page that lies above the view, in continuous scroll. */
function depthInColumn(target: Element): number | undefined {
  const [view, page] = ['.strip', '[data-page]'].map((each) =>
    target.closest(each)?.getBoundingClientRect(),
  );
  return view && page && Math.max(0, (view.top - page.top) / page.height);
}

/** Shows the native context menu of a picture. A browser keeps its own. */
export function usePictureMenu(store: ItemStore): void {
  const { commands, host } = useServices();
  useEffect(() => {
    const { desktop } = host;
    if (!desktop) return;
    const onContextMenu = (event: MouseEvent): void => {
      const { position, screen, selection, goTo, track } = store.getState();
      const index = pageOf(event, position);
      if (index === null || event.defaultPrevented) return;
      event.preventDefault();
      const depth = depthInColumn(event.target as Element) ?? store.getState().depth;
      if (screen === 'grid') {
        // As in a file manager: a click inside the selection acts on all of it, and one outside
        // clears it.
        if (!selection.has(index)) store.setState({ selection: new Set() });
        goTo(index);
        // The ring shows which picture the menu is about.
        const tile = (event.target as Element).closest<HTMLElement>('[data-page]');
        tile?.blur();
        tile?.focus({ focusVisible: true, preventScroll: true });
      }
      desktop.showPictureMenu(event, (id) => {
        // Not before a choice is made, as a slideshow may have moved on.
        if (index !== store.getState().position) flushSync(() => track(index, depth));
        commands.getState().run(id);
      });
    };
    window.addEventListener('contextmenu', onContextMenu);
    return () => window.removeEventListener('contextmenu', onContextMenu);
  }, [commands, host, store]);
}
