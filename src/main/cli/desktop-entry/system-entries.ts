import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { ZIP_ENTRY_NAME } from '../../../shared/associations.ts';

/** Whether a package has put Zipleaf on the desktop of every user. */
export function hasSystemEntries(env: NodeJS.ProcessEnv): boolean {
  const folders = (env.XDG_DATA_DIRS || '/usr/local/share:/usr/share').split(':');
  return folders.some((folder) => existsSync(join(folder, 'applications', ZIP_ENTRY_NAME)));
}
