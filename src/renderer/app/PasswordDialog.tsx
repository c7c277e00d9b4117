import { type ReactNode, useState } from 'react';
import { strings } from '../../shared/strings/index.ts';
import type { PasswordRequest } from '../state/opening.ts';
import { useServices } from '../state/services.ts';
import { Dialog } from '../ui/Dialog.tsx';

export function PasswordDialog({ message, wasWrong, retry }: PasswordRequest): ReactNode {
  const { app } = useServices();
  const [typed, setTyped] = useState('');
  return (
    <Dialog
      title={strings.password.title}
      className="prompt"
      onClose={() => app.setState({ passwordRequest: null })}
    >
      <form
        onSubmit={(event) => {
          event.preventDefault();
          void retry(typed);
        }}
      >
        <input
          type="password"
          autoComplete="off"
          aria-label={strings.password.title}
          aria-invalid={wasWrong}
          value={typed}
          onChange={({ target }) => setTyped(target.value)}
        />
        <button className="button primary" disabled={!typed}>
          {strings.password.open}
        </button>
      </form>
      <p role={wasWrong ? 'alert' : undefined}>{message}</p>
    </Dialog>
  );
}
