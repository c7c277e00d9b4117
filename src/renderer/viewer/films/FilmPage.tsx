import { type ReactNode, use, useEffect, useEffectEvent, useState } from 'react';
import { INDEXED_THUMBNAIL_SIZE } from '../../../shared/contract/urls.ts';
import type { PageEntry } from '../../../shared/model/item.ts';
import { useItem } from '../../state/item.ts';
import { BadPage } from '../BadPage.tsx';
import { FilmPlayer } from './FilmPlayer.tsx';
import { type FilmPlayback, FilmPlaybackContext } from './playback.tsx';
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
  const plays = playback && isCurrent && isAtIt;
  // Decoding a sharp poster would only delay a film that starts at once.
  const [isSharp, setSharp] = useState(!plays);
  const [hasPoster, setHasPoster] = useState(false);
  const [hasStarted, setStarted] = useState(false);
  // The pages around it are made once it is ready, and would take a core from its first frames.
  const isReady = hasPoster && (hasStarted || !plays);
  const reportReady = useEffectEvent(onDecoded);
  useEffect(() => {
    if (isReady) reportReady();
  }, [isReady]);

  const onDone: FilmPlayback['onDone'] = (outcome) => {
    setStarted(true);
    if (outcome === 'failed') setSharp(true);
    playback?.onDone?.(outcome);
  };
  if (page.problem) return <BadPage index={index} page={page} problem={page.problem} />;
  return (
    <>
      <Poster
        index={index}
        size={isSharp ? 1600 : INDEXED_THUMBNAIL_SIZE}
        onDone={() => setHasPoster(true)}
      />
      {plays && (
        <FilmPlayer {...playback} {...{ index, page, onDone }} onStart={() => setStarted(true)} />
      )}
    </>
  );
}
