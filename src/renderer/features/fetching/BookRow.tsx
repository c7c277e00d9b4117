import type { ReactNode } from 'react';
import type { FetchState, FoundBook } from '../../../shared/contract/fetching.ts';
import { strings } from '../../../shared/strings/index.ts';
import { useServices } from '../../state/services.ts';
import { FetchStatus, isUnderWay } from './FetchStatus.tsx';

interface BookRowProps {
  book: FoundBook;
  /** Undefined until the book is asked for. */
  state: FetchState | undefined;
  onRead: (path: string) => void;
}

function actionOf(state: FetchState | undefined): 'get' | 'stop' | 'resume' | 'retry' | 'read' {
  if (!state) return 'get';
  if (isUnderWay(state)) return 'stop';
  if (state.stage === 'done') return 'read';
  return state.stage === 'stopped' ? 'resume' : 'retry';
}

/** Its one button changes its job, and so keeps the focus from Get to Read. */
export function BookRow({ book, state, onRead }: BookRowProps): ReactNode {
  const { engine } = useServices();
  const action = actionOf(state);
  const act = (): void => {
    if (state?.stage === 'done') onRead(state.path);
    else if (action === 'stop') engine.tell('fetching.stop', { identifier: book.identifier });
    else engine.tell('fetching.start', book);
  };
  return (
    <li className="fetch-row">
      <div>
        <strong title={book.title}>
          <bdi>{book.title}</bdi>
        </strong>
        <small>
          {book.author && <bdi>{book.author}</bdi>}
          {book.year && <span>{book.year}</span>}
        </small>
        {state && <FetchStatus book={book} state={state} />}
      </div>
      <button
        type="button"
        className={`button ${action === 'read' ? 'primary' : 'filled'}`}
        aria-label={strings.fetching.action(strings.fetching[action], book.title)}
        aria-disabled={state?.stage === 'indexing'}
        onClick={act}
      >
        {strings.fetching[action]}
      </button>
    </li>
  );
}
