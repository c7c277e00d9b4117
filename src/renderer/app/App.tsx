import './app.css';
import {
  type ComponentType,
  lazy,
  type ReactNode,
  startTransition,
  Suspense,
  useEffect,
  useState,
} from 'react';
import type { ChoiceKind } from '../../shared/bridge.ts';
import { HelpSheet } from '../commands/HelpSheet.tsx';
import { useCommands, useCommandSources } from '../commands/use-commands.ts';
import { GetBook } from '../fetching/GetBook.tsx';
import { ItemScreen } from '../item/ItemScreen.tsx';
import { Sharing } from '../sharing/Sharing.tsx';
import { AddFolder } from '../shelf/AddFolder.tsx';
import { DropTarget } from './DropTarget.tsx';
import { Messages } from './Messages.tsx';
import { PasswordDialog } from './PasswordDialog.tsx';
import { useApp, useServices } from './services.ts';
import { useAfterStart } from './use-after-start.ts';

const loadSettings = (): Promise<{ default: ComponentType<{ onClose: () => void }> }> =>
  import('../settings/SettingsDialog.tsx');
const SettingsDialog = lazy(loadSettings);
const Shelf = lazy(async () => ({ default: (await import('../shelf/Shelf.tsx')).Shelf }));

export function App(): ReactNode {
  const { app, host } = useServices();
  const item = useApp((state) => state.item);
  const hasStarted = useApp((state) => state.hasStarted);
  const isAfterStart = useAfterStart();
  const passwordRequest = useApp((state) => state.passwordRequest);
  const [dialog, setDialog] = useState<'help' | 'settings' | null>(null);
  const closeDialog = (): void => setDialog(null);

  const choose = async (kind: ChoiceKind): Promise<void> => {
    const arrival = await host.choose(kind);
    if (arrival) await app.getState().receive(arrival);
  };

  // After the first screen, but not on demand: by then thumbnails may hold every connection.
  useEffect(() => {
    if (isAfterStart) loadSettings().catch(console.warn);
  }, [isAfterStart]);

  useCommandSources();
  useCommands({
    'open-file': () => void choose('file'),
    'open-folder': () => void choose('folder'),
    help: () => setDialog('help'),
    settings: () => startTransition(() => setDialog('settings')),
  });

  return (
    <>
      {item ? (
        <ItemScreen key={item.getState().key} store={item} />
      ) : (
        hasStarted && (
          <Suspense>
            <Shelf />
          </Suspense>
        )
      )}
      <Messages />
      {!host.visitor && (
        <>
          <DropTarget />
          <AddFolder />
          <GetBook />
          <Sharing />
        </>
      )}
      {passwordRequest && <PasswordDialog {...passwordRequest} />}
      {dialog === 'help' && <HelpSheet onClose={closeDialog} />}
      <Suspense>{dialog === 'settings' && <SettingsDialog onClose={closeDialog} />}</Suspense>
    </>
  );
}
