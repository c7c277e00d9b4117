import { CircleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { FallbackProps } from 'react-error-boundary';
import { messageOf } from '../../shared/errors.ts';
import { translateCause } from '../../shared/strings/causes.ts';
import { strings } from '../../shared/strings/index.ts';
import { IconButton } from './buttons.tsx';

/** What an error boundary shows in place of the part that failed. `children` are other ways out. */
export function ErrorFallback(props: FallbackProps & { children?: ReactNode }): ReactNode {
  const { error, resetErrorBoundary, children } = props;
  return (
    <div className="broken" role="alert">
      <CircleAlert />
      <strong>{strings.broken.title}</strong>
      <p>{translateCause(messageOf(error))}</p>
      <div>
        <IconButton
          className="filled"
          label={strings.broken.retry}
          showsLabel
          onClick={() => resetErrorBoundary()}
        />
        {children}
      </div>
    </div>
  );
}
