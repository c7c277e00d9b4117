/** Makes Zipleaf the program that opens ZIP files on a Linux desktop, if the user agrees. */
import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { ZIP_ENTRY_NAME, ZIP_MIME_TYPE } from '../../../shared/files/associations.ts';

/** Whether a package has put Zipleaf on the desktop of every user. */
function hasSystemEntries(env: NodeJS.ProcessEnv): boolean {
  const folders = (env.XDG_DATA_DIRS || '/usr/local/share:/usr/share').split(':');
  return folders.some((folder) => existsSync(join(folder, 'applications', ZIP_ENTRY_NAME)));
}

const TOOL_TIMEOUT_MS = 10_000;

async function xdgMime(...args: string[]): Promise<string> {
  const { stdout } = await promisify(execFile)('xdg-mime', args, { timeout: TOOL_TIMEOUT_MS });
  return stdout.trim();
}

async function isDefault(): Promise<boolean> {
  return /zipleaf/i.test(await xdgMime('query', 'default', ZIP_MIME_TYPE));
}

/** Windows and macOS ask this themselves, in their "Open with" dialogs. */
export async function canBecomeDefaultForZip(): Promise<boolean> {
  if (process.platform !== 'linux' || !hasSystemEntries(process.env)) return false;
  return !(await isDefault().catch(() => true));
}

/** Returns whether it worked. */
export function becomeDefaultForZip(): Promise<boolean> {
  return xdgMime('default', ZIP_ENTRY_NAME, ZIP_MIME_TYPE)
    .then(isDefault)
    .catch(() => false);
}
