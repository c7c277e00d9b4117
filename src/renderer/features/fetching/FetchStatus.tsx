import type { ReactNode } from 'react';
import type { Cause } from '../../../shared/causes.ts';
import type { BookFetch, FetchState } from '../../../shared/contract/fetching.ts';
import { strings } from '../../../shared/strings/index.ts';
import { causeAsSentence, explainCause } from '../../../shared/strings/phrases.ts';

const MAX_NAMED = 3;

export function isUnderWay({ stage }: FetchState): boolean {
  return stage !== 'done' && stage !== 'failed' && stage !== 'stopped';
}

export function describeSkipped(skipped: readonly Cause[]): string {
  const named = skipped.slice(0, MAX_NAMED).map(explainCause);
  const more = skipped.length > MAX_NAMED ? ['…'] : [];
  return [strings.fetching.skipped, ...named, ...more].join('\n');
}

function describe(state: FetchState): string {
  if (state.stage === 'fetching') {
    const { done, total, bytesPerSecond } = state.transfer;
    const { bytes } = strings.units;
    return strings.fetching.transfer(bytes(done), bytes(total), bytes(bytesPerSecond));
  }
  if (state.stage === 'retrying') return strings.fetching.retrying(explainCause(state.cause));
  if (state.stage === 'failed') return state.causes.map(causeAsSentence).join('\n');
  return strings.fetching[state.stage];
}

export function FetchStatus({ book, state }: BookFetch): ReactNode {
  const transfer = state.stage === 'fetching' ? state.transfer : undefined;
  return (
    <div className="fetch-status" data-stage={state.stage}>
      {isUnderWay(state) && state.stage !== 'waiting' && (
        <progress
          aria-label={book.title}
          value={transfer?.total ? transfer.done / transfer.total : undefined}
        />
      )}
      {/* The figures change five times a second, which is too often to be read out. */}
      <p role="status" aria-live={transfer ? 'off' : 'polite'}>
        {describe(state)}
      </p>
      {state.stage === 'done' && state.skipped.length > 0 && (
        <p className="fetch-skipped">{describeSkipped(state.skipped)}</p>
      )}
    </div>
  );
}
