import { toFailure, ZipleafError } from '../../../shared/errors.ts';

/** A fault that we did not foresee may name a path of the server, so its words stay here. */
export function forVisitor(error: unknown): ZipleafError {
  const { code, message } = toFailure(error);
  return new ZipleafError(code, code === 'internal' ? 'The server could not do this' : message);
}
