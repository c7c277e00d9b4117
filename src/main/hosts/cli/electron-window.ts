import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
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
  const electron = spawn(binary, args, { env, stdio: 'inherit' });

  let isStopping = false;
  const stopListening = onTermination((signal) => {
    isStopping = true;
    // Electron may have had the signal too, and does not shut down if it gets the same one twice.
    electron.kill(signal === 'SIGTERM' ? 'SIGINT' : 'SIGTERM');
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
