import { useEffectEvent, useLayoutEffect, useSyncExternalStore } from 'react';
import type { CommandId, CommandState } from '../../shared/commands.ts';
import { useServices } from '../app/services.ts';
import type { CheckedCommands, CommandHandlers } from './registry.ts';

/** Handles these commands while the component is mounted. Menus show `checked` as check marks. */
export function useCommands(handlers: CommandHandlers, checked: CheckedCommands = {}): void {
  const { commands } = useServices();
  const latest = useEffectEvent(() => ({ handlers, checked }));
  useLayoutEffect(() => commands.register(() => latest()), [commands]);
  useLayoutEffect(() => commands.refresh());
}

export function useCommandIs(quality: keyof CommandState, id: CommandId): boolean {
  const { commands } = useServices();
  return useSyncExternalStore(commands.subscribe, () => commands.state[quality].includes(id));
}
