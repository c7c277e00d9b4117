import './app.css';
import {
  type ComponentType,
  lazy,
  type ReactNode,
  startTransition,
  Suspense,
  useEffect,
  useLayoutEffect,
  useState,
} from 'react';
import { ErrorBoundary } from 'react-error-boundary';
import type { ChoiceKind } from '../../shared/contract/bridge.ts';
import { strings } from '../../shared/strings/index.ts';
import { GetBook } from '../features/fetching/GetBook.tsx';
import { HelpSheet } from '../features/settings/HelpSheet.tsx';
import { Sharing } from '../features/sharing/Sharing.tsx';
import { AddFolder } from '../screens/shelf/AddFolder.tsx';
import { useCommands } from '../state/commands.ts';
import { useAfterStart, useApp, useServices } from '../state/services.ts';
import { IconButton } from '../ui/buttons.tsx';
import { ErrorFallback } from '../ui/ErrorFallback.tsx';
import { DefaultOffer } from './DefaultOffer.tsx';
import { DropTarget } from './DropTarget.tsx';
import { ItemScreen } from './item/ItemScreen.tsx';
import { Messages } from './Messages.tsx';
import { OpeningPreview } from './OpeningPreview.tsx';
import { PasswordDialog } from './PasswordDialog.tsx';
import { useMenuBar, useShortcuts } from './shortcuts.ts';
import { Snackbar } from './Snackbar.tsx';

const loadSettings = (): Promise<{ default: ComponentType<{ onClose: () => void }> }> =>
  import('../features/settings/SettingsDialog.tsx');
const SettingsDialog = lazy(loadSettings);
const loadShelf = async (): Promise<{ default: ComponentType }> => ({
  default: (await import('../screens/shelf/Shelf.tsx')).Shelf,
});
const Shelf = lazy(loadShelf);

function CurrentScreen(): ReactNode {
  const item = useApp((state) => state.item);
  const hasStarted = useApp((state) => state.hasStarted);
  const closeItem = useApp((state) => state.closeItem);
  return (
    <ErrorBoundary
      key={item?.getState().key}
      fallbackRender={(failure) => (
        <ErrorFallback {...failure}>
          {item && (
            <IconButton
              className="filled"
              label={strings.reader.toShelf}
              showsLabel
              onClick={closeItem}
            />
          )}
        </ErrorFallback>
      )}
    >
      {item ? <ItemScreen store={item} /> : <Suspense>{hasStarted && <Shelf />}</Suspense>}
    </ErrorBoundary>
  );
}

/** A dialog that fails is closed and reported. It can be opened again once the report is dismissed. */
function DialogBoundary({
  onClose,
  children,
}: {
  onClose: () => void;
  children: ReactNode;
}): ReactNode {
  const { app } = useServices();
  const notice = useApp((state) => state.notice);
  const report = (error: unknown): void => {
    onClose();
    app.getState().reportError(error, strings.broken.title);
  };
  return (
    <ErrorBoundary fallback={null} onError={report} resetKeys={[notice === null]}>
      {children}
    </ErrorBoundary>
  );
}

export function App(): ReactNode {
  const { app, host } = useServices();
  const isAfterStart = useAfterStart();
  const passwordRequest = useApp((state) => state.passwordRequest);
  const language = useApp((state) => state.language);
  const [dialog, setDialog] = useState<'help' | 'settings' | null>(null);
  const closeDialog = (): void => setDialog(null);

  const choose = async (kind: ChoiceKind): Promise<void> => {
    const arrival = await host.choose(kind);
    if (arrival) await app.getState().receive(arrival);
  };

  // After the first screen, but not on demand: by then thumbnails may hold every connection,
  // or the server may have stopped.
  useEffect(() => {
    if (isAfterStart) Promise.all([loadSettings(), loadShelf()]).catch(console.warn);
  }, [isAfterStart]);

  // It decides whether Han characters take their Chinese or Japanese shapes.
  useLayoutEffect(() => {
    document.documentElement.lang = language;
  }, [language]);

  useShortcuts();
  useMenuBar();
  useCommands({
    'open-file': () => void choose('file'),
    'open-folder': () => void choose('folder'),
    photos: () => void app.getState().openPhotos(),
    help: () => setDialog('help'),
    settings: () => startTransition(() => setDialog('settings')),
  });

  return (
    <>
      <CurrentScreen key={language} />
      <OpeningPreview />
      <Messages />
      <Snackbar />
      {!host.visitor && <DropTarget />}
      <DefaultOffer />
      <DialogBoundary onClose={closeDialog}>
        {!host.visitor && (
          <>
            <AddFolder />
            <GetBook />
            <Sharing />
          </>
        )}
        {passwordRequest && <PasswordDialog {...passwordRequest} />}
        {dialog === 'help' && <HelpSheet onClose={closeDialog} />}
        <Suspense>{dialog === 'settings' && <SettingsDialog onClose={closeDialog} />}</Suspense>
      </DialogBoundary>
    </>
  );
}
