import { useEffect, useState } from 'react';
import { languageName, languageTag } from '../../ui/language-names.ts';

/** The list fills in some time after it is first asked for, or never. espeak-ng's takes 3 s. */
const TIMEOUT_MS = 8000;

/** A browser may also offer voices that send the text to a server. Those are left out. */
function installedVoices(): SpeechSynthesisVoice[] {
  return window.speechSynthesis?.getVoices().filter(({ localService }) => localService) ?? [];
}

/** Null while they are awaited. An empty list may still fill in later. */
export function useVoices(): SpeechSynthesisVoice[] | null {
  const [voices, setVoices] = useState(installedVoices);
  const [hasWaited, setWaited] = useState(false);
  useEffect(() => {
    const update = (): void => setVoices(installedVoices());
    const timer = setTimeout(() => setWaited(true), TIMEOUT_MS);
    window.speechSynthesis?.addEventListener('voiceschanged', update);
    return () => {
      clearTimeout(timer);
      window.speechSynthesis?.removeEventListener('voiceschanged', update);
    };
  }, []);
  return voices.length > 0 || hasWaited ? voices : null;
}

/** The voices for a book's language, given as a code or a name; all of them if none speaks it. */
export function voicesFor<Voice extends Pick<SpeechSynthesisVoice, 'lang' | 'default'>>(
  voices: readonly Voice[],
  language: string,
): Voice[] {
  const wanted = [languageTag(language), language.toLowerCase()];
  const byLanguage = Map.groupBy(voices, ({ lang }) => languageTag(lang) ?? '');
  const own = [...byLanguage].find(
    ([tag]) => wanted.includes(tag) || wanted.includes(languageName(tag, 'en').toLowerCase()),
  );
  return (own?.[1] ?? voices).toSorted((a, b) => Number(b.default) - Number(a.default));
}
