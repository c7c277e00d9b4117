import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const ON_PATH = [
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'microsoft-edge',
  'brave-browser',
];
const ON_MACOS = ['Google Chrome', 'Chromium', 'Microsoft Edge', 'Brave Browser'];
const ON_WINDOWS = [
  'Google/Chrome/Application/chrome.exe',
  'Microsoft/Edge/Application/msedge.exe',
  'BraveSoftware/Brave-Browser/Application/brave.exe',
];

/**
 * @param {NodeJS.ProcessEnv} env
 * @returns {string[]}
 */
function usualPlaces(env) {
  if (process.platform === 'darwin') {
    return ON_MACOS.map((name) => `/Applications/${name}.app/Contents/MacOS/${name}`);
  }
  const [names, folders] =
    process.platform === 'win32'
      ? [ON_WINDOWS, [env.LOCALAPPDATA, env.PROGRAMFILES, env['PROGRAMFILES(X86)']]]
      : [ON_PATH, env.PATH?.split(delimiter) ?? []];
  return names.flatMap((name) => folders.flatMap((folder) => (folder ? join(folder, name) : [])));
}

/**
 * A browser of the Chromium family: the one that ZIPLEAF_BROWSER names, else any that is installed.
 * @param {NodeJS.ProcessEnv} env
 * @returns {string | undefined}
 */
export function findChromium(env) {
  return env.ZIPLEAF_BROWSER || usualPlaces(env).find((path) => existsSync(path));
}
