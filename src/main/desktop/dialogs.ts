import { dirname } from 'node:path';
import { type BrowserWindow, dialog, type OpenDialogOptions } from 'electron';
import type { ChoiceKind } from '../../shared/bridge.ts';
import { ARCHIVE_EXTENSIONS, PICTURE_EXTENSIONS } from '../../shared/names.ts';
import type { UserStore } from '../library/user-store.ts';

// Two dialogs, as one that offers both files and folders shows only folders on Windows and Linux.
const OPTIONS: Record<ChoiceKind, OpenDialogOptions> = {
  file: {
    properties: ['openFile', 'multiSelections'],
    filters: [
      {
        name: 'Archives, PDFs and pictures',
        extensions: [...ARCHIVE_EXTENSIONS, 'gz', 'bz2', 'xz', '001', 'pdf', ...PICTURE_EXTENSIONS],
      },
      { name: 'All files', extensions: ['*'] },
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
