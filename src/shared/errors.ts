import { about, type Cause, inEnglish } from './causes.ts';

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

/** The one shape a failure has, on every transport. It is put into words only where it is shown. */
export interface Failure {
  code: ErrorCode;
  cause: Cause;
}

/** A result as data: neither IPC nor a pipe carries an error's own properties. */
export type Outcome<T> = { value: T } | { error: Failure };

export class ZipleafError extends Error implements Failure {
  readonly code: ErrorCode;
  override readonly cause: Cause;

  constructor(code: ErrorCode, cause: Cause, file?: string) {
    const named = file === undefined ? cause : about(file, cause);
    super(inEnglish(named));
    this.code = code;
    this.cause = named;
  }
}

/** `tried` is the password that did not work, if one was given. */
export function passwordError(tried: string | undefined): ZipleafError {
  return tried
    ? new ZipleafError('password-wrong', { key: 'passwordWrong' })
    : new ZipleafError('password-needed', { key: 'passwordNeeded' });
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function causeOf(error: unknown): Cause {
  return error instanceof ZipleafError ? error.cause : { key: 'other', detail: messageOf(error) };
}

export function toFailure(error: unknown, fallback: ErrorCode = 'internal'): Failure {
  return { code: error instanceof ZipleafError ? error.code : fallback, cause: causeOf(error) };
}

/** A failure as other programs get it, from `--json` and from the server's routes. */
export function forPrograms({ code, cause }: Failure): { code: ErrorCode; message: string } {
  return { code, message: inEnglish(cause) };
}

export function withFileName(file: string, error: unknown): ZipleafError {
  const { code, cause } = toFailure(error);
  return new ZipleafError(code, cause, file);
}

/** Puts `shown` in place of `file`, for a file that the user knows by another name. */
export function withOtherName(error: unknown, file: string, shown: string): ZipleafError {
  const { code, cause } = toFailure(error);
  const files = cause.files?.slice(cause.files[0] === file ? 1 : 0);
  return new ZipleafError(code, { ...cause, files }, shown);
}

export function sourceFolderError(folder: string): ZipleafError {
  return new ZipleafError('bad-request', { key: 'sourceFolder' }, folder);
}

export function cancelled(): ZipleafError {
  return new ZipleafError('cancelled', { key: 'cancelled' });
}

export function isCancellation(error: unknown): boolean {
  return toFailure(error).code === 'cancelled';
}

export function unwrap<T>(outcome: Outcome<T>): T {
  if ('error' in outcome) throw new ZipleafError(outcome.error.code, outcome.error.cause);
  return outcome.value;
}
