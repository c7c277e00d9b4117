/** Makes Zipleaf the program that opens ZIP files on a Linux desktop, if the user agrees. */
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { ZIP_ENTRY_NAME, ZIP_MIME_TYPE } from '../../shared/associations.ts';
import { hasSystemEntries } from '../cli/desktop-entry/system-entries.ts';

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
