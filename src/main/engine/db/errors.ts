/** Classifies the errors of a database file that Zipleaf can recover from. */
import type { Cause } from '../../../shared/causes.ts';
import { messageOf, ZipleafError } from '../../../shared/errors.ts';
import { diskError } from '../../containers/disk-error.ts';

const WRITE_FAILURES: readonly (readonly [RegExp, Cause])[] = [
  [/^(?:SQLITE_FULL|SQLITE_IOERR_SHMSIZE|ENOSPC|EDQUOT)/, { key: 'diskFull' }],
  [/^(?:SQLITE_READONLY|EROFS)/, { key: 'readOnly' }],
  [/^(?:SQLITE_BUSY|SQLITE_PROTOCOL|EBUSY)/, { key: 'busy' }],
  [/^(?:SQLITE_CANTOPEN|SQLITE_PERM|EACCES|EPERM)/, { key: 'notWritable' }],
  [/^(?:SQLITE_IOERR|EIO|EFBIG)/, { key: 'diskError' }],
  [/^(?:EEXIST|ENOTDIR|ENOENT)/, { key: 'folderNotMade' }],
];

function codeOf(error: unknown): string {
  return String((error as { code?: unknown } | undefined)?.code);
}

export function isDamage(error: unknown): boolean {
  // Stored JSON was written whole, so this is damage inside a row, where SQLite itself sees none.
  if (codeOf(error) === 'SQLITE_ERROR') return messageOf(error) === 'malformed JSON';
  return /^(?:SQLITE_CORRUPT|SQLITE_NOTADB|damaged)/.test(codeOf(error));
}

export function succeeds(work: () => unknown): boolean {
  try {
    work();
    return true;
  } catch {
    return false;
  }
}

export function isBusy(error: unknown): boolean {
  return codeOf(error).startsWith('SQLITE_BUSY');
}

/** Why the file cannot be written. Undefined for any other error. */
export function writeFailureCause(error: unknown): Cause | undefined {
  return WRITE_FAILURES.find(([codes]) => codes.test(codeOf(error)))?.[1];
}

export function databaseError(error: unknown): ZipleafError {
  const cause = writeFailureCause(error);
  return cause ? new ZipleafError('unreadable', cause) : diskError(error);
}
