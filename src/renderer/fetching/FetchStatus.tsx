import type { ReactNode } from 'react';
import type { BookFetch, FetchState } from '../../shared/calls/fetching.ts';
import { words } from '../../shared/words/index.ts';

export function isUnderWay({ stage }: FetchState): boolean {
  return stage !== 'done' && stage !== 'failed' && stage !== 'stopped';
}

function describe(state: FetchState): string {
  if (state.stage === 'fetching') return words.fetching.transfer(state.transfer);
  if (state.stage === 'retrying') return words.fetching.retrying(state.cause);
  if (state.stage === 'failed') return words.fetching.cause(state.cause);
  return words.fetching[state.stage];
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
    </div>
  );
}
