import './slideshow.css';
import {
  Captions,
  Minus,
  Pause,
  Play,
  Plus,
  Shuffle,
  SkipBack,
  SkipForward,
  X,
} from 'lucide-react';
import { type ReactNode, useEffect, useMemo, useState } from 'react';
import { strings } from '../../../shared/strings/index.ts';
import { delayText } from '../../../shared/strings/phrases.ts';
import { useCommands } from '../../state/commands.ts';
import { selectedPages, useItem, useItemStore } from '../../state/item.ts';
import { positionText } from '../../state/page-names.ts';
import { type Sequence, sequenceOf } from '../../state/sequence.ts';
import { useApp, useServices } from '../../state/services.ts';
import { CommandButton } from '../../ui/buttons.tsx';
import { Chevrons, useResting } from '../../viewer/overlay-controls.tsx';
import { Stage } from '../../viewer/Stage.tsx';
import { Caption } from './Caption.tsx';
import { longerDelay, shorterDelay, usePlayback } from './playback.ts';
import { useShowFullscreen } from './use-show-fullscreen.ts';

/** The selection if the show began on one, else all that is shown. */
function useShowSequence(): Sequence {
  const store = useItemStore();
  const all = useItem((state) => state.sequence);
  return useMemo(() => {
    const state = store.getState();
    const isOfSelection = state.beforeShow?.screen === 'grid' && state.selection.size > 0;
    return isOfSelection ? sequenceOf(selectedPages(state)) : all;
  }, [store, all]);
}

export function Slideshow(): ReactNode {
  const { host } = useServices();
  const { beforeShow, goTo, endShow } = useItemStore().getState();
  const pages = useItem((state) => state.pages);
  const sequence = useShowSequence();
  const { delay, random, showsCaptions, showsDates } = useApp((state) => state.settings);
  const changeSettings = useApp((state) => state.changeSettings);
  const showToast = useApp((state) => state.showToast);

  const [isPlaying, setPlaying] = useState(true);
  const [ready, setReady] = useState<ReadonlySet<number>>(new Set());
  const { page, neighbours, ahead, wasTimed, turn, films } = usePlayback(
    sequence,
    isPlaying,
    ready,
  );
  const { isResting, toggle } = useResting();

  // A show started from the command line fills the screen only if --fullscreen says so.
  useShowFullscreen(Boolean(beforeShow?.screen), beforeShow?.display, endShow);
  useEffect(() => (isPlaying ? host.keepAwake() : undefined), [host, isPlaying]);

  const hasCaptions = showsCaptions || showsDates;
  const setDelay = (seconds: number): void => {
    changeSettings({ delay: seconds });
    showToast(delayText(seconds));
  };
  useCommands(
    {
      back: endShow,
      slideshow: endShow,
      previous: () => turn(-1),
      next: () => turn(1),
      first: () =>
        goTo(sequence.pageAt(sequence.arrange(pages).findIndex(({ problem }) => !problem))),
      last: () =>
        goTo(sequence.pageAt(sequence.arrange(pages).findLastIndex(({ problem }) => !problem))),
      longer: () => setDelay(longerDelay(delay)),
      shorter: () => setDelay(shorterDelay(delay)),
      play: () => {
        setPlaying(!isPlaying);
        showToast(isPlaying ? strings.slideshow.paused : strings.slideshow.playing);
      },
      captions: () => {
        changeSettings({ showsCaptions: !hasCaptions, showsDates: !hasCaptions });
        showToast(hasCaptions ? strings.slideshow.noCaptions : strings.commands.captions);
      },
      random: () => {
        changeSettings({ random: !random });
        showToast(random ? strings.slideshow.ordered : strings.slideshow.random);
      },
    },
    { random, captions: hasCaptions },
  );

  return (
    <main
      className="slideshow theatre"
      data-resting={isResting}
      aria-label={strings.slideshow.name}
    >
      <Stage
        spread={[page]}
        neighbours={neighbours.map((index) => [index])}
        ahead={() => ahead().map((index) => [index])}
        fades={wasTimed}
        onTurn={turn}
        onTapMiddle={toggle}
        onReady={setReady}
        playback={films}
      />
      <CommandButton
        command="back"
        icon={X}
        label={strings.slideshow.leave}
        className="slideshow-leave fading"
      />
      <Caption index={page} />
      <span className="visually-hidden" role="status">
        {/* A timed turn is not announced, which would never let a screen reader rest. */}
        {!wasTimed && positionText(sequence, [page])}
      </span>
      <Chevrons />
      <div
        className="slideshow-bar surface fading"
        role="group"
        aria-label={strings.slideshow.name}
      >
        <span className="slideshow-position roomy-only">{positionText(sequence, [page])}</span>
        <CommandButton command="previous" icon={SkipBack} label={strings.slideshow.previous} />
        <CommandButton
          command="play"
          icon={isPlaying ? Pause : Play}
          label={isPlaying ? strings.slideshow.pause : strings.slideshow.play}
          className="slideshow-play"
        />
        <CommandButton command="next" icon={SkipForward} label={strings.slideshow.next} />
        <hr />
        <CommandButton
          command="random"
          icon={Shuffle}
          label={strings.slideshow.random}
          aria-pressed={random}
        />
        <CommandButton
          command="captions"
          icon={Captions}
          aria-pressed={hasCaptions}
          className="slideshow-captions"
        />
        <hr />
        <CommandButton command="shorter" icon={Minus} />
        <span className="slideshow-delay">{delayText(delay)}</span>
        <CommandButton command="longer" icon={Plus} />
      </div>
    </main>
  );
}
