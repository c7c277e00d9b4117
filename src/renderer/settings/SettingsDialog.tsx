import './settings.css';
import { type ReactNode, useState } from 'react';
import { words } from '../../shared/words/index.ts';
import { Dialog } from '../controls/Dialog.tsx';
import { Segments } from './fields.tsx';
import { GeneralSettings } from './GeneralSettings.tsx';
import { KeySettings } from './KeySettings.tsx';

/** Every change holds at once, so there is nothing to confirm. */
export default function SettingsDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { title, tabs } = words.settings;
  const [tab, setTab] = useState<keyof typeof tabs>('general');
  return (
    <Dialog title={title} className="settings" onClose={onClose}>
      <Segments label={title} names={tabs} value={tab} onChange={setTab} />
      {tab === 'general' ? <GeneralSettings /> : <KeySettings />}
    </Dialog>
  );
}
