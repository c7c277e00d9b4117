import { type ReactNode, useEffect, useState } from 'react';
import { strings } from '../../../shared/strings/index.ts';
import { explain } from '../../../shared/strings/phrases.ts';
import { useApp, useServices } from '../../state/services.ts';
import { IconButton } from '../../ui/buttons.tsx';
import { AmountRow, Group } from './fields.tsx';

const REFRESH_MS = 2000;

/** Kept current, as indexing goes on behind the dialog. A new `version` asks again at once. */
function useCacheSize(version: unknown): number | undefined {
  const { engine } = useServices();
  const [size, setSize] = useState<number>();

  useEffect(() => {
    let isCurrent = true;
    const ask = (): void => {
      if (!isCurrent) return;
      engine.call('cache.size', {}).then((bytes) => {
        if (isCurrent) setSize(bytes);
        // Only after an answer, so that questions do not pile up behind a busy engine.
        setTimeout(ask, REFRESH_MS);
      }, console.warn);
    };
    ask();
    return () => void (isCurrent = false);
  }, [engine, version]);

  return size;
}

const LIMITS = [100e6, 250e6, 500e6, 1e9, 2e9, 5e9, 10e9];

function sizeInWords(bytes: number): string {
  return bytes > 0
    ? strings.settings.cacheUse(strings.units.bytes(bytes))
    : strings.settings.cacheEmpty;
}

export function CacheSettings(): ReactNode {
  const { engine } = useServices();
  const saveSettings = useApp((state) => state.saveSettings);
  const limit = useApp((state) => state.settings.cacheBytes);
  const [outcome, setOutcome] = useState<{ failure?: string }>({});
  const size = useCacheSize(outcome);

  const follow = (work: Promise<unknown>): void =>
    void work.then(
      () => setOutcome({}),
      (error: unknown) => setOutcome({ failure: explain(error) }),
    );

  return (
    <Group title={strings.settings.cache} hint={strings.settings.cacheHint}>
      <AmountRow
        label={strings.settings.cacheLimit}
        value={limit}
        choices={LIMITS}
        show={strings.units.bytes}
        onChange={(cacheBytes) => follow(saveSettings({ cacheBytes }))}
      />
      <div className="settings-row">
        <span role="status">{size !== undefined && sizeInWords(size)}</span>
        <IconButton
          className="filled"
          label={strings.settings.clearCache}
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
