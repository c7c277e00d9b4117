import { type ReactNode, useState } from 'react';
import { words } from '../../shared/words/index.ts';
import { Dialog } from '../controls/Dialog.tsx';
import type { PasswordRequest } from './app-store.ts';
import { useServices } from './services.ts';

export function PasswordDialog({ name, wasWrong, retry }: PasswordRequest): ReactNode {
  const { app } = useServices();
  const [typed, setTyped] = useState('');
  return (
    <Dialog
      title={words.password.title}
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
          aria-label={words.password.title}
          aria-invalid={wasWrong}
          value={typed}
          onChange={({ target }) => setTyped(target.value)}
        />
        <button className="button primary" disabled={!typed}>
          {words.password.open}
        </button>
      </form>
      <p role={wasWrong ? 'alert' : undefined}>
        {(wasWrong ? words.password.wrong : words.password.needed)(name)}
      </p>
    </Dialog>
  );
}
