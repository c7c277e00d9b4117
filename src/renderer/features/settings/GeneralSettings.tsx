import type { ReactNode } from 'react';
import { LANGUAGE_SETTINGS } from '../../../shared/contract/settings.ts';
import { strings } from '../../../shared/strings/index.ts';
import { TRANSLATIONS } from '../../../shared/strings/languages.ts';
import { delayText } from '../../../shared/strings/phrases.ts';
import { useApp, useServices } from '../../state/services.ts';
import { CacheSettings } from './CacheSettings.tsx';
import { DataSettings } from './DataSettings.tsx';
import { Segments } from '../../ui/Segments.tsx';
import { AmountRow, ChoiceRow, Group, SwitchRow } from './fields.tsx';

const DELAYS_S = [1, 2, 3, 5, 8, 10, 15, 30, 60, 300];
const SLIDESHOW_SWITCHES = ['random', 'showsCaptions', 'showsDates', 'playsFilms'] as const;

export function GeneralSettings(): ReactNode {
  const { host } = useServices();
  const settings = useApp((state) => state.settings);
  const change = useApp((state) => state.changeSettings);
  return (
    <div className="settings-scroller">
      <Group title={strings.settings.appearance}>
        <ChoiceRow
          label={strings.settings.language}
          value={settings.language}
          choices={LANGUAGE_SETTINGS}
          show={(tag) =>
            tag === 'system' ? strings.settings.systemLanguage : TRANSLATIONS[tag].name
          }
          onChange={(language) => change({ language })}
        />
        <div className="settings-row">
          {strings.settings.theme}
          <Segments
            label={strings.settings.theme}
            names={strings.settings.themes}
            value={settings.theme}
            onChange={(theme) => change({ theme })}
          />
        </div>
      </Group>
      <Group title={strings.settings.slideshow}>
        <AmountRow
          label={strings.settings.delay}
          value={settings.delay}
          choices={DELAYS_S}
          show={delayText}
          onChange={(delay) => change({ delay })}
        />
        {SLIDESHOW_SWITCHES.map((name) => (
          <SwitchRow
            key={name}
            label={strings.settings[name]}
            value={settings[name]}
            onChange={(isOn) => change({ [name]: isOn })}
          />
        ))}
      </Group>
      {!host.visitor && <CacheSettings />}
      {!host.visitor && <DataSettings />}
    </div>
  );
}
