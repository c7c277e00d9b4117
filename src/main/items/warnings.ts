import { naming } from '../../shared/errors.ts';
import type { Entry } from '../containers/container.ts';

/** Reads a file that an item can do without: a failure becomes a warning that names it. */
export async function orWarn<T>(
  entry: Entry,
  warnings: string[],
  read: () => Promise<T>,
): Promise<T | undefined> {
  try {
    return await read();
  } catch (error) {
    warnings.push(naming(entry.name, error).message);
    return undefined;
  }
}
