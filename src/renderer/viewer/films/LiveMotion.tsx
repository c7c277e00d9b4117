import { CircleDot } from 'lucide-react';
import { type ReactNode, use, useEffect, useEffectEvent, useRef, useState } from 'react';
import { filmUrl, motionUrl } from '../../../shared/contract/urls.ts';
import { strings } from '../../../shared/strings/index.ts';
import { explain, undecodableText } from '../../../shared/strings/phrases.ts';
import { fetchBlob } from '../../platform/engine.ts';
import { useCommands } from '../../state/commands.ts';
import { liveFilmOf } from '../../state/hidden-pages.ts';
import { useItem } from '../../state/item.ts';
import { useApp } from '../../state/services.ts';
import { CommandButton } from '../../ui/buttons.tsx';
import { FilmPlaybackContext, OverStage, unload } from './playback.tsx';

interface ClipProps {
  url: string;
  codec: string | undefined;
  onEnd: () => void;
}

/** It is only seconds long, so it is fetched whole. */
function Clip({ url, codec, onEnd }: ClipProps): ReactNode {
  const volume = useApp((state) => state.settings.volume);
  const showToast = useApp((state) => state.showToast);
  const element = useRef<HTMLVideoElement>(null);
  const [isReady, setReady] = useState(false);
  const fail = (reason: string): void => {
    showToast(reason);
    onEnd();
  };
  const onFetchFailed = useEffectEvent(fail);

  useEffect(() => {
    const video = element.current;
    if (!video) return;
    const ending = new AbortController();
    const { signal } = ending;
    fetchBlob(url, signal).then(
      (file) => signal.aborted || (video.src = URL.createObjectURL(file)),
      (error: unknown) => signal.aborted || onFetchFailed(explain(error)),
    );
    return () => {
      ending.abort();
      URL.revokeObjectURL(video.src);
      unload(video);
    };
  }, [url]);

  const undecodable = undecodableText(codec);
  const start = (video: HTMLVideoElement): void => {
    if (video.videoWidth === 0) return fail(undecodable);
    setReady(true);
    Object.assign(video, { volume }).play().catch(onEnd);
  };
  return (
    <video
      ref={element}
      className="live-clip"
      data-ready={isReady}
      playsInline
      preload="auto"
      onLoadedData={({ currentTarget }) => start(currentTarget)}
      onError={() => fail(undecodable)}
      onEnded={onEnd}
    />
  );
}

function Badge(clip: Omit<ClipProps, 'onEnd'>): ReactNode {
  const [isMoving, setMoving] = useState(false);
  useCommands({ motion: () => setMoving(!isMoving) });
  return (
    <>
      {isMoving && <Clip {...clip} onEnd={() => setMoving(false)} />}
      <OverStage>
        <CommandButton
          command="motion"
          icon={CircleDot}
          label={strings.films.live}
          showsLabel
          aria-pressed={isMoving}
          className="live-badge fading"
        />
      </OverStage>
    </>
  );
}

/** Lets a Live Photo or a motion photo move. It renders nothing for any other picture. */
export function LiveMotion({ index }: { index: number }): ReactNode {
  const item = useItem((state) => state.summary.id);
  const isAtIt = useItem(({ position }) => position === index);
  const isEmbedded = useItem(({ pages }) => pages[index]?.motion?.isEmbedded);
  const film = useItem((state) => liveFilmOf(index, state));
  const codec = useItem(({ pages }) => pages[film ?? -1]?.motion?.codec);
  if (!use(FilmPlaybackContext) || !isAtIt || (!isEmbedded && film === undefined)) return null;
  return (
    <Badge url={film === undefined ? motionUrl(item, index) : filmUrl(item, film)} codec={codec} />
  );
}
