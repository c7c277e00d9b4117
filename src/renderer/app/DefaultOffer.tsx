import { X } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { words } from '../../shared/words/index.ts';
import { IconButton } from '../controls/buttons.tsx';
import { useServices } from './services.ts';

/** Asks whether Zipleaf should open ZIP files from now on. The desktop has it asked only once. */
export function DefaultOffer(): ReactNode {
  const { app, host } = useServices();
  const [isOffered, setOffered] = useState(false);
  useEffect(() => host.desktop?.onOfferToBeDefault(() => setOffered(true)), [host]);
  if (!isOffered) return null;

  const { offer, accept, done, failed } = words.desktop.defaultForZip;
  const becomeDefault = async (): Promise<void> => {
    setOffered(false);
    if (await host.desktop?.becomeDefault()) app.getState().showFlash(done);
    else app.getState().notify({ tone: 'error', message: failed });
  };
  return (
    <div className="default-offer surface" role="status">
      <p>{offer}</p>
      <IconButton
        className="filled"
        label={accept}
        showsLabel
        onClick={() => void becomeDefault()}
      />
      <IconButton icon={X} label={words.dismiss} onClick={() => setOffered(false)} />
    </div>
  );
}
