import { CircleCheck } from 'lucide-react';
import { type ReactNode, useRef, useState } from 'react';
import { strings } from '../../../shared/strings/index.ts';
import { useCommands } from '../../state/commands.ts';
import { useItem } from '../../state/item.ts';
import type { NextItem } from '../../state/opening.ts';
import { useApp, useServices } from '../../state/services.ts';
import { IconButton } from '../../ui/buttons.tsx';

/** A held key or a spinning wheel must stop at the end, and not run into the next book. */
const DELIBERATE_PAUSE_MS = 600;
const WHEEL_REST_MS = 400;

/** The rest of the scroll that opens the next item would turn its first pages. */
function ignoreWheelUntilStill(opening: Promise<void>): void {
  const ignoring = new AbortController();
  let timer: number | undefined;
  const wait = (): void => {
    clearTimeout(timer);
    timer = window.setTimeout(() => void opening.then(() => ignoring.abort()), WHEEL_REST_MS);
  };
  const ignore = (event: WheelEvent): void => {
    event.preventDefault();
    event.stopPropagation();
    wait();
  };
  window.addEventListener('wheel', ignore, {
    capture: true,
    passive: false,
    signal: ignoring.signal,
  });
  wait();
}

export interface Ending {
  /** Present once the user has gone on from the last page. */
  offer: { next: NextItem | null } | null;
  dismiss: () => void;
  /** For a turn that had nowhere to go. */
  onPastEnd: (step: 1 | -1) => void;
  /** For the foot of any page that has been read down to. */
  onReadToFoot: () => void;
}

/** Records that the item has been read to its end. Going on offers the next item, and again opens it. */
export function useEnding(isAtLastPage: boolean): Ending {
  const { app } = useServices();
  const item = useItem((state) => state.summary.id);
  const isAlbum = useItem((state) => state.summary.kind === 'album');
  const isFiltered = useItem((state) => state.filter.trim() !== '');
  const [offer, setOffer] = useState<Ending['offer']>(null);
  const lastTry = useRef(-Infinity);
  if (offer && !isAtLastPage) setOffer(null);

  const onReadToFoot = (): void => {
    if (isAtLastPage && !isFiltered) void app.getState().save('progress.finish', { item });
  };

  const onPastEnd = (step: 1 | -1): void => {
    const { showToast, findNext } = app.getState();
    const hasPaused = performance.now() - lastTry.current > DELIBERATE_PAUSE_MS;
    lastTry.current = performance.now();
    if (step === 1 && !offer) onReadToFoot();
    if (step === -1 || isAlbum)
      return showToast(step === 1 ? strings.reader.atEnd : strings.reader.atStart);
    if (!offer) findNext().then((next) => setOffer({ next }), console.warn);
    else if (hasPaused && offer.next) ignoreWheelUntilStill(offer.next.open());
  };
  return { offer, dismiss: () => setOffer(null), onPastEnd, onReadToFoot };
}

/** Offered on going on from a book's last page. */
export function UpNext({
  next,
  onClose,
}: {
  next: NextItem | null;
  onClose: () => void;
}): ReactNode {
  const closeItem = useApp((state) => state.closeItem);
  useCommands({ back: onClose, open: () => void next?.open() });
  return (
    <section className="up-next surface" role="status">
      <CircleCheck />
      <div>
        <small>{next ? strings.reader.upNext : strings.reader.finished}</small>
        <strong dir="auto">{next?.name ?? strings.opening.noNext}</strong>
      </div>
      <IconButton
        label={strings.reader.toShelf}
        className="filled"
        showsLabel
        onClick={closeItem}
      />
      {next && (
        <IconButton
          label={strings.reader.readNext}
          className="primary"
          showsLabel
          onClick={() => void next.open()}
        />
      )}
    </section>
  );
}
