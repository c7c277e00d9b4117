import { CircleCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { words } from '../../shared/words/index.ts';
import type { NextItem } from '../app/app-store.ts';
import { useApp } from '../app/services.ts';
import { useCommands } from '../commands/use-commands.ts';
import { IconButton } from '../controls/buttons.tsx';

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
        <small>{next ? words.reader.upNext : words.reader.finished}</small>
        <strong dir="auto">{next?.name ?? words.opening.noNext}</strong>
      </div>
      <IconButton label={words.reader.toShelf} className="filled" showsLabel onClick={closeItem} />
      {next && (
        <IconButton
          label={words.reader.readNext}
          className="primary"
          showsLabel
          onClick={() => void next.open()}
        />
      )}
    </section>
  );
}
