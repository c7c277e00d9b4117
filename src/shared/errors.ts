export type ErrorCode =
  | 'not-found'
  | 'unreadable'
  | 'unsupported'
  | 'no-pages'
  | 'damaged'
  | 'too-large'
  | 'password-needed'
  | 'password-wrong'
  | 'bad-request'
  | 'cancelled'
  | 'internal';

/** The one shape a failure has, on every transport and in `--json` output. */
export interface Failure {
  code: ErrorCode;
  message: string;
}

/** A result as data: neither IPC nor a pipe carries an error's own properties. */
export type Outcome<T> = { value: T } | { error: Failure };

export class ZipleafError extends Error implements Failure {
  readonly code: ErrorCode;
  /** The message, without the name of `file` in front. */
  readonly reason: string;
  readonly file: string | undefined;

  constructor(code: ErrorCode, reason: string, file?: string) {
    super(file === undefined ? reason : `${file}: ${reason}`);
    this.code = code;
    this.reason = reason;
    this.file = file;
  }
}

/** For a request that failed with no cause given. */
export const NOT_LOADED = 'it could not be loaded';

/** `tried` is the password that did not work, if one was given. */
export function passwordError(tried: string | undefined): ZipleafError {
  return tried
    ? new ZipleafError('password-wrong', 'the password is wrong')
    : new ZipleafError('password-needed', 'it needs a password');
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function toFailure(error: unknown, fallback: ErrorCode = 'internal'): Failure {
  return { code: error instanceof ZipleafError ? error.code : fallback, message: messageOf(error) };
}

/** Low layers report only the cause. The caller that knows the file puts its name in front. */
export function withFileName(file: string, error: unknown): ZipleafError {
  const { code, message } = toFailure(error);
  return new ZipleafError(code, message, file);
}

/** Puts `shown` in place of `file`, for a file that the user knows by another name. */
export function withOtherName(error: unknown, file: string, shown: string): ZipleafError {
  const isAboutFile = error instanceof ZipleafError && error.file === file;
  return isAboutFile
    ? new ZipleafError(error.code, error.reason, shown)
    : withFileName(shown, error);
}

export function sourceFolderError(folder: string): ZipleafError {
  const cause =
    'the pictures come from this folder, and Zipleaf never writes there; choose another';
  return new ZipleafError('bad-request', cause, folder);
}

export function cancelled(): ZipleafError {
  return new ZipleafError('cancelled', 'it is no longer wanted');
}

export function isCancellation(error: unknown): boolean {
  return toFailure(error).code === 'cancelled';
}

export function unwrap<T>(outcome: Outcome<T>): T {
  if ('error' in outcome) throw new ZipleafError(outcome.error.code, outcome.error.message);
  return outcome.value;
}
