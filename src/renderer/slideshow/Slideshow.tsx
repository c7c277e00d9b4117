import './slideshow.css';
import { Minus, Pause, Play, Plus, Shuffle, SkipBack, SkipForward, X } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { words } from '../../shared/words/index.ts';
import { useApp, useServices } from '../app/services.ts';
import { useCommands } from '../commands/use-commands.ts';
import { CommandButton } from '../controls/buttons.tsx';
import { homeScreen, useItem, useItemStore } from '../item/item-store.ts';
import { positionText } from '../item/page-names.ts';
import { Chevrons } from '../stage/Chevrons.tsx';
import { Stage } from '../stage/Stage.tsx';
import { useResting } from '../stage/use-resting.ts';
import { longerDelay, shorterDelay } from './delays.ts';
import { usePlayback } from './use-playback.ts';
import { useShowFullscreen } from './use-show-fullscreen.ts';

export function Slideshow(): ReactNode {
  const { host } = useServices();
  const { summary, previousScreen, goTo, show } = useItemStore().getState();
  const pages = useItem((state) => state.pages);
  const { delay, random } = useApp((state) => state.settings);
  const changeSettings = useApp((state) => state.changeSettings);
  const showFlash = useApp((state) => state.showFlash);

  const [isPlaying, setPlaying] = useState(true);
  const [ready, setReady] = useState<ReadonlySet<number>>(new Set());
  const { page, neighbours, wasTimed, turn } = usePlayback(isPlaying, ready);
  const { isResting, toggle } = useResting();

  const leave = (): void => show(previousScreen ?? homeScreen(summary));
  // A show started from the command line fills the screen only if --fullscreen says so.
  useShowFullscreen(previousScreen !== null, leave);
  useEffect(() => (isPlaying ? host.keepAwake() : undefined), [host, isPlaying]);

  const setDelay = (seconds: number): void => {
    changeSettings({ delay: seconds });
    showFlash(words.slideshow.delay(seconds));
  };
  useCommands({
    back: leave,
    first: () => goTo(pages.findIndex(({ problem }) => !problem)),
    last: () => goTo(pages.findLastIndex(({ problem }) => !problem)),
    longer: () => setDelay(longerDelay(delay)),
    shorter: () => setDelay(shorterDelay(delay)),
    play: () => {
      setPlaying(!isPlaying);
      showFlash(isPlaying ? words.slideshow.paused : words.slideshow.playing);
    },
    random: () => {
      changeSettings({ random: !random });
      showFlash(random ? words.slideshow.ordered : words.slideshow.random);
    },
  });

  return (
    <main className="slideshow theatre" data-resting={isResting} aria-label={words.slideshow.name}>
      <Stage
        spread={[page]}
        neighbours={neighbours.map((index) => [index])}
        fades={wasTimed}
        onTurn={turn}
        onTapMiddle={toggle}
        onReady={setReady}
      />
      <CommandButton
        command="back"
        icon={X}
        label={words.slideshow.leave}
        className="slideshow-leave fading"
      />
      <Chevrons />
      <div className="slideshow-bar surface fading" role="group" aria-label={words.slideshow.name}>
        <span className="slideshow-position roomy-only">{positionText(pages, [page])}</span>
        <CommandButton command="previous" icon={SkipBack} label={words.slideshow.previous} />
        <CommandButton
          command="play"
          icon={isPlaying ? Pause : Play}
          label={isPlaying ? words.slideshow.pause : words.slideshow.play}
          className="slideshow-play"
        />
        <CommandButton command="next" icon={SkipForward} label={words.slideshow.next} />
        <hr />
        <CommandButton
          command="random"
          icon={Shuffle}
          label={words.slideshow.random}
          aria-pressed={random}
        />
        <hr />
        <CommandButton command="shorter" icon={Minus} />
        <span className="slideshow-delay">{words.slideshow.delay(delay)}</span>
        <CommandButton command="longer" icon={Plus} />
      </div>
    </main>
  );
}
