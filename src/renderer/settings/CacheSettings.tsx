import { type ReactNode, useState } from 'react';
import { messageOf } from '../../shared/errors.ts';
import { words } from '../../shared/words/index.ts';
import { useApp, useServices } from '../app/services.ts';
import { IconButton } from '../controls/buttons.tsx';
import { AmountRow, Group } from './fields.tsx';
import { useCacheSize } from './use-cache-size.ts';

const LIMITS = [100e6, 250e6, 500e6, 1e9, 2e9, 5e9, 10e9];

function sizeInWords(bytes: number): string {
  return bytes > 0 ? words.settings.cacheUse(words.units.bytes(bytes)) : words.settings.cacheEmpty;
}

export function CacheSettings(): ReactNode {
  const { app, engine } = useServices();
  const limit = useApp((state) => state.settings.cacheBytes);
  const [outcome, setOutcome] = useState<{ failure?: string }>({});
  const size = useCacheSize(outcome);

  const follow = (work: Promise<null>): void =>
    void work.then(
      () => setOutcome({}),
      (error: unknown) => setOutcome({ failure: messageOf(error) }),
    );

  // Not by `changeSettings`, which does not wait: the new size is known only after the answer.
  const changeLimit = (cacheBytes: number): void => {
    app.setState(({ settings }) => ({ settings: { ...settings, cacheBytes } }));
    follow(engine.call('settings.set', { cacheBytes }));
  };

  return (
    <Group title={words.settings.cache} hint={words.settings.cacheHint}>
      <AmountRow
        label={words.settings.cacheLimit}
        value={limit}
        steps={LIMITS}
        show={words.units.bytes}
        onChange={changeLimit}
      />
      <div className="settings-row">
        <span role="status">{size !== undefined && sizeInWords(size)}</span>
        <IconButton
          className="filled"
          label={words.settings.clearCache}
          title=""
          showsLabel
          onClick={() => follow(engine.call('cache.clear', {}))}
        />
        {outcome.failure && (
          <p className="settings-note" role="alert">
            {outcome.failure}
          </p>
        )}
      </div>
    </Group>
  );
}
