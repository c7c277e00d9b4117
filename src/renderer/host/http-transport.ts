import type { EngineEvent, Transport } from '../../shared/contract.ts';
import type { Outcome } from '../../shared/errors.ts';
import { words } from '../../shared/words/index.ts';

export function createHttpTransport(): Transport {
  const events = new EventSource('events');
  return {
    async send(name, input) {
      try {
        const init = { method: 'POST', body: JSON.stringify(input), priority: 'high' } as const;
        return (await (await fetch(`calls/${name}`, init)).json()) as Outcome<unknown>;
      } catch {
        return { error: { code: 'internal', message: words.engineGone } };
      }
    },
    listen(listener) {
      const forward = ({ data }: MessageEvent<string>): void =>
        listener(JSON.parse(data) as EngineEvent);
      events.addEventListener('message', forward);
      return () => events.removeEventListener('message', forward);
    },
  };
}
