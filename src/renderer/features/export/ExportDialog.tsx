import { type ReactNode, useState } from 'react';
import { commandName, COMMANDS } from '../../../shared/commands.ts';
import type { SaveForm, SaveOptions } from '../../../shared/contract/export.ts';
import { isFilmName, travelsAlong } from '../../../shared/model/films.ts';
import { strings } from '../../../shared/strings/index.ts';
import { withCompanions } from '../../state/hidden-pages.ts';
import {
  currentPage,
  hiddenNow,
  type ItemState,
  selectedPages,
  useItemStore,
} from '../../state/item.ts';
import { useText } from '../../state/text.tsx';
import { IconButton } from '../../ui/buttons.tsx';
import { Dialog } from '../../ui/Dialog.tsx';
import { Segments } from '../../ui/Segments.tsx';

type Which = 'current' | 'selected' | 'all';
type Format = keyof typeof strings.exporting.formats;
type Quality = SaveOptions['quality'];

/** In the order shown, so an album's sorting and filter carry over. */
function groupsOf(state: ItemState): Record<Which, number[]> {
  const current = currentPage(state);
  return {
    current: current === null ? [] : [current],
    selected: state.screen === 'grid' ? selectedPages(state) : [],
    all: [...state.sequence.arrange([...state.pages.keys()])],
  };
}

function toWrite(state: ItemState, chosen: number[], format: Format, quality: Quality): number[] {
  if (format === 'pdf') return chosen.filter((index) => !isFilmName(state.pages[index]?.name));
  if (quality === 'smaller') return chosen;
  const isChosen = new Set(chosen);
  // Two edits of a Live Photo share one film.
  return [...new Set(withCompanions(chosen, hiddenNow(state)))].filter(
    (index) => isChosen.has(index) || travelsAlong(state.pages[index]?.name),
  );
}

function countText(count: number, format: Format, isAlbum: boolean): string {
  const words = strings.exporting;
  if (format !== 'pdf') return words[format](count);
  return isAlbum ? words.pdfOfPictures(count) : words.pdfOfPages(count);
}

interface ExportDialogProps {
  onExport: (form: SaveForm, indexes: number[], options: SaveOptions) => void;
  onClose: () => void;
  /** The offer to recognise text. */
  children: ReactNode;
}

export function ExportDialog({ onExport, onClose, children }: ExportDialogProps): ReactNode {
  const store = useItemStore();
  // As it was when the dialog opened, since a slideshow goes on behind it.
  const [state] = useState(store.getState);
  const [groups] = useState(() => groupsOf(state));
  const isAlbum = state.summary.kind === 'album';
  const words = strings.exporting;

  // Until the user has made a choice, it follows the others.
  const [format, setFormat] = useState<Format>('files');
  const [chosenWhich, setWhich] = useState<Which>();
  const [chosenQuality, setQuality] = useState<Quality>(isAlbum ? 'full' : 'exact');
  const [wantsPosition, setWantsPosition] = useState<boolean>();
  const [wantsNumbers, setWantsNumbers] = useState(true);
  const isPdf = format === 'pdf';
  const usualWhich = state.screen === 'grid' || isPdf ? 'all' : 'current';
  const which = chosenWhich ?? (groups.selected.length > 0 ? 'selected' : usualWhich);
  const quality = isPdf && chosenQuality === 'exact' ? 'full' : chosenQuality;
  // A smaller copy or a PDF is made to be sent, and a position that was sent cannot be taken back.
  const keepsPosition = quality === 'exact' || (wantsPosition ?? (quality === 'full' && !isPdf));
  const indexes = toWrite(state, groups[which], format, quality);

  // A file manager sorts by name, which would lose the order that the user made.
  const offersNumbers = state.photos?.view.kind === 'own' && !isPdf && groups[which].length > 1;
  const status = useText(({ status }) => status);
  const lacksText = isPdf && !(status?.origin ?? status?.work);
  const groupNames = Object.entries({
    current: isAlbum ? words.thisPicture : words.thisPage,
    selected: words.selected(groups.selected.length),
    all: words.all(groups.all.length),
  }).filter(([name]) => groups[name as Which].length > 0);
  const { full, smaller } = words.sizes;
  const textNote = status?.origin === 'file' && !status.work ? <p>{words.searchable}</p> : children;

  return (
    <Dialog title={commandName('export')} className="export-dialog" onClose={onClose}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          const options = { format: isPdf ? 'pdf' : 'files', quality, keepsPosition } as const;
          const isNumbered = offersNumbers && wantsNumbers;
          onExport(format === 'files' ? 'folder' : 'file', indexes, { ...options, isNumbered });
        }}
      >
        <Segments
          label={words.which}
          names={Object.fromEntries(groupNames) as Record<Which, string>}
          value={which}
          onChange={setWhich}
        />
        <Segments label={words.format} names={words.formats} value={format} onChange={setFormat} />
        <Segments
          label={words.size}
          names={isPdf ? ({ full, smaller } as Record<Quality, string>) : words.sizes}
          value={quality}
          onChange={setQuality}
        />
        <label className="export-option">
          <input
            type="checkbox"
            checked={keepsPosition}
            disabled={quality === 'exact'}
            onChange={({ target }) => setWantsPosition(target.checked)}
          />
          {words.position}
        </label>
        {offersNumbers && (
          <label className="export-option">
            <input
              type="checkbox"
              checked={wantsNumbers}
              onChange={({ target }) => setWantsNumbers(target.checked)}
            />
            {strings.albums.numberFiles}
          </label>
        )}
        {isPdf ? textNote : <p>{words.notes[quality]}</p>}
        <footer>
          <p role="status">{countText(indexes.length, format, isAlbum)}</p>
          <IconButton
            label={lacksText ? words.withoutText : COMMANDS.export.label}
            className={lacksText || (isPdf && status?.work) ? 'filled' : 'primary'}
            showsLabel
            disabled={indexes.length === 0 || (isPdf && status?.work?.kind === 'recognising')}
            type="submit"
          />
        </footer>
      </form>
    </Dialog>
  );
}
