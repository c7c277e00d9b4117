import './sharing.css';
import { RadioTower } from 'lucide-react';
import { lazy, type ReactNode, Suspense, useEffect, useState } from 'react';
import type { Share } from '../../../shared/contract/serving.ts';
import { strings } from '../../../shared/strings/index.ts';
import { useCommands } from '../../state/commands.ts';
import { useAfterStart, useApp, useServices } from '../../state/services.ts';
import { IconButton } from '../../ui/buttons.tsx';

const ShareDialog = lazy(() => import('./ShareDialog.tsx'));

/** Starts a share, and shows on every screen that one is on, so that it is not forgotten. */
export function Sharing(): ReactNode {
  const { app, engine } = useServices();
  const item = useApp((state) => state.item?.getState().summary.id);
  const [share, setShare] = useState<(Share & { item?: string }) | null>(null);
  const [isOpen, setOpen] = useState(false);
  const isAfterStart = useAfterStart();
  useEffect(() => {
    // One may still be on from before a reload.
    if (isAfterStart)
      engine
        .call('sharing.get', {})
        .then((earlier) => setShare((now) => now ?? earlier), console.warn);
  }, [engine, isAfterStart]);

  const fail = (error: unknown): void => app.getState().reportError(error, strings.sharing.failed);
  /** The computer's networks may have changed since the dialog was last open. */
  const listen = async (address?: string): Promise<void> => {
    try {
      const moved = await engine.call('sharing.listen', { address });
      setShare((now) => now && moved && { ...moved, item: now.item });
    } catch (error) {
      setShare(null);
      fail(error);
    }
  };
  const show = (): Promise<void> => listen().then(() => setOpen(true));
  const start = async (): Promise<void> => {
    if (!item || share?.item === item) return show();
    setShare(null);
    setShare({ ...(await engine.call('sharing.start', { item })), item });
    setOpen(true);
  };
  useCommands({ share: () => void start().catch(fail) });

  if (!share) return null;
  return (
    <>
      <IconButton
        icon={RadioTower}
        label={strings.sharing.active(share.title)}
        className="sharing-badge primary"
        onClick={() => void show()}
      />
      <Suspense>
        {isOpen && (
          <ShareDialog
            share={share}
            onClose={() => setOpen(false)}
            onNetwork={(address) => void listen(address)}
            onPositions={(showsPositions) => {
              setShare({ ...share, showsPositions });
              engine.call('sharing.setPositions', { showsPositions }).catch((error: unknown) => {
                setShare(share);
                fail(error);
              });
            }}
            onStop={() => void engine.call('sharing.stop', {}).then(() => setShare(null), fail)}
          />
        )}
      </Suspense>
    </>
  );
}
