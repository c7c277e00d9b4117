import { type settingsInputs, settingsSchema } from '../../shared/calls/settings.ts';
import type { Handlers } from '../../shared/contract.ts';
import type { Library } from './library.ts';

export function settingsHandlers(library: Library): Pick<Handlers, keyof typeof settingsInputs> {
  return {
    'settings.get': () => settingsSchema.safeParse(library.user.settings()).data ?? {},
    'settings.set': (changes) => {
      library.user.saveSettings(changes);
      return null;
    },
  };
}
