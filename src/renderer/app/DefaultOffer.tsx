import { X } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { strings } from '../../shared/strings/index.ts';
import { useServices } from '../state/services.ts';
import { IconButton } from '../ui/buttons.tsx';

/** Asks whether Zipleaf should open ZIP files from now on. The desktop host triggers it only once. */
export function DefaultOffer(): ReactNode {
  const { app, host } = useServices();
  const [isOffered, setOffered] = useState(false);
  useEffect(() => host.desktop?.onOfferToBeDefault(() => setOffered(true)), [host]);
  if (!isOffered) return null;

  const { offer, accept, done, failed } = strings.desktop.defaultForZip;
  const becomeDefault = async (): Promise<void> => {
    setOffered(false);
    if (await host.desktop?.becomeDefault()) app.getState().showToast(done);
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
      <IconButton icon={X} label={strings.dismiss} onClick={() => setOffered(false)} />
    </div>
  );
}
