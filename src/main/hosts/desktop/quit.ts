/** Quits, but not past work that could be saved nowhere without asking. */
import { app, dialog } from 'electron';
import type { Cause } from '../../../shared/causes.ts';
import { messageOf } from '../../../shared/errors.ts';
import { strings } from '../../../shared/strings/index.ts';
import { explainCause } from '../../../shared/strings/phrases.ts';
import { replaceFile } from '../../containers/drafts.ts';
import { PRIVATE_MODE } from '../../system/home.ts';
import { warn } from '../../system/terminal.ts';
import type { DesktopState } from '../../system/desktop-state.ts';
import { chooseExportFile } from './dialogs.ts';
import type { EngineThread } from './engine-thread.ts';

const [EXPORT, STAY] = [0, 1];

async function ask(cause: Cause): Promise<number> {
  const { nowhere, beforeQuitting, stay, quitAnyway } = strings.library;
  const { response } = await dialog.showMessageBox({
    type: 'warning',
    title: strings.appName,
    message: nowhere,
    detail: `${explainCause(cause)}\n\n${beforeQuitting}`,
    buttons: [strings.settings.data.exportAll, stay, quitAnyway],
    defaultId: EXPORT,
    cancelId: STAY,
    noLink: true,
  });
  return response;
}

async function isExported(engine: EngineThread, state: DesktopState): Promise<boolean> {
  const path = await chooseExportFile(state);
  if (!path) return false;
  try {
    await replaceFile(path, await engine.api.exportShelf(), PRIVATE_MODE);
    return true;
  } catch (error) {
    warn(messageOf(error));
    dialog.showErrorBox(strings.appName, strings.desktop.notSaved(path));
    return false;
  }
}

export async function quit(
  engine: EngineThread,
  state: DesktopState,
  onStay: () => void,
): Promise<void> {
  let status = 0;
  for (let cause; (cause = await engine.close());) {
    const answer = await ask(cause);
    if (answer === STAY) return onStay();
    if (answer === EXPORT && !(await isExported(engine, state))) continue;
    if (answer !== EXPORT) status = 1;
    await engine.close(true);
    break;
  }
  app.exit(status);
}
