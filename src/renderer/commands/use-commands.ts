import { useEffect, useEffectEvent, useLayoutEffect } from 'react';
import { commandsFor } from '../../shared/commands.ts';
import { useServices } from '../app/services.ts';
import { isMac, keyOf } from './keys.ts';
import type { CommandHandlers } from './registry.ts';

/** Answers to these commands while the component is mounted. */
export function useCommands(handlers: CommandHandlers): void {
  const { commands } = useServices();
  const latest = useEffectEvent(() => handlers);
  useLayoutEffect(() => commands.register(() => latest()), [commands]);
}

/** Whether the focused control, or something open above the page, has its own use for the key. */
function belongsToControl(key: string, target: EventTarget | null): boolean {
  if (document.querySelector('dialog[open]')) return true;
  if (key === 'Escape') return document.querySelector(':popover-open') !== null;
  if (!(target instanceof Element)) return false;
  if (target.matches('input:not([type=range]), textarea, select')) {
    return !/^(?:Mod\+(?:Shift\+)?[OF]|(?:Shift\+)?F3|Escape)$/.test(key);
  }
  if (/^(?:Left|Right|Up|Down|Home|End|Page\w+)$/.test(key))
    return target.matches('[data-own-arrows]');
  const isActivation = key === 'Enter' || key === 'Space';
  return isActivation && target.matches('button:not([data-page]), a, summary');
}

/** Feeds key presses and native menus into the registry. Used once, at the root. */
export function useCommandSources(): void {
  const { commands, host } = useServices();
  useEffect(() => host.onCommand?.((id) => commands.run(id)), [commands, host]);
  useLayoutEffect(() => {
    const onKeyDown = (event: KeyboardEvent): void => {
      const key = keyOf(event, isMac());
      if (!key || belongsToControl(key, event.target)) return;
      // Left unhandled, the key would also reach the browser or the native menu.
      if (commandsFor(key).some((id) => commands.run(id))) event.preventDefault();
    };
    window.addEventListener('keydown', onKeyDown);
    return () => window.removeEventListener('keydown', onKeyDown);
  }, [commands]);
}
