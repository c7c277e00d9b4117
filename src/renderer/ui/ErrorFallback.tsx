import { CircleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { FallbackProps } from 'react-error-boundary';
import { strings } from '../../shared/strings/index.ts';
import { explain } from '../../shared/strings/phrases.ts';
import { IconButton } from './buttons.tsx';

/** What an error boundary shows in place of the part that failed. `children` are other ways out. */
export function ErrorFallback(props: FallbackProps & { children?: ReactNode }): ReactNode {
  const { error, resetErrorBoundary, children } = props;
  return (
    <div className="broken" role="alert">
      <CircleAlert />
      <strong>{strings.broken.title}</strong>
      <p>{explain(error)}</p>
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
