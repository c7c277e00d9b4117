import './speech.css';
import { Pause, Play, SkipBack, SkipForward, X } from 'lucide-react';
import { type ReactNode, useEffect, useMemo, useState } from 'react';
import { COMMANDS } from '../../../shared/commands.ts';
import type { Spread } from '../../../shared/model/spreads.ts';
import { strings } from '../../../shared/strings/index.ts';
import { lineBoxes } from '../../../shared/text/flow.ts';
import { useCommands } from '../../state/commands.ts';
import { useItem, useItemStore } from '../../state/item.ts';
import { useApp, useServices } from '../../state/services.ts';
import { usePageFlow, useText } from '../../state/text.tsx';
import { CommandButton, IconButton } from '../../ui/buttons.tsx';
import { Highlights } from '../../viewer/Highlights.tsx';
import { useNarration } from './use-narration.ts';
import { useVoices, voicesFor } from './use-voices.ts';

const RATES = [0.5, 0.75, 1, 1.25, 1.5, 1.75, 2, 2.5];
/** espeak-ng offers thousands of variants of one voice. */
const MAX_VOICES = 40;

/** The sentence being spoken, on its page. */
export function SpokenHighlights({ index }: { index: number }): ReactNode {
  const spoken = useText(({ spoken }) => (spoken?.index === index ? spoken : null));
  const page = usePageFlow(spoken && index);
  if (!spoken || !page) return null;
  return (
    <Highlights
      kind="spoken"
      boxes={lineBoxes(page.flow.slice(spoken.start, spoken.end))}
      page={page}
      reveals
    />
  );
}

function SpeechBar({ spread, onEnd }: { spread: Spread; onEnd: () => void }): ReactNode {
  const { host } = useServices();
  const { speechRate, voice: preferred } = useApp((state) => state.settings);
  const changeSettings = useApp((state) => state.changeSettings);
  const inMetadata = useItem((state) => state.summary.metadata.language?.[0]);
  const recognised = useText(({ status }) => status?.language);
  const [isPlaying, setPlaying] = useState(true);

  const installed = useVoices();
  const language = recognised ?? inMetadata ?? navigator.language;
  const voices = useMemo(
    () => voicesFor(installed ?? [], language).slice(0, MAX_VOICES),
    [installed, language],
  );
  const voice = voices.find(({ name }) => name === preferred) ?? voices[0];
  const skip = useNarration({ spread, voice, isPlaying, onEnd });

  useCommands({ play: () => setPlaying(!isPlaying), back: onEnd });
  useEffect(() => (isPlaying ? host.keepAwake() : undefined), [host, isPlaying]);

  const stop = <IconButton icon={X} label={strings.speech.stop} onClick={onEnd} />;
  if (!voice) {
    return (
      <div className="speech-bar surface speech-waiting">
        {installed ? (
          <p role="alert">
            <strong>{strings.speech.noVoice}</strong> {strings.speech.noVoiceHelp}
          </p>
        ) : (
          <p role="status">{strings.speech.findingVoices}</p>
        )}
        {stop}
      </div>
    );
  }

  return (
    <div
      className="speech-bar surface fading"
      role="group"
      aria-label={COMMANDS['read-aloud'].label}
    >
      <IconButton icon={SkipBack} label={strings.speech.previous} onClick={() => skip(-1)} />
      <CommandButton
        command="play"
        icon={isPlaying ? Pause : Play}
        label={isPlaying ? strings.slideshow.pause : strings.slideshow.play}
      />
      <IconButton icon={SkipForward} label={strings.speech.next} onClick={() => skip(1)} />
      <select
        className="choice"
        aria-label={strings.speech.speed}
        value={speechRate}
        onChange={({ target }) => changeSettings({ speechRate: Number(target.value) })}
      >
        {RATES.map((rate) => (
          <option key={rate} value={rate}>
            {strings.speech.rate(rate)}
          </option>
        ))}
      </select>
      {voices.length > 1 && (
        <select
          className="choice"
          aria-label={strings.speech.voice}
          value={voice.name}
          onChange={({ target }) => changeSettings({ voice: target.value })}
        >
          {voices.map(({ name }, at) => (
            <option key={at}>{name}</option>
          ))}
        </select>
      )}
      {stop}
    </div>
  );
}

export function ReadAloud({ spread }: { spread: Spread }): ReactNode {
  const store = useItemStore();
  const hasText = useText(({ status }) => Boolean(status?.origin ?? status?.work));
  const [isOn, setOn] = useState(false);
  useCommands(
    {
      // The search panel holds the offer to recognise the text.
      'read-aloud': () => (hasText ? setOn(!isOn) : store.setState({ panel: 'search' })),
    },
    { 'read-aloud': isOn },
  );
  return isOn && <SpeechBar spread={spread} onEnd={() => setOn(false)} />;
}
