import { useMemo } from 'react';
import { type Keymap, keymapOf } from '../../shared/keymap.ts';
import { useApp } from '../app/services.ts';

export function useKeymap(): Keymap {
  const changes = useApp((state) => state.settings.keys);
  return useMemo(() => keymapOf(changes), [changes]);
}
