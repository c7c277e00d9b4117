/** What the commands that save pictures say of their work. */
import { join } from 'node:path';
import { about, inEnglish } from '../../../shared/causes.ts';
import type { SaveReport } from '../../../shared/contract/export.ts';
import { clearProgress, print, warn } from '../../system/terminal.ts';

/** Prints the path of a file that has been written. */
export function showSaved(folder: string, name: string): void {
  clearProgress();
  print(join(folder, name));
}

/** Warns of what was renamed or left out, and fails the command if anything was left out. */
export function reportSaving({ renamed, skipped, isStopped }: SaveReport, source: string): void {
  for (const { from, to } of renamed) warn(about(from, { key: 'savedAs', name: to }));
  for (const cause of skipped) warn(`${source}: skipped ${inEnglish(cause)}`);
  if (isStopped || skipped.length > 0) process.exitCode = 1;
}
