import { CircleAlert, Download } from 'lucide-react';
import { type ReactNode, useEffect, useEffectEvent, useRef, useState } from 'react';
import { filmUrl } from '../../../shared/contract/urls.ts';
import { baseName } from '../../../shared/files/names.ts';
import type { PageEntry } from '../../../shared/model/item.ts';
import { strings } from '../../../shared/strings/index.ts';
import { explain, undecodableText } from '../../../shared/strings/phrases.ts';
import { fetchBlob } from '../../platform/engine.ts';
import { useItem } from '../../state/item.ts';
import { useApp, useServices } from '../../state/services.ts';
import { IconButton } from '../../ui/buttons.tsx';
import { Preparation } from '../Preparation.tsx';
import { FilmControls } from './FilmControls.tsx';
import { type FilmPlayback, OverStage, unload } from './playback.tsx';

interface FilmPlayerProps extends FilmPlayback {
  index: number;
  page: PageEntry;
  /** It has a frame to show. */
  onStart: () => void;
}

function CannotPlay({ index, page, reason }: FilmPlayerProps & { reason: string }): ReactNode {
  const { app, engine, host } = useServices();
  const item = useItem((state) => state.summary.id);
  const open = (): void =>
    void engine
      .call('films.open', { item, index })
      .catch((error: unknown) => app.getState().reportError(error));
  return (
    <div className="film-failure surface" role="status">
      <CircleAlert />
      <p>{reason}</p>
      {host.visitor ? (
        <a className="button filled" href={filmUrl(item, index)} download={baseName(page.name)}>
          <Download />
          {strings.films.download}
        </a>
      ) : (
        <IconButton
          className="filled"
          label={strings.opening.elsewhere}
          showsLabel
          onClick={open}
        />
      )}
    </div>
  );
}

/** Plays the film on screen. It stays silent and unseen until it has a frame to show. */
export function FilmPlayer(props: FilmPlayerProps): ReactNode {
  const { index, page, isPlaying, round, onStart, onDone } = props;
  const item = useItem((state) => state.summary.id);
  const volume = useApp((state) => state.settings.volume);
  const element = useRef<HTMLVideoElement>(null);
  const [ready, setReady] = useState<HTMLVideoElement | null>(null);
  const [isWaiting, setWaiting] = useState(true);
  const [failure, setFailure] = useState<string>();
  const url = filmUrl(item, index);

  const fail = (video: HTMLVideoElement, reason: string): void => {
    unload(video);
    setReady(null);
    setFailure(reason);
    onDone?.('failed');
  };
  const undecodable = undecodableText(page.motion?.codec);
  // A player does not tell a codec that it lacks from a file that could not be read.
  const diagnose = async (video: HTMLVideoElement): Promise<void> => {
    const reason = await fetchBlob(url, undefined, { Range: 'bytes=-1' }).then(
      () => (ready ? strings.films.broken : undecodable),
      explain,
    );
    if (video.isConnected) fail(video, reason);
  };

  useEffect(() => {
    const video = element.current;
    if (!video) return;
    video.src = url;
    return () => unload(video);
  }, [url]);

  useEffect(() => {
    if (element.current) element.current.volume = volume;
  }, [volume]);

  const play = useEffectEvent((video: HTMLVideoElement) =>
    video.play().catch((error: unknown) => {
      // A browser may allow sound only after a tap. A slideshow must not wait for one.
      if (isPlaying === undefined || (error as Error).name !== 'NotAllowedError') return;
      video.muted = true;
      video.play().catch(() => onDone?.('failed'));
    }),
  );
  useEffect(() => {
    if (isPlaying === false) ready?.pause();
    else if (ready) void play(ready);
  }, [ready, isPlaying, round]);

  return (
    <>
      <video
        ref={element}
        aria-label={baseName(page.name)}
        data-ready={ready !== null}
        playsInline
        preload="auto"
        // Without a decoder for its pictures, a film may load as sound alone.
        onLoadedData={({ currentTarget: video }) => {
          if (video.videoWidth === 0) return fail(video, undecodable);
          setReady(video);
          onStart();
        }}
        onWaiting={() => setWaiting(true)}
        onSeeking={() => setWaiting(true)}
        onCanPlay={() => setWaiting(false)}
        onError={({ currentTarget }) => void diagnose(currentTarget)}
        onEnded={() => onDone?.('ended')}
      />
      {isWaiting && !failure && (
        <Preparation {...{ item, index }} label={strings.films.unpacking} />
      )}
      <OverStage>
        {failure && <CannotPlay {...props} reason={failure} />}
        {ready && <FilmControls video={ready} hasPlayButton={isPlaying === undefined} />}
      </OverStage>
    </>
  );
}
