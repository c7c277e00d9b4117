import type { ReactNode } from 'react';
import { words } from '../../shared/words/index.ts';
import { useApp, useServices } from '../app/services.ts';
import { CacheSettings } from './CacheSettings.tsx';
import { AmountRow, Group, Segments, SwitchRow } from './fields.tsx';

const DELAYS_S = [1, 2, 3, 5, 8, 10, 15, 30, 60, 300];
const SLIDESHOW_SWITCHES = ['random', 'showsCaptions', 'showsDates'] as const;

export function GeneralSettings(): ReactNode {
  const { host } = useServices();
  const settings = useApp((state) => state.settings);
  const change = useApp((state) => state.changeSettings);
  return (
    <div className="settings-scroller">
      <Group title={words.settings.appearance}>
        <div className="settings-row">
          {words.settings.theme}
          <Segments
            label={words.settings.theme}
            names={words.settings.themes}
            value={settings.theme}
            onChange={(theme) => change({ theme })}
          />
        </div>
      </Group>
      <Group title={words.settings.slideshow}>
        <AmountRow
          label={words.settings.delay}
          value={settings.delay}
          steps={DELAYS_S}
          show={words.slideshow.delay}
          onChange={(delay) => change({ delay })}
        />
        {SLIDESHOW_SWITCHES.map((name) => (
          <SwitchRow
            key={name}
            label={words.settings[name]}
            value={settings[name]}
            onChange={(isOn) => change({ [name]: isOn })}
          />
        ))}
      </Group>
      {!host.visitor && <CacheSettings />}
    </div>
  );
}
