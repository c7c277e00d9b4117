/** Keeps the window's settings in step with the stored ones, which other windows change too. */
import { DEFAULT_SETTINGS, type Settings, valuesAfter } from '../../shared/contract/settings.ts';
import { strings } from '../../shared/strings/index.ts';
import { loadLanguage } from '../../shared/strings/languages.ts';
import type { Engine } from '../platform/engine.ts';
import type { Save } from './saving.ts';

export interface SettingsState {
  settings: Required<Settings>;
  /** That of the strings. It follows the setting once the language has loaded. */
  language: string;
  /** Loads the settings, and follows them from then on. */
  followSettings: () => Promise<void>;
  /** `keys` names only the commands that change. */
  changeSettings: (changes: Settings) => void;
  /** The same, for a caller that must know whether it was stored. */
  saveSettings: (changes: Settings) => Promise<boolean>;
}

function pick(settings: Settings, isWanted: (name: keyof Settings) => boolean): Settings {
  return Object.fromEntries(
    Object.entries(settings).filter(([name]) => isWanted(name as keyof Settings)),
  );
}

export function createSettingsState(
  setState: (changes: Partial<SettingsState>) => void,
  getState: () => SettingsState,
  engine: Engine,
  save: Save,
): SettingsState {
  /** As last heard from the engine. */
  let stored = DEFAULT_SETTINGS;
  let changesUnderWay = 0;
  /** Counts readings and changes, so that an answer never overwrites anything newer. */
  let latest = 0;

  /** A language that fails to load leaves the one in use, and everything else goes on. */
  async function followLanguage(): Promise<void> {
    await loadLanguage(getState().settings.language, navigator.languages).catch(console.warn);
    setState({ language: strings.language });
  }

  function apply(values: Settings): void {
    setState({ settings: { ...getState().settings, ...values } });
    if (values.language) void followLanguage();
  }

  const read = async (): Promise<Required<Settings>> => ({
    ...DEFAULT_SETTINGS,
    ...(await engine.call('settings.get', {})),
  });

  /** Applies only what differs from last time, as a launch's options hold without being stored. */
  async function refresh(): Promise<void> {
    if (changesUnderWay > 0) return;
    const turn = ++latest;
    const now = await read().catch(() => stored);
    if (turn !== latest) return;
    apply(pick(now, (name) => JSON.stringify(now[name]) !== JSON.stringify(stored[name])));
    stored = now;
  }

  return {
    settings: DEFAULT_SETTINGS,
    language: strings.language,

    async followSettings() {
      setState({ settings: (stored = await read()) });
      engine.on('settings.changed', () => void refresh());
      // No event of the engine's comes from another process, or from a visitor's other tab.
      for (const type of ['focus', 'storage']) addEventListener(type, () => void refresh());
      await followLanguage();
    },

    changeSettings: (changes) => void getState().saveSettings(changes),

    async saveSettings(changes) {
      apply(valuesAfter(getState().settings, changes));
      latest++;
      changesUnderWay++;
      const isSaved = await save('settings.set', changes);
      changesUnderWay--;
      if (isSaved) stored = { ...stored, ...valuesAfter(stored, changes) };
      else apply(pick(stored, (name) => name in changes));
      void refresh();
      return isSaved;
    },
  };
}
