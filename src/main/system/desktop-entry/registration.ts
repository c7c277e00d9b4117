/** Puts Zipleaf on one user's freedesktop.org desktop, and takes it off. */
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { bundledNode } from '../../../../bin/bundled-node.js';
import { APP_ID, COMIC_MIME_TYPES, ZIP_MIME_TYPE } from '../../../shared/files/associations.ts';
import { installedApp } from '../installed-app.ts';
import { ENTRY_NAME, entryText, pinnedIn } from './entry.ts';
import { hasDefault, withDefault, withoutDefault, withoutProgram } from './mime-apps.ts';
import { editFile, readBytes, removeFile, replaceFile } from './user-files.ts';

const TOOL_TIMEOUT_MS = 10_000;

interface Context {
  env: NodeJS.ProcessEnv;
  appFolder: string;
}

interface Places {
  data: string;
  entry: string;
  /** Each icon's place, by its name in resources/. */
  icons: Record<string, string>;
  defaults: string;
}

function findPlaces(env: NodeJS.ProcessEnv): Places {
  // The Base Directory Specification has a relative path ignored.
  const base = (given: string | undefined, usual: string): string =>
    given && isAbsolute(given) ? resolve(given) : join(env.HOME || homedir(), usual);
  const data = base(env.XDG_DATA_HOME, '.local/share');
  return {
    data,
    entry: join(data, 'applications', ENTRY_NAME),
    icons: {
      'icon.svg': join(data, 'icons/hicolor/scalable/apps', `${APP_ID}.svg`),
      'icon.png': join(data, 'icons/hicolor/512x512/apps', `${APP_ID}.png`),
    },
    defaults: join(base(env.XDG_CONFIG_HOME, '.config'), 'mimeapps.list'),
  };
}

/** What a tool of the desktop prints; nothing where it is not installed. */
function ask(env: NodeJS.ProcessEnv, tool: string, ...args: string[]): string {
  const { status, stdout } = spawnSync(tool, args, { env, timeout: TOOL_TIMEOUT_MS });
  return status === 0 ? stdout.toString().trim() : '';
}

/** "Open with" menus read a cache of the entries, not the entries. */
function refreshCache(env: NodeJS.ProcessEnv, { entry, data }: Places): void {
  const cache = join(dirname(entry), 'mimeinfo.cache');
  ask(env, 'update-desktop-database', dirname(entry));
  if (readBytes(cache).trim() === '[MIME Cache]') removeFile(cache, data);
}

/**
 * Where the user has chosen nothing, an entry in their home outranks the system's archive manager.
 * So what opens ZIP files now has to be written down, if it is to go on doing so.
 */
function programToPin(env: NodeJS.ProcessEnv, places: Places): string | undefined {
  if (hasDefault(readBytes(places.defaults), ZIP_MIME_TYPE)) return undefined;
  const current = ask(env, 'xdg-mime', 'query', 'default', ZIP_MIME_TYPE);
  return /^[\w.+-]+\.desktop$/.test(current) && current !== ENTRY_NAME ? current : undefined;
}

/** Returns whether there was anything to take off. */
export function unregister({ env }: Context): boolean {
  const places = findPlaces(env);
  const entry = readBytes(places.entry);
  if (!entry) return false;
  const pinned = pinnedIn(entry);
  editFile(places.defaults, (list) =>
    withoutProgram(pinned ? withoutDefault(list, ZIP_MIME_TYPE, pinned) : list, ENTRY_NAME),
  );
  // The entry goes last, so that a run that fails can be repeated.
  for (const path of [...Object.values(places.icons), places.entry]) removeFile(path, places.data);
  refreshCache(env, places);
  return true;
}

/** Returns the path of the entry. */
export function register(context: Context, isDefaultForZip: boolean): string {
  const { env, appFolder } = context;
  const places = findPlaces(env);
  // A desktop has no shell's PATH, and a version manager's Node may be gone next month.
  const node = bundledNode(appFolder) ?? process.execPath;
  const installed = installedApp(appFolder);
  const command = installed ? [installed.command] : [node, join(appFolder, 'bin/zipleaf.js')];
  unregister(context);
  const pinned = isDefaultForZip ? undefined : programToPin(env, places);
  const types = isDefaultForZip ? [...COMIC_MIME_TYPES, ZIP_MIME_TYPE] : COMIC_MIME_TYPES;

  const entry = entryText(command, pinned);
  replaceFile(places.entry, Buffer.from(entry));
  for (const [name, path] of Object.entries(places.icons))
    replaceFile(path, readFileSync(join(appFolder, 'resources', name)));
  editFile(places.defaults, (list) =>
    types.reduce(
      (edited, type) => withDefault(edited, type, ENTRY_NAME),
      pinned ? withDefault(list, ZIP_MIME_TYPE, pinned) : list,
    ),
  );
  refreshCache(env, places);
  return places.entry;
}
