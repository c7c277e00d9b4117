import type { Cause } from '../../shared/causes.ts';
import { messageOf, ZipleafError } from '../../shared/errors.ts';

const CAUSES: Partial<Record<string, Cause>> = {
  EACCES: { key: 'permissionDenied' },
  EPERM: { key: 'permissionDenied' },
  EISDIR: { key: 'isFolder' },
  ELOOP: { key: 'linkLoop' },
  EIO: { key: 'readError' },
  ENOSPC: { key: 'diskFull' },
  EROFS: { key: 'diskReadOnly' },
};

/** Turns a system error into one of ours. */
export function diskError(error: unknown): ZipleafError {
  if (error instanceof ZipleafError) return error;
  const code = (error as NodeJS.ErrnoException).code ?? '';
  if (code === 'ENOENT' || code === 'ENOTDIR') {
    return new ZipleafError('not-found', { key: 'noSuchPath' });
  }
  // Node ends its message with the whole path. It is removed here, and the caller adds the file's
  // name.
  const detail = messageOf(error).replace(/, \w+ '.*$/s, '');
  return new ZipleafError('unreadable', CAUSES[code] ?? { key: 'other', detail });
}

export function rethrow(error: unknown): never {
  throw diskError(error);
}
