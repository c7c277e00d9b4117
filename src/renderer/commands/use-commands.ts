import { useEffect, useEffectEvent, useLayoutEffect } from 'react';
import type { CommandId } from '../../shared/commands.ts';
import { commandOf, isEditingKey } from '../../shared/keymap.ts';
import { useServices } from '../app/services.ts';
import { offers } from '../host/host.ts';
import { isMac, keyOf } from './keys.ts';
import type { CommandHandlers } from './registry.ts';
import { useKeymap } from './use-keymap.ts';

/** What may be asked for from inside a text field, by a key that the field has no use for. */
const WHILE_TYPING: readonly CommandId[] = [
  'open-file',
  'open-folder',
  'settings',
  'search',
  'next-hit',
  'previous-hit',
  'back',
];

/** Answers to these commands while the component is mounted. */
export function useCommands(handlers: CommandHandlers): void {
  const { commands } = useServices();
  const latest = useEffectEvent(() => handlers);
  useLayoutEffect(() => commands.register(() => latest()), [commands]);
}

function isDialogOpen(): boolean {
  return document.querySelector('dialog[open]') !== null;
}

/** Whether the focused control, or something open above the page, has its own use for the key. */
function belongsToControl(key: string, id: CommandId, target: EventTarget | null): boolean {
  if (isDialogOpen()) return true;
  if (/^Mod\+[AC]$/.test(key) && getSelection()?.toString()) return true;
  if (key === 'Escape') return document.querySelector(':popover-open') !== null;
  if (!(target instanceof Element)) return false;
  if (target.matches('input:not([type=range]), textarea, select')) {
    return isEditingKey(key) || !WHILE_TYPING.includes(id);
  }
  if (/^(?:Left|Right|Up|Down|Home|End|Page\w+)$/.test(key))
    return target.matches('[data-own-arrows]');
  const isActivation = key === 'Enter' || key === 'Space';
  return isActivation && target.matches('button:not([data-page]), a, summary');
}

/** Feeds key presses and native menus into the registry. Used once, at the root. */
export function useCommandSources(): void {
  const { commands, host } = useServices();
  const keymap = useKeymap();
  useEffect(() => host.onCommand?.((id) => isDialogOpen() || commands.run(id)), [commands, host]);
  useLayoutEffect(() => {
    const onKeyDown = (event: KeyboardEvent): void => {
      const key = keyOf(event, isMac());
      const id = key && commandOf(keymap, key);
      if (!id || !offers(host, id) || belongsToControl(key, id, event.target)) return;
      // Left unhandled, the key would also reach the browser or the native menu.
      if (commands.run(id)) event.preventDefault();
    };
    window.addEventListener('keydown', onKeyDown);
    return () => window.removeEventListener('keydown', onKeyDown);
  }, [commands, host, keymap]);
}
