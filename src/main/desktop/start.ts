import { join } from 'node:path';
import { app, nativeTheme, protocol, session, shell as system } from 'electron';
import { type Settings, settingsInForce } from '../../shared/calls/settings.ts';
import { keymapOf } from '../../shared/keymap.ts';
import { warn } from '../cli/terminal.ts';
import { createHandlers } from '../library/handlers.ts';
import type { Home } from '../library/home.ts';
import { Library } from '../library/library.ts';
import { createSharing } from '../server/sharing.ts';
import { createSite } from '../server/site.ts';
import { chooseDestination, choosePaths } from './dialogs.ts';
import { serveIpc } from './ipc.ts';
import type { LaunchQueue } from './launch-queue.ts';
import { setMenu } from './menu.ts';
import { SCHEME } from './origin.ts';
import { Shell } from './shell.ts';
import { findWorkers } from './workers.ts';

export interface StartOptions {
  home: Home;
  launches: LaunchQueue;
  appFolder: string;
}

/** Fullscreen and the wake lock go through the shell, so the page needs no more than this. */
const PERMISSIONS: readonly string[] = ['clipboard-sanitized-write'];

function restrictSession(): void {
  const { defaultSession } = session;
  defaultSession.setPermissionCheckHandler((_contents, name) => PERMISSIONS.includes(name));
  defaultSession.setPermissionRequestHandler((_contents, name, answer) =>
    answer(PERMISSIONS.includes(name)),
  );
  // It would download dictionaries.
  defaultSession.setSpellCheckerEnabled(false);
}

/** Joins the engine to Electron, once that is ready. */
export function start({ home, launches, appFolder }: StartOptions): void {
  const library = new Library({
    home,
    ...findWorkers(appFolder, process.env),
    archiveUrl: process.env.ZIPLEAF_ARCHIVE_URL,
    onWarning: warn,
  });
  library.warmUp(1);

  const shell = new Shell(appFolder, library.user, launches);
  const settings = (): Required<Settings> => settingsInForce(library.user.settings());
  const refreshMenu = (): void =>
    setMenu({
      recent: library.recent(),
      keymap: keymapOf(settings().keys),
      run: (id) => shell.runCommand(id),
      open: ({ path, volume }) => launches.add({ paths: [path], volume: volume ?? undefined }),
    });
  const handlers = createHandlers(library, {
    takeLaunch: () => launches.take(),
    firstLaunch: launches.waiting,
    onOpened: (path) => {
      app.addRecentDocument(path);
      refreshMenu();
    },
    onOpenFailed: warn,
    reveal: (path) => system.showItemInFolder(path),
    chooseDestination: (form, zipName) =>
      chooseDestination(shell.show(), form, zipName, library.user),
    chooseFolders: () => choosePaths(shell.show(), 'folder', library.user),
    openFile: async (path) => {
      const failure = await system.openPath(path);
      if (failure) throw new Error(failure);
    },
  });

  const interfaceFolder = join(appFolder, 'out/renderer');
  const sharing = createSharing({ library, interfaceFolder, onWarning: warn }, process.env);

  restrictSession();
  protocol.handle(SCHEME, createSite(library, interfaceFolder));
  serveIpc({ ...handlers, ...sharing.handlers }, (request) => shell.fulfil(request));
  library.listen((event) => shell.forward(event));
  library.listen(({ name, payload }) => {
    if (name !== 'settings.changed') return;
    if (payload.theme) nativeTheme.themeSource = payload.theme;
    if (payload.keys) refreshMenu();
  });
  launches.onArrival(() => {
    shell.show();
    shell.forward({ name: 'launch.waiting', payload: null });
  });

  app.on('activate', () => shell.show());
  app.on('window-all-closed', () => {
    // With no window, nothing would show that it is still on.
    sharing.stop();
    if (process.platform !== 'darwin') app.quit();
  });
  app.on('child-process-gone', (_event, { type, reason }) => console.error(type, reason));
  app.on('will-quit', () => library.close());
  // Before the window, as its background and the page's first paint both follow this.
  nativeTheme.themeSource = settings().theme;
  refreshMenu();
  shell.show();
}
