import type { Input } from '../../../shared/contract/index.ts';
import { itemSize } from '../../../shared/strings/phrases.ts';
import { liveFilmOf } from '../../state/hidden-pages.ts';
import { currentPage, type ItemState, selectedPages, shownTitle } from '../../state/item.ts';
import './sharing.css';
import { RadioTower } from 'lucide-react';
import { lazy, type ReactNode, Suspense, useEffect, useState } from 'react';
import type { Share } from '../../../shared/contract/serving.ts';
import { strings } from '../../../shared/strings/index.ts';
import { useCommands } from '../../state/commands.ts';
import { useAfterStart, useServices } from '../../state/services.ts';
import { IconButton } from '../../ui/buttons.tsx';

const ShareDialog = lazy(() => import('./ShareDialog.tsx'));

/** The selection if there is one. Of a list of photos, no more than is shown. Undefined if that is nothing. */
function toShare(state: ItemState): Input<'sharing.start'> | undefined {
  const { summary, screen, selection, photos, pages, hidden } = state;
  const isSelection = screen === 'grid' && selection.size > 0;
  if (!isSelection && !photos) return { item: summary.id };
  if (!isSelection && currentPage(state) === null) return undefined;
  const chosen = isSelection ? selectedPages(state) : (photos?.order.indexes ?? []);
  const indexes = chosen.flatMap((index) =>
    [index, liveFilmOf(index, { pages, hidden }) ?? []].flat(),
  );
  const title = shownTitle(state);
  return {
    ...{ item: summary.id, indexes: [...new Set(indexes)] },
    title: isSelection ? `${title} · ${itemSize(summary.kind, chosen.length)}` : title,
  };
}

/** Starts a share, and shows on every screen that one is on, so that it is not forgotten. */
export function Sharing(): ReactNode {
  const { app, engine } = useServices();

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
    const shown = app.getState().item?.getState();
    const wanted = shown && toShare(shown);
    const item = JSON.stringify(wanted);
    if (!wanted || share?.item === item) return show();
    setShare(null);
    setShare({ ...(await engine.call('sharing.start', wanted)), item });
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
