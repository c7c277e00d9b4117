import { useShallow } from 'zustand/react/shallow';
import { type Colours, PLAIN_COLOURS } from '../../shared/model.ts';
import { useApp } from '../app/services.ts';
import { useItem } from '../item/item-store.ts';

const TONES: Record<Colours['tone'], string> = {
  plain: '',
  sepia: 'sepia(0.6) brightness(0.94)',
  // Turning the hues back keeps red red.
  night: 'invert(0.92) hue-rotate(180deg)',
};

/** The CSS filter for the pages, if they need one. */
export function filterOf({ tone, brightness, contrast }: Colours): string | undefined {
  const light =
    contrast === 1 && brightness === 1 ? '' : `contrast(${contrast}) brightness(${brightness})`;
  return `${TONES[tone]} ${light}`.trim() || undefined;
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
