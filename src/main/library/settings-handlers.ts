import { type settingsInputs, usableSettings } from '../../shared/calls/settings.ts';
import type { Handlers } from '../../shared/contract.ts';
import type { Library } from './library.ts';

export function settingsHandlers(library: Library): Pick<Handlers, keyof typeof settingsInputs> {
  return {
    'settings.get': () => usableSettings(library.user.settings()),
    'settings.set': (changes) => {
      library.user.saveSettings(changes);
      library.emit({ name: 'settings.changed', payload: changes });
      if (changes.cacheBytes !== undefined) library.cache.shrink();
      return null;
    },
    'cache.size': () => library.cache.size(),
    'cache.clear': () => {
      library.cache.clear();
      return null;
    },
  };
}
