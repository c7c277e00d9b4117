import './settings.css';
import { type ReactNode, useState } from 'react';
import { strings } from '../../../shared/strings/index.ts';
import { Dialog } from '../../ui/Dialog.tsx';
import { Segments } from '../../ui/Segments.tsx';
import { GeneralSettings } from './GeneralSettings.tsx';
import { KeySettings } from './KeySettings.tsx';

/** Every change holds at once, so there is nothing to confirm. */
export default function SettingsDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { title, tabs } = strings.settings;
  const [tab, setTab] = useState<keyof typeof tabs>('general');
  return (
    <Dialog title={title} className="settings" onClose={onClose}>
      <Segments label={title} names={tabs} value={tab} onChange={setTab} />
      {tab === 'general' ? <GeneralSettings /> : <KeySettings />}
    </Dialog>
  );
}
