/** Turns keys, the mouse's side buttons and native menu clicks into commands. Used once, by App. */
import { useEffect, useLayoutEffect } from 'react';
import { type CommandId, isEditingKey } from '../../shared/commands.ts';
import type { MenuState } from '../../shared/contract/bridge.ts';
import { offers } from '../platform/host.ts';
import { commandsForPress, isMac } from '../platform/keys.ts';
import { useKeymap } from '../state/commands.ts';
import { useServices } from '../state/services.ts';

const TEXT_FIELD = 'input:not([type=range], [type=checkbox], [type=radio]), textarea';

/** The commands that also work while typing, if the text field does not use their key. */
const WHILE_TYPING: readonly CommandId[] = [
  'open-file',
  'open-folder',
  'settings',
  'search',
  'next-hit',
  'previous-hit',
  'fullscreen',
  'back',
];

const SIDE_BUTTONS: Partial<Record<number, CommandId>> = { 3: 'previous', 4: 'next' };

function isDialogOpen(): boolean {
  return document.querySelector('dialog[open]') !== null;
}

/** What is done in a dialog can be undone there. */
function isBehindDialog(id: CommandId): boolean {
  return id !== 'undo' && id !== 'redo' && isDialogOpen();
}

/** Whether the focused control, or something open above the page, has its own use for the key. */
function belongsToControl(key: string, id: CommandId, target: EventTarget | null): boolean {
  if (isBehindDialog(id)) return true;
  if (/^Mod\+[AC]$/.test(key) && getSelection()?.toString()) return true;
  if (key === 'Escape') return document.querySelector(':popover-open') !== null;
  if (!(target instanceof Element)) return false;
  if (target.matches(`${TEXT_FIELD}, select`)) {
    return isEditingKey(key) || !WHILE_TYPING.includes(id);
  }
  if (/^(?:Left|Right|Up|Down|Home|End|Page\w+)$/.test(key))
    return target.matches('[data-own-arrows]');
  const isActivation = key === 'Enter' || key === 'Space';
  return isActivation && target.matches('button:not([data-page]), a, summary');
}

export function useShortcuts(): void {
  const { commands, host } = useServices();
  const keymap = useKeymap();
  useLayoutEffect(() => {
    const onKeyDown = (event: KeyboardEvent): void => {
      const found = commandsForPress(keymap, event, isMac());
      // A visitor's browser keeps its key for reloading.
      if (!found || event.defaultPrevented || (host.visitor && found.key === 'F5')) return;
      const run = (id: CommandId): boolean =>
        offers(host, id) &&
        !belongsToControl(found.key, id, event.target) &&
        commands.getState().run(id);
      // Left unhandled, the key would also reach the browser or the native menu.
      if (found.ids.some(run)) event.preventDefault();
    };
    const onMouseUp = ({ button }: MouseEvent): void => {
      const id = SIDE_BUTTONS[button];
      // A browser keeps these buttons for its history.
      if (id && host.desktop && !isDialogOpen()) commands.getState().run(id);
    };
    window.addEventListener('keydown', onKeyDown);
    window.addEventListener('mouseup', onMouseUp);
    return () => {
      window.removeEventListener('keydown', onKeyDown);
      window.removeEventListener('mouseup', onMouseUp);
    };
  }, [commands, host, keymap]);
}

function textState(): MenuState['text'] {
  if (document.activeElement?.matches(TEXT_FIELD)) return 'editable';
  return getSelection()?.type === 'Range' ? 'selected' : 'none';
}

/** Runs what is chosen from the menu bar, and tells it what to enable and to check. */
export function useMenuBar(): void {
  const { commands, host } = useServices();
  useEffect(() => {
    const { desktop } = host;
    if (!desktop) return;
    let reported = '';
    const report = (): void => {
      const { enabled, checked } = commands.getState();
      const state = {
        enabled: enabled.filter((id) => !isBehindDialog(id)),
        checked,
        text: textState(),
      };
      if (JSON.stringify(state) !== reported) desktop.setMenuState(state);
      reported = JSON.stringify(state);
    };
    const listening = new AbortController();
    const { signal } = listening;
    for (const type of ['focusin', 'focusout', 'selectionchange'])
      document.addEventListener(type, () => commands.getState().refresh(), { signal });
    const stopRunning = desktop.onCommand(
      (id) => isBehindDialog(id) || commands.getState().run(id),
    );
    const stopReporting = commands.subscribe(report);
    commands.getState().refresh();
    return () => {
      listening.abort();
      stopRunning();
      stopReporting();
    };
  }, [commands, host]);
}
