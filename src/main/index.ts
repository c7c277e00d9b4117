/** Electron's entry. Everything here must happen before `ready`, and in this order. */
import { join } from 'node:path';
import { app, dialog, Menu } from 'electron';
import { launchSchema } from '../shared/contract/items.ts';
import { messageOf } from '../shared/errors.ts';
import { APP_ID } from '../shared/files/associations.ts';
import { strings } from '../shared/strings/index.ts';
import { writableFolder } from './containers/fallback-folder.ts';
import { registerScheme } from './hosts/desktop/ipc.ts';
import { LaunchQueue } from './hosts/desktop/launch-queue.ts';
import { start } from './hosts/desktop/start.ts';
import { desktopProfile, findHome } from './system/home.ts';
import { parseArguments } from './system/launch-arguments.ts';

function giveUp(error: unknown): void {
  console.error(`zipleaf: ${messageOf(error)}`);
  // Before `ready`, Linux shows no dialog.
  void app.whenReady().then(() => {
    dialog.showErrorBox(strings.desktop.cannotStart, messageOf(error));
    app.exit(1);
  });
}

function prepare(): void {
  const home = findHome(process.env);
  app.setPath('userData', writableFolder(desktopProfile(home)));

  // A second instance's argv arrives reordered, so each parses its own and passes on the result.
  const launch = parseArguments(process.argv, process.cwd(), Boolean(process.defaultApp));
  if (process.env.ZIPLEAF_PASSWORD) launch.password = process.env.ZIPLEAF_PASSWORD;
  if (!app.requestSingleInstanceLock(launch)) {
    app.quit();
    return;
  }

  registerScheme();
  // Electron would build a menu of its own first.
  Menu.setApplicationMenu(null);
  const launches = new LaunchQueue();
  launches.add(launch);
  app.on('open-file', (event, path) => {
    event.preventDefault();
    launches.add({ paths: [path] });
  });
  app.on('second-instance', (_event, _argv, _folder, data) => {
    launches.add(launchSchema.safeParse(data).data ?? { paths: [] });
  });
  // Windows groups the taskbar button, its pin and its recent files by this.
  if (process.platform === 'win32') app.setAppUserModelId(APP_ID);
  // Linux has no voices without it.
  app.commandLine.appendSwitch('enable-speech-dispatcher');
  // Searching and scrolling a large timeline would grow the page's young heap by 60 MB of garbage.
  if (!app.commandLine.hasSwitch('js-flags'))
    app.commandLine.appendSwitch('js-flags', '--max-semi-space-size=4');
  if (!app.commandLine.hasSwitch('no-sandbox')) app.enableSandbox();

  const appFolder = join(import.meta.dirname, '../..');
  start({ launches, appFolder, onFailure: giveUp }).catch(giveUp);
}

try {
  prepare();
} catch (error) {
  giveUp(error);
}
