import type { HandlersOf } from '../../../shared/contract/index.ts';
import {
  type Settings,
  settingsInputs,
  usableSettings,
  valuesAfter,
} from '../../../shared/contract/settings.ts';
import type { Services } from '../services.ts';

export function settingsHandlers({
  settings,
  storage,
  emit,
}: Services): HandlersOf<typeof settingsInputs> {
  let announced: string | undefined;
  /** Another process's change is noticed only here, and the menus must hear of it too. */
  const read = (): Settings => {
    const now = usableSettings(settings.all());
    const isNew = JSON.stringify(now) !== announced;
    announced = JSON.stringify(now);
    if (isNew) emit({ name: 'settings.changed', payload: now });
    return now;
  };
  return {
    'settings.get': read,
    'settings.set': (changes) => {
      settings.update((stored) => valuesAfter(usableSettings(stored), changes));
      read();
      if (changes.cacheBytes !== undefined) storage.cache.shrink();
    },
    'cache.size': () => storage.cache.size(),
    'cache.clear': () => storage.cache.clear(),
  };
}
