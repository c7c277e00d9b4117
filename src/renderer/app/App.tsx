import './app.css';
import { type ReactNode, useState } from 'react';
import type { ChoiceKind } from '../../shared/bridge.ts';
import { HelpSheet } from '../commands/HelpSheet.tsx';
import { useCommands, useCommandSources } from '../commands/use-commands.ts';
import { ItemScreen } from '../item/ItemScreen.tsx';
import { AddFolder } from '../shelf/AddFolder.tsx';
import { Shelf } from '../shelf/Shelf.tsx';
import { DropTarget } from './DropTarget.tsx';
import { Messages } from './Messages.tsx';
import { PasswordDialog } from './PasswordDialog.tsx';
import { useApp, useServices } from './services.ts';

export function App(): ReactNode {
  const { app, host } = useServices();
  const item = useApp((state) => state.item);
  const hasStarted = useApp((state) => state.hasStarted);
  const passwordRequest = useApp((state) => state.passwordRequest);
  const [isHelpOpen, setHelpOpen] = useState(false);

  const choose = async (kind: ChoiceKind): Promise<void> => {
    const arrival = await host.choose(kind);
    if (arrival) await app.getState().receive(arrival);
  };

  useCommandSources();
  useCommands({
    'open-file': () => void choose('file'),
    'open-folder': () => void choose('folder'),
    help: () => setHelpOpen(true),
  });

  return (
    <>
      {item ? <ItemScreen key={item.getState().key} store={item} /> : hasStarted && <Shelf />}
      <Messages />
      <DropTarget />
      <AddFolder />
      {passwordRequest && <PasswordDialog {...passwordRequest} />}
      {isHelpOpen && <HelpSheet onClose={() => setHelpOpen(false)} />}
    </>
  );
}
