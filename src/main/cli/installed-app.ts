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
