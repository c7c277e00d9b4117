import { join } from 'node:path';
import {
  app,
  type BrowserWindow,
  nativeTheme,
  type Session,
  session,
  shell as system,
} from 'electron';
import type { EngineEvent } from '../../../shared/contract/index.ts';
import type { Settings } from '../../../shared/contract/settings.ts';
import { extensionOf } from '../../../shared/files/names.ts';
import { strings } from '../../../shared/strings/index.ts';
import { loadLanguage } from '../../../shared/strings/languages.ts';
import { canBecomeDefaultForZip } from '../../system/desktop-entry/default-for-zip.ts';
import { outsideAsar } from '../../system/installed-app.ts';
import { onLauncherGone } from '../../system/termination.ts';
import { fileParts, isInterfaceFile, type ResponseParts } from '../http/responses.ts';
import { CrashCounter } from './crash-counter.ts';
import { DesktopState } from '../../system/desktop-state.ts';
import { askAfterCrashLoop, chooseDestination, choosePaths, saveDownload } from './dialogs.ts';
import { EngineThread } from './engine-thread.ts';
import { PARTITION, serveIpc, serveScheme } from './ipc.ts';
import type { LaunchQueue } from './launch-queue.ts';
import { quit } from './quit.ts';
import { Shell } from './shell.ts';
import { stageSize } from './window.ts';

export interface StartOptions {
  launches: LaunchQueue;
  appFolder: string;
  onFailure: (error: unknown) => void;
}

/** Fullscreen and the wake lock go through the shell, so the page needs no more than this. */
const PERMISSIONS: readonly string[] = ['clipboard-sanitized-write'];

function restrict(pageSession: Session): void {
  pageSession.setPermissionCheckHandler((_contents, name) => PERMISSIONS.includes(name));
  pageSession.setPermissionRequestHandler((_contents, name, answer) =>
    answer(PERMISSIONS.includes(name)),
  );
  // It would download dictionaries.
  pageSession.setSpellCheckerEnabled(false);
}

/** Chromium knows the system's settings, and runs its proxy script. Node cannot use a SOCKS proxy. */
async function findProxy(url: string): Promise<string | undefined> {
  const choices = await session.fromPartition(PARTITION).resolveProxy(url);
  const [, kind, server] = /(?:^|;) ?(?:DIRECT|(PROXY|HTTPS) ([^;]+))/.exec(choices) ?? [];
  if (server) return `${kind === 'HTTPS' ? 'https' : 'http'}://${server}`;
  const socks = /^SOCKS\d? ([^;]+)/.exec(choices)?.[1];
  return socks && `socks://${socks}`;
}

/** Joins the engine's thread to the window. The engine starts while Electron is getting ready. */
export async function start({ launches, appFolder, onFailure }: StartOptions): Promise<void> {
  const state = new DesktopState(app.getPath('userData'));
  const crashes = new CrashCounter();
  const firstWindow = Promise.withResolvers<BrowserWindow>();
  const startsFullscreen = launches.wantsFullscreen;
  const shell: Shell = new Shell({ appFolder, state, launches, onPageCrash: () => void recover() });
  const engine = new EngineThread(
    {
      appFolder,
      onStartFailed: onFailure,
      onCrash: () => void recover(),
      host: {
        onEvent,
        onOpened,
        onErased,
        findProxy,
        stageSize: async (isBook) => stageSize(await firstWindow.promise, startsFullscreen, isBook),
        reveal: (path) => system.showItemInFolder(path),
        chooseDestination: (form, name) => chooseDestination(shell.show(), form, name, state),
        chooseFolders: () => choosePaths(shell.show(), 'folder', state),
        async openFile(path) {
          const failure = await system.openPath(path);
          if (failure) throw new Error(failure);
        },
      },
    },
    launches.waiting,
  );

  async function recover(): Promise<void> {
    await app.whenReady();
    const isLoop = crashes.isLoop();
    if (isLoop && !(await askAfterCrashLoop(shell.show()))) return app.quit();
    engine.restartIfStopped();
    if (isLoop) shell.replaceWindow();
    else shell.reload();
  }

  async function followLanguage(): Promise<void> {
    // The list that the page sees as `navigator.languages`.
    const preferred = [app.getLocale(), ...app.getPreferredSystemLanguages()];
    await loadLanguage(state.values.language ?? 'system', preferred).catch(console.error);
    shell.menus.setContent({ language: strings.language });
    app.setAboutPanelOptions({
      applicationName: strings.appName,
      applicationVersion: app.getVersion(),
      copyright: strings.desktop.copyright,
      authors: [strings.desktop.authors],
      iconPath: join(outsideAsar(appFolder), 'resources/icon.png'),
    });
  }

  function applySettings({ language, theme, keys }: Settings): void {
    if (language && language !== (state.values.language ?? 'system')) {
      state.update({ language });
      void followLanguage();
    }
    if (theme) state.update({ theme: (nativeTheme.themeSource = theme) });
    if (keys) shell.menus.setContent({ keys });
  }

  async function listRecent(): Promise<void> {
    const items = await engine.api.recent();
    shell.menus.setContent({
      recent: items.map(({ title, path, volume }) => ({ title, path, volume })),
    });
  }

  function onEvent(event: EngineEvent): void {
    shell.forward(event);
    if (event.name === 'settings.changed') applySettings(event.payload);
    if (event.name === 'shelf.changed' && app.isReady()) listRecent().catch(console.error);
  }

  function onOpened(path: string): void {
    app.addRecentDocument(path);
    listRecent().catch(console.error);
    if (extensionOf(path) === 'zip') void offerDefault();
  }

  function onErased(): void {
    state.forgetFolders();
    // The system cannot remove one entry.
    app.clearRecentDocuments();
  }

  async function offerDefault(): Promise<void> {
    if (state.values.hasOfferedDefault || !(await canBecomeDefaultForZip())) return;
    state.update({ hasOfferedDefault: true });
    shell.notify({ type: 'offer-default' });
  }

  /** The interface's own files are read here, so that the page loads while the engine is busy. */
  function respond(path: string, range: string | undefined): Promise<ResponseParts> {
    return isInterfaceFile(path)
      ? fileParts(join(appFolder, 'out/renderer'), path)
      : engine.fetch(path, range);
  }

  await app.whenReady();
  const pageSession = session.fromPartition(PARTITION);
  restrict(pageSession);
  pageSession.on('will-download', (_event, download) => saveDownload(download, state));
  serveScheme(pageSession, respond);
  serveIpc(
    async (name, input) =>
      name === 'launch.take'
        ? JSON.stringify({ value: launches.take() })
        : engine.api.call(name, input),
    (request) => shell.fulfil(request),
  );
  launches.onArrival(() => {
    shell.show();
    shell.announceLaunch();
  });

  let quitting: Promise<void> | undefined;
  app.on('activate', () => shell.show());
  app.on('window-all-closed', () => {
    // With no window, nothing would show that it is still on.
    void engine.api.stopSharing();
    if (process.platform !== 'darwin') app.quit();
  });
  app.on('child-process-gone', (_event, { type, reason }) => console.error(type, reason));
  app.on('will-quit', (event) => {
    event.preventDefault();
    // Closing may take seconds, and a file that is opened meanwhile must get a window.
    app.releaseSingleInstanceLock();
    quitting ??= quit(engine, state, () => {
      quitting = undefined;
      app.requestSingleInstanceLock();
      shell.show();
    });
  });

  onLauncherGone(() => app.quit());

  // Before the window, as its background and the page's first paint both follow this.
  nativeTheme.themeSource = state.values.theme ?? 'system';
  await followLanguage();
  firstWindow.resolve(shell.show());

  applySettings(await engine.api.settings());
  await listRecent();
}
