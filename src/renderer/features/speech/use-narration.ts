import { useEffect, useEffectEvent, useMemo, useState } from 'react';
import type { Spread } from '../../../shared/model/spreads.ts';
import { strings } from '../../../shared/strings/index.ts';
import { useItem } from '../../state/item.ts';
import { useApp } from '../../state/services.ts';
import { usePageFlow, useText, useTextStore } from '../../state/text.tsx';
import { sentencesOf } from '../../../shared/text/sentences.ts';

export interface NarrationOptions {
  spread: Spread;
  voice: SpeechSynthesisVoice | undefined;
  isPlaying: boolean;
  onEnd: () => void;
}

/** Speaks sentence by sentence from the spread on screen, turning pages. Returns a function to skip. */
export function useNarration({
  spread,
  voice,
  isPlaying,
  onEnd,
}: NarrationOptions): (step: 1 | -1) => void {
  const textStore = useTextStore();
  const sequence = useItem((state) => state.sequence);
  const position = useItem((state) => state.position);
  const goTo = useItem((state) => state.goTo);
  const rate = useApp((state) => state.settings.speechRate);
  const notify = useApp((state) => state.notify);
  const isTextComing = useText(({ status }) => Boolean(status?.work));

  const [place, setPlace] = useState({ index: position, sentence: 0 });
  // The user has turned away, and reading goes on from there.
  if (!spread.includes(place.index)) setPlace({ index: position, sentence: 0 });

  const page = usePageFlow(place.index);
  const sentences = useMemo(() => (page ? sentencesOf(page.flow) : []), [page]);
  const sentence = sentences[place.sentence];

  const skip = (step: 1 | -1): void => {
    const next = Math.max(0, place.sentence + step);
    const nextSlot = sequence.slotOf(place.index) + 1;
    if (next < sentences.length) setPlace({ ...place, sentence: next });
    else if (nextSlot >= sequence.length) onEnd();
    else {
      setPlace({ index: sequence.pageAt(nextSlot), sentence: 0 });
      goTo(sequence.pageAt(nextSlot), 0, 'onward');
    }
  };
  const goOn = useEffectEvent(() => skip(1));
  const fail = useEffectEvent((cause: string) => {
    notify({ tone: 'error', message: strings.speech.failed(cause) });
    onEnd();
  });

  // A blank page is passed over, but one whose text is still on its way is waited for.
  const isBlank = !sentence && (page === null ? !isTextComing : page !== undefined);
  useEffect(() => {
    // eslint-disable-next-line react-hooks/set-state-in-effect -- the engine has found the page blank
    if (isPlaying && voice && isBlank) goOn();
  }, [isPlaying, voice, isBlank, place]);

  // A pause cancels and later repeats the sentence, as the platforms' own pause is unreliable.
  useEffect(() => {
    if (!isPlaying || !voice || !sentence) return;
    const utterance = Object.assign(new SpeechSynthesisUtterance(sentence.text), {
      voice,
      lang: voice.lang,
      rate,
    });
    utterance.onend = () => goOn();
    utterance.onerror = ({ error }) => fail(error);
    speechSynthesis.speak(utterance);
    return () => {
      utterance.onend = utterance.onerror = null;
      speechSynthesis.cancel();
    };
  }, [isPlaying, voice, rate, sentence, place]);

  useEffect(() => {
    textStore.setState({ spoken: sentence ? { ...sentence, index: place.index } : null });
    return () => textStore.setState({ spoken: null });
  }, [textStore, sentence, place.index]);

  return skip;
}
