import type { HandlersOf } from '../../../shared/contract/index.ts';
import { settingsInputs, usableSettings } from '../../../shared/contract/settings.ts';
import type { Services } from '../services.ts';

export function settingsHandlers({
  settings,
  storage,
  emit,
}: Services): HandlersOf<typeof settingsInputs> {
  return {
    'settings.get': () => usableSettings(settings.all()),
    'settings.set': (changes) => {
      settings.save(changes);
      emit({ name: 'settings.changed', payload: changes });
      if (changes.cacheBytes !== undefined) storage.cache.shrink();
    },
    'cache.size': () => storage.cache.size(),
    'cache.clear': () => storage.cache.clear(),
  };
}
