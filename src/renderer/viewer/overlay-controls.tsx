import { ChevronLeft, ChevronRight } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { CommandButton } from '../ui/buttons.tsx';

const REST_MS = 2200;
/** Someone who reads on by these has no need of the controls, which may cover the page. */
const READING_KEY = /^(?: |Arrow\w+|Page\w+)$/;

export interface Resting {
  isResting: boolean;
  /** For touch, which has no hovering pointer: controls shown this way stay until the next tap. */
  toggle: () => void;
}

/** Whether the pointer has been still for long enough for the controls to fade. */
export function useResting(restsOnReading = false): Resting {
  const [state, setState] = useState<'moving' | 'resting' | 'held'>('moving');

  useEffect(() => {
    const rest = (): void => setState((current) => (current === 'moving' ? 'resting' : current));
    let timer = setTimeout(rest, REST_MS);
    const wake = ({ pointerType }: PointerEvent): void => {
      if (pointerType !== 'mouse') return;
      setState('moving');
      clearTimeout(timer);
      timer = setTimeout(rest, REST_MS);
    };
    const listening = new AbortController();
    const { signal } = listening;
    window.addEventListener('pointermove', wake, { signal });
    if (restsOnReading)
      window.addEventListener('keydown', ({ key }) => READING_KEY.test(key) && rest(), { signal });
    return () => {
      clearTimeout(timer);
      listening.abort();
    };
  }, [restsOnReading]);

  return {
    isResting: state === 'resting',
    toggle: () => setState((current) => (current === 'resting' ? 'held' : 'resting')),
  };
}

export function Chevrons({
  left = true,
  right = true,
}: {
  left?: boolean;
  right?: boolean;
}): ReactNode {
  return (
    <>
      {left && <CommandButton command="left" icon={ChevronLeft} className="chevron left fading" />}
      {right && (
        <CommandButton command="right" icon={ChevronRight} className="chevron right fading" />
      )}
    </>
  );
}
