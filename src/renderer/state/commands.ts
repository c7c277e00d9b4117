import { useEffectEvent, useLayoutEffect, useMemo } from 'react';
import { useStore } from 'zustand';
import { type CommandId, type CommandState, type Keymap, keymapOf } from '../../shared/commands.ts';
import type { CheckedCommands, CommandHandlers } from './commands-store.ts';
import { useApp, useServices } from './services.ts';

/** Handles these commands while the component is mounted. Menus show `checked` as check marks. */
export function useCommands(handlers: CommandHandlers, checked: CheckedCommands = {}): void {
  const { commands } = useServices();
  const latest = useEffectEvent(() => ({ handlers, checked }));
  useLayoutEffect(() => commands.getState().register(() => latest()), [commands]);
  useLayoutEffect(() => commands.getState().refresh());
}

export function useCommandIs(quality: keyof CommandState, id: CommandId): boolean {
  return useStore(useServices().commands, (state) => state[quality].includes(id));
}

export function useKeymap(): Keymap {
  const changes = useApp((state) => state.settings.keys);
  return useMemo(() => keymapOf(changes), [changes]);
}
