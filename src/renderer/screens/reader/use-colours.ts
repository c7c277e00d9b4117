import { useShallow } from 'zustand/react/shallow';
import { type Colours, type ItemKind, PLAIN_COLOURS } from '../../../shared/model/item.ts';
import { useItem } from '../../state/item.ts';
import { useApp } from '../../state/services.ts';

const TONES: Record<Colours['tone'], string> = {
  plain: '',
  sepia: 'brightness(0.86) sepia(0.7)',
  // Turning the hues back keeps red red.
  night: 'invert(0.92) hue-rotate(180deg)',
};

/** Yellowed paper would turn orange in sepia, and olive at night. */
const UNYELLOWED = 'saturate(0.25)';

/** The CSS filter for the pages, if they need one. */
export function filterOf(
  { tone, brightness, contrast }: Colours,
  kind: ItemKind,
): string | undefined {
  const light =
    contrast === 1 && brightness === 1 ? '' : `contrast(${contrast}) brightness(${brightness})`;
  const paper = kind === 'book' && tone !== 'plain' ? UNYELLOWED : '';
  return `${paper} ${TONES[tone]} ${light}`.trim() || undefined;
}

/** Books and comics share one choice, made for the hour. It would spoil photos, so albums keep theirs. */
export function useColours(): [Colours, (changes: Partial<Colours>) => void] {
  const isAlbum = useItem((state) => state.summary.kind === 'album');
  const own = useItem((state) => state.view.colours ?? PLAIN_COLOURS);
  const changeView = useItem((state) => state.changeView);
  const shared = useApp(
    useShallow(({ settings: { tone, brightness, contrast } }) => ({ tone, brightness, contrast })),
  );
  const changeSettings = useApp((state) => state.changeSettings);
  return isAlbum
    ? [own, (changes) => changeView({ colours: { ...own, ...changes } })]
    : [shared, changeSettings];
}
