import type { Handlers } from '../../../shared/contract/index.ts';
import { type settingsInputs, usableSettings } from '../../../shared/contract/settings.ts';
import type { Engine } from '../engine.ts';

export function settingsHandlers(engine: Engine): Pick<Handlers, keyof typeof settingsInputs> {
  return {
    'settings.get': () => usableSettings(engine.user.settings()),
    'settings.set': (changes) => {
      engine.user.saveSettings(changes);
      engine.emit({ name: 'settings.changed', payload: changes });
      if (changes.cacheBytes !== undefined) engine.cache.shrink();
      return null;
    },
    'cache.size': () => engine.cache.size(),
    'cache.clear': () => {
      engine.cache.clear();
      return null;
    },
  };
}
