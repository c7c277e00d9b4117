import { type ReactNode, useState } from 'react';
import { commandName } from '../../../shared/commands.ts';
import { isFilmName } from '../../../shared/model/films.ts';
import { strings } from '../../../shared/strings/index.ts';
import { type ItemState, selectedPages, useItemStore } from '../../state/item.ts';
import { useText } from '../../state/text.tsx';
import { IconButton } from '../../ui/buttons.tsx';
import { Dialog } from '../../ui/Dialog.tsx';
import { Segments } from '../../ui/Segments.tsx';

interface PdfDialogProps {
  onExport: (indexes: number[], isSmaller: boolean) => void;
  onClose: () => void;
  children: ReactNode;
}

/** In the order shown, so an album's sorting and filter carry over. */
function pagesOf(state: ItemState): Record<'all' | 'selected', number[]> {
  const { pages, sequence, screen } = state;
  const isPicture = (index: number): boolean => !isFilmName(pages[index]?.name);
  return {
    all: sequence.arrange([...pages.keys()]).filter(isPicture),
    selected: screen === 'grid' ? selectedPages(state).filter(isPicture) : [],
  };
}

export function PdfDialog({ onExport, onClose, children }: PdfDialogProps): ReactNode {
  const store = useItemStore();
  const [pages] = useState(() => pagesOf(store.getState()));
  const [which, setWhich] = useState<keyof typeof pages>(
    pages.selected.length > 0 ? 'selected' : 'all',
  );
  const words = strings.pdfExport;
  const [size, setSize] = useState<keyof typeof words.sizes>('original');
  const status = useText((state) => state.status);
  const hasText = Boolean(status?.origin ?? status?.work);
  return (
    <Dialog title={commandName('export-pdf')} className="pdf-dialog" onClose={onClose}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          onExport(pages[which], size === 'smaller');
        }}
      >
        {pages.selected.length > 0 && (
          <Segments
            label={words.pages}
            names={{
              all: words.all(pages.all.length),
              selected: words.selected(pages.selected.length),
            }}
            value={which}
            onChange={setWhich}
          />
        )}
        <Segments label={words.size} names={words.sizes} value={size} onChange={setSize} />
        {status?.origin === 'file' && !status.work ? <p>{words.searchable}</p> : children}
        <IconButton
          label={hasText ? words.export : words.withoutText}
          className={hasText && !status?.work ? 'primary' : 'filled'}
          showsLabel
          disabled={pages[which].length === 0 || status?.work?.kind === 'recognising'}
          type="submit"
        />
      </form>
    </Dialog>
  );
}
