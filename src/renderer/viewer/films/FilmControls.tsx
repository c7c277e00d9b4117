import { Pause, Play, Volume2, VolumeX } from 'lucide-react';
import { type CSSProperties, type ReactNode, useEffect, useState } from 'react';
import { strings } from '../../../shared/strings/index.ts';
import { clock } from '../../../shared/strings/numbers.ts';
import { useCommands } from '../../state/commands.ts';
import { useApp } from '../../state/services.ts';
import { CommandButton, IconButton } from '../../ui/buttons.tsx';

const SEEK_SECONDS = 5;
const VOLUME_STEP = 0.1;
const EVENTS = ['play', 'pause', 'timeupdate', 'seeking', 'durationchange', 'volumechange'];

type VideoState = Pick<HTMLVideoElement, 'paused' | 'muted' | 'currentTime' | 'duration'>;

function stateOf({ paused, muted, currentTime, duration }: VideoState): VideoState {
  // A recording that was never finished states no length.
  return {
    paused,
    muted,
    currentTime,
    duration: Number.isFinite(duration) ? duration : currentTime,
  };
}

function useVideoState(video: HTMLVideoElement): VideoState {
  const [state, setState] = useState(() => stateOf(video));
  useEffect(() => {
    const listening = new AbortController();
    const { signal } = listening;
    for (const type of EVENTS)
      video.addEventListener(type, () => setState(stateOf(video)), { signal });
    return () => listening.abort();
  }, [video]);
  return state;
}

interface SliderProps {
  label: string;
  text: string;
  value: number;
  max: number;
  onChange: (value: number) => void;
}

function Slider({ label, text, value, max, onChange }: SliderProps): ReactNode {
  return (
    <input
      type="range"
      className="slider"
      aria-label={label}
      aria-valuetext={text}
      data-own-arrows
      {...{ value, max, step: 'any' }}
      style={{ '--at': value / max || 0 } as CSSProperties}
      onChange={({ target }) => onChange(target.valueAsNumber)}
      onPointerUp={({ currentTarget }) => currentTarget.blur()}
    />
  );
}

interface FilmControlsProps {
  video: HTMLVideoElement;
  hasPlayButton: boolean;
}

/** While a film is on screen, the keys that pan a picture seek and set the volume instead. */
export function FilmControls({ video, hasPlayButton }: FilmControlsProps): ReactNode {
  const volume = useApp((state) => state.settings.volume);
  const changeSettings = useApp((state) => state.changeSettings);
  const showToast = useApp((state) => state.showToast);
  const { paused: isPaused, muted: isMuted, currentTime: time, duration } = useVideoState(video);

  const seek = (seconds: number): void => void Object.assign(video, { currentTime: seconds });
  const mute = (muted: boolean): void => void Object.assign(video, { muted });
  const setVolume = (to: number): void => {
    mute(false);
    changeSettings({ volume: to });
  };
  const stepVolume = (by: number): void => {
    const to = Math.max(0, Math.min(volume + by, 1));
    setVolume(to);
    showToast(strings.films.volumeAt(to));
  };
  const toggle = (): void => (video.paused ? void video.play().catch(console.warn) : video.pause());
  useCommands({
    ...(hasPlayButton && { play: toggle }),
    'pan-left': () => seek(video.currentTime - SEEK_SECONDS),
    'pan-right': () => seek(video.currentTime + SEEK_SECONDS),
    up: () => stepVolume(VOLUME_STEP),
    down: () => stepVolume(-VOLUME_STEP),
  });

  const heard = isMuted ? 0 : volume;
  return (
    <div className="film-controls surface fading" role="group" aria-label={strings.films.name}>
      {hasPlayButton && (
        <CommandButton
          command="play"
          icon={isPaused ? Play : Pause}
          label={isPaused ? strings.slideshow.play : strings.slideshow.pause}
        />
      )}
      <time>{clock(Math.min(time, duration))}</time>
      <Slider
        label={strings.films.position}
        text={clock(time)}
        value={time}
        max={duration}
        onChange={seek}
      />
      <time>{clock(duration)}</time>
      <IconButton
        icon={heard === 0 ? VolumeX : Volume2}
        label={strings.films.mute}
        aria-pressed={isMuted}
        onClick={() => mute(!isMuted)}
      />
      <Slider
        label={strings.films.volume}
        text={strings.reader.percent(heard)}
        value={heard}
        max={1}
        onChange={setVolume}
      />
    </div>
  );
}
