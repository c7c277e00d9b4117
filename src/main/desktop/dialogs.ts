import { dirname, join } from 'node:path';
import { type BrowserWindow, dialog, type OpenDialogOptions } from 'electron';
import type { ChoiceKind } from '../../shared/bridge.ts';
import type { SaveForm } from '../../shared/calls/originals.ts';
import { ARCHIVE_EXTENSIONS, PICTURE_EXTENSIONS } from '../../shared/names.ts';
import { words } from '../../shared/words/index.ts';
import type { UserStore } from '../library/user-store.ts';

// Two dialogs, as one that offers both files and folders shows only folders on Windows and Linux.
const OPTIONS: Record<ChoiceKind, OpenDialogOptions> = {
  file: {
    properties: ['openFile', 'multiSelections'],
    filters: [
      {
        name: words.desktop.openable,
        extensions: [...ARCHIVE_EXTENSIONS, 'gz', 'bz2', 'xz', '001', 'pdf', ...PICTURE_EXTENSIONS],
      },
      { name: words.desktop.allFiles, extensions: ['*'] },
    ],
  },
  folder: { properties: ['openDirectory', 'multiSelections'] },
};

/** Asks for paths to open, starting where the last ones were. Empty if the user cancels. */
export async function choosePaths(
  window: BrowserWindow,
  kind: ChoiceKind,
  user: UserStore,
): Promise<string[]> {
  const { lastFolder } = user.settings();
  const start = typeof lastFolder === 'string' ? { defaultPath: lastFolder } : {};
  const { filePaths } = await dialog.showOpenDialog(window, { ...OPTIONS[kind], ...start });
  if (filePaths[0]) user.saveSettings({ lastFolder: dirname(filePaths[0]) });
  return filePaths;
}

async function chooseFolder(window: BrowserWindow, start?: string): Promise<string | undefined> {
  const { filePaths } = await dialog.showOpenDialog(window, {
    properties: ['openDirectory', 'createDirectory'],
    buttonLabel: words.desktop.saveHere,
    ...(start ? { defaultPath: start } : {}),
  });
  return filePaths[0];
}

async function chooseZip(window: BrowserWindow, defaultPath: string): Promise<string | undefined> {
  const { canceled, filePath } = await dialog.showSaveDialog(window, {
    defaultPath,
    properties: ['createDirectory'],
    filters: [{ name: words.desktop.zipFiles, extensions: ['zip', 'cbz'] }],
  });
  if (canceled || !filePath) return undefined;
  // Linux's dialogs add no extension.
  return /\.(?:zip|cbz)$/i.test(filePath) ? filePath : `${filePath}.zip`;
}

/** Asks where to save, starting where the last saving went. Undefined if the user cancels. */
export async function chooseDestination(
  window: BrowserWindow,
  form: SaveForm,
  zipName: string,
  user: UserStore,
): Promise<string | undefined> {
  const { lastSaveFolder } = user.settings();
  const start = typeof lastSaveFolder === 'string' ? lastSaveFolder : undefined;
  const path = await (form === 'zip'
    ? chooseZip(window, join(start ?? '', zipName))
    : chooseFolder(window, start));
  if (path) user.saveSettings({ lastSaveFolder: form === 'zip' ? dirname(path) : path });
  return path;
}
