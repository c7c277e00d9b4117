import { type ReactNode, use } from 'react';
import type { PageEntry } from '../../../shared/model/item.ts';
import { useItem } from '../../state/item.ts';
import { BadPage } from '../BadPage.tsx';
import { FilmPlayer } from './FilmPlayer.tsx';
import { FilmPlaybackContext } from './playback.tsx';
import { Poster } from './Poster.tsx';

interface FilmPageProps {
  index: number;
  page: PageEntry;
  isCurrent: boolean;
  onDecoded: () => void;
}

/** Its poster, and over that the film while the user is at it. */
export function FilmPage({ index, page, isCurrent, onDecoded }: FilmPageProps): ReactNode {
  const playback = use(FilmPlaybackContext);
  const isAtIt = useItem(({ position }) => position === index);
  if (page.problem) return <BadPage page={page} problem={page.problem} />;
  return (
    <>
      <Poster index={index} size={1600} onDone={onDecoded} />
      {playback && isCurrent && isAtIt && <FilmPlayer {...{ index, page }} {...playback} />}
    </>
  );
}
