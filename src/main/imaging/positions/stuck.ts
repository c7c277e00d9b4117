import { ZipleafError } from '../../../shared/errors.ts';

/** A file may hold a position that cannot be taken out of it. */
export class PositionStuck extends ZipleafError {
  constructor(file?: string) {
    super('unsupported', { key: 'positionStuck' }, file);
  }
}

/** For `catch`: what to send in place of such a file. */
export function ifPositionStuck<T>(instead: () => T): (error: unknown) => T {
  return (error) => {
    if (error instanceof PositionStuck) return instead();
    throw error;
  };
}
