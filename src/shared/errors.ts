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

  constructor(code: ErrorCode, message: string) {
    super(message);
    this.code = code;
  }
}

/** For when `tried`, which may be none, does not open something. */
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

/** Low layers state the cause; whoever knows the file puts its name in front. */
export function withFileName(file: string, error: unknown): ZipleafError {
  const { code, message } = toFailure(error);
  return new ZipleafError(code, `${file}: ${message}`);
}

export function unwrap<T>(outcome: Outcome<T>): T {
  if ('error' in outcome) throw new ZipleafError(outcome.error.code, outcome.error.message);
  return outcome.value;
}
