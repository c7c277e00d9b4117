import { basename, join } from 'node:path';

const EXECUTABLES: Partial<Record<NodeJS.Platform, string>> = {
  darwin: 'MacOS/Zipleaf',
  win32: 'Zipleaf.exe',
};

export interface InstalledApp {
  /** Electron, with the app inside it. */
  executable: string;
  /** On Linux, the `zipleaf` command. */
  command: string;
}

/** Undefined in a checkout or an npm package. An installer puts the app in resources/. */
export function installedApp(appFolder: string): InstalledApp | undefined {
  if (basename(appFolder) !== 'app.asar.unpacked') return undefined;
  const top = join(appFolder, '../..');
  return {
    executable: join(top, EXECUTABLES[process.platform] ?? 'zipleaf-desktop'),
    command: join(top, 'zipleaf'),
  };
}

/**
 * Only Electron can read the app.asar of an installed Zipleaf. A path that is handed to a worker
 * must name the unpacked copy beside it. Any other path is returned as it is.
 */
export function outsideAsar(path: string): string {
  return path.replace(/^(.*[\\/]app\.asar)(?=$|[\\/])/s, '$1.unpacked');
}
