import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import type { Socket } from 'node:net';
import { electronBinary } from '../../../../bin/electron-binary.js';
import type { Launch } from '../../../shared/contract/items.ts';
import { installedApp } from '../../system/installed-app.ts';
import { toArguments } from '../../system/launch-arguments.ts';
import { sandboxArguments } from '../../system/sandbox.ts';
import { warn } from '../../system/terminal.ts';
import { onTermination } from '../../system/termination.ts';
import type { AppContext } from '../host.ts';

/** A failure this soon means that no window appeared. */
const START_UP_MS = 5000;

function restrictsUserNamespaces(): boolean {
  try {
    return (
      readFileSync('/proc/sys/kernel/apparmor_restrict_unprivileged_userns', 'utf8')[0] === '1'
    );
  } catch {
    return false;
  }
}

/** It quits when the channel closes. */
function startElectron(binary: string, args: string[], env: NodeJS.ProcessEnv): ChildProcess {
  if (process.platform !== 'win32')
    return spawn(binary, args, { env, stdio: ['inherit', 'inherit', 'inherit', 'ipc'] });
  // On the console, Ctrl+C would end it before it has closed the library.
  const electron = spawn(binary, args, {
    env: { ...env, ELECTRON_NO_ATTACH_CONSOLE: '1' },
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
  });
  electron.stderr?.pipe(process.stderr);
  // A program that it has started may hold the pipe for longer.
  return electron.on('exit', () => (electron.stderr as Socket).unref());
}

/** Runs Electron until it quits, and returns null; or returns what kept it from running. */
export async function runElectronWindow(
  context: AppContext,
  launch: Launch,
): Promise<string | null> {
  const installed = installedApp(context.appFolder);
  const binary = installed?.executable ?? electronBinary(context.appFolder, context.env);
  if (!binary) {
    const dist = context.env.ELECTRON_OVERRIDE_DIST_PATH;
    return dist
      ? `There is no Electron in ${dist} (ELECTRON_OVERRIDE_DIST_PATH)`
      : "Electron's binary is not installed (npx install-electron gets it)";
  }

  const env: NodeJS.ProcessEnv = { ...context.env, ZIPLEAF_NODE: process.execPath };
  // Not as an argument, which other users can read.
  if (launch.password) env.ZIPLEAF_PASSWORD = launch.password;
  // Editors built on Electron set this in their terminals.
  delete env.ELECTRON_RUN_AS_NODE;
  const args = [
    ...sandboxArguments('Electron'),
    ...(installed ? [] : [context.appFolder]),
    ...toArguments(launch),
  ];
  const startedAt = Date.now();
  const electron = startElectron(binary, args, env);

  let isStopping = false;
  const stopListening = onTermination(() => {
    isStopping = true;
    if (electron.connected) electron.disconnect();
  });
  const [status] = (await once(electron, 'exit').catch(() => [1])) as [number | null];
  if (isStopping) return null;
  stopListening();

  if (status === 0) return null;
  if (Date.now() - startedAt > START_UP_MS) {
    process.exitCode = 1;
    return null;
  }
  if (restrictsUserNamespaces()) {
    warn(`AppArmor may be blocking the sandbox. A profile with "userns," for ${binary} allows it.`);
  }
  return 'Electron could not start';
}
