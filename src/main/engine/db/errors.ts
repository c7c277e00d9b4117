/** Classifies the errors of a database file that Zipleaf can recover from. */
import { messageOf, ZipleafError } from '../../../shared/errors.ts';
import { diskError } from '../../containers/disk.ts';

const WRITE_FAILURES: readonly (readonly [RegExp, string])[] = [
  [/^(?:SQLITE_FULL|SQLITE_IOERR_SHMSIZE|ENOSPC|EDQUOT)/, 'the disk is full'],
  [/^(?:SQLITE_READONLY|EROFS)/, 'it is read-only'],
  [/^(?:SQLITE_BUSY|SQLITE_PROTOCOL|EBUSY)/, 'another program is holding it'],
  [/^(?:SQLITE_CANTOPEN|SQLITE_PERM|EACCES|EPERM)/, 'it cannot be opened for writing'],
  [/^(?:SQLITE_IOERR|EIO|EFBIG)/, 'the disk reported an error'],
  [/^(?:EEXIST|ENOTDIR|ENOENT)/, 'its folder cannot be made'],
];

function codeOf(error: unknown): string {
  return String((error as { code?: unknown } | undefined)?.code);
}

export function isDamage(error: unknown): boolean {
  // Stored JSON was written whole, so this is damage inside a row, where SQLite itself sees none.
  if (codeOf(error) === 'SQLITE_ERROR') return messageOf(error) === 'malformed JSON';
  return /^(?:SQLITE_CORRUPT|SQLITE_NOTADB|damaged)/.test(codeOf(error));
}

export function isBusy(error: unknown): boolean {
  return codeOf(error).startsWith('SQLITE_BUSY');
}

/** Why the file cannot be written, in words. Undefined for any other error. */
export function writeFailureCause(error: unknown): string | undefined {
  return WRITE_FAILURES.find(([codes]) => codes.test(codeOf(error)))?.[1];
}

export function databaseError(error: unknown): ZipleafError {
  const cause = writeFailureCause(error);
  return cause ? new ZipleafError('unreadable', cause) : diskError(error);
}
