import { chmod, existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import {
  app,
  type BrowserWindow,
  dialog,
  type DownloadItem,
  type OpenDialogOptions,
} from 'electron';
import type { ChoiceKind } from '../../../shared/contract/bridge.ts';
import type { SaveForm } from '../../../shared/contract/export.ts';
import {
  ARCHIVE_EXTENSIONS,
  DOCUMENT_EXTENSIONS,
  extensionOf,
  PICTURE_EXTENSIONS,
} from '../../../shared/files/names.ts';
import { FILM_EXTENSIONS } from '../../../shared/model/films.ts';
import { exportFileName } from '../../../shared/model/shelf.ts';
import { strings } from '../../../shared/strings/index.ts';
import { PRIVATE_MODE } from '../../system/home.ts';
import type { DesktopState } from '../../system/desktop-state.ts';

// Two dialogs, as one that offers both files and folders shows only folders on Windows and Linux.
function optionsFor(kind: ChoiceKind): OpenDialogOptions {
  if (kind === 'folder') return { properties: ['openDirectory', 'multiSelections'] };
  return {
    properties: ['openFile', 'multiSelections'],
    filters: [
      {
        name: strings.desktop.openable,
        extensions: [
          ...ARCHIVE_EXTENSIONS,
          'gz',
          'bz2',
          'xz',
          '001',
          ...DOCUMENT_EXTENSIONS,
          ...PICTURE_EXTENSIONS,
          ...FILM_EXTENSIONS,
        ],
      },
      { name: strings.desktop.allFiles, extensions: ['*'] },
    ],
  };
}

/** Given no folder that exists, a dialog would start in the working directory. */
function startFolder(last: string | undefined): string {
  return (
    [last, app.getPath('downloads')].find((path) => path && existsSync(path)) ?? app.getPath('home')
  );
}

/** Asks for paths to open, starting where the last ones were. Empty if the user cancels. */
export async function choosePaths(
  window: BrowserWindow,
  kind: ChoiceKind,
  state: DesktopState,
): Promise<string[]> {
  const defaultPath = startFolder(state.values.lastFolder);
  const { filePaths } = await dialog.showOpenDialog(window, { ...optionsFor(kind), defaultPath });
  if (filePaths[0]) state.update({ lastFolder: dirname(filePaths[0]) });
  return filePaths;
}

async function chooseFolder(
  window: BrowserWindow,
  defaultPath: string,
): Promise<string | undefined> {
  const { filePaths } = await dialog.showOpenDialog(window, {
    defaultPath,
    properties: ['openDirectory', 'createDirectory'],
    buttonLabel: strings.desktop.saveHere,
  });
  return filePaths[0];
}

async function chooseFile(window: BrowserWindow, defaultPath: string): Promise<string | undefined> {
  const filter =
    extensionOf(defaultPath) === 'pdf'
      ? { name: strings.desktop.pdfFiles, extensions: ['pdf'] }
      : { name: strings.desktop.zipFiles, extensions: ['zip', 'cbz'] };
  const { canceled, filePath } = await dialog.showSaveDialog(window, {
    defaultPath,
    properties: ['createDirectory'],
    filters: [filter],
  });
  if (canceled || !filePath) return undefined;
  // Linux's dialogs add no extension.
  return filter.extensions.includes(extensionOf(filePath))
    ? filePath
    : `${filePath}.${filter.extensions[0]}`;
}

/** Asks where to save, starting where the last files were saved. Undefined if the user cancels. */
export async function chooseDestination(
  window: BrowserWindow,
  form: SaveForm,
  fileName: string,
  state: DesktopState,
): Promise<string | undefined> {
  const start = startFolder(state.values.lastSaveFolder);
  const path = await (form === 'file'
    ? chooseFile(window, join(start, fileName))
    : chooseFolder(window, start));
  if (path) state.update({ lastSaveFolder: form === 'file' ? dirname(path) : path });
  return path;
}

export async function chooseExportFile(state: DesktopState): Promise<string | undefined> {
  const defaultPath = join(startFolder(state.values.lastSaveFolder), exportFileName());
  const { canceled, filePath } = await dialog.showSaveDialog({
    title: strings.desktop.exportTitle,
    defaultPath,
  });
  return canceled ? undefined : filePath;
}

/** The page's one download is the export. Left alone, its dialog would have a blob URL for a title. */
export function saveDownload(download: DownloadItem, state: DesktopState): void {
  const defaultPath = join(startFolder(state.values.lastSaveFolder), download.getFilename());
  download.setSaveDialogOptions({ title: strings.desktop.exportTitle, defaultPath });
  download.once('done', (_event, outcome) => {
    // FAT has no permissions to set.
    if (outcome === 'completed') chmod(download.getSavePath(), PRIVATE_MODE, () => undefined);
    if (outcome === 'interrupted')
      dialog.showErrorBox(strings.appName, strings.desktop.notSaved(download.getSavePath()));
  });
}

/** Returns whether the user wants to go on, from the shelf. */
export async function askAfterCrashLoop(window: BrowserWindow): Promise<boolean> {
  const { message, detail, toShelf } = strings.desktop.crashLoop;
  const { response } = await dialog.showMessageBox(window, {
    type: 'error',
    title: strings.appName,
    message,
    detail,
    buttons: [toShelf, strings.desktop.roles.quit],
    defaultId: 0,
    cancelId: 1,
  });
  return response === 0;
}
