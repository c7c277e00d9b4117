/** A browser gives a dropped file's bytes but not its path, so they are copied to scratch. */
import { join, sep } from 'node:path';
import { withFileName, ZipleafError } from '../../../shared/errors.ts';
import { Engine } from '../../engine/engine.ts';
import { boundedBody } from '../http/transport.ts';

/** Loose pictures take their title from the folder that they lie in. */
const LOOSE_FILES = 'Pictures';

function isPlainName(part: string): boolean {
  const forbidden = sep === '/' ? /[\0/]/ : /[\0/\\:]/;
  return part !== '' && part !== '.' && part !== '..' && !forbidden.test(part);
}

/** Stores one file of a drop, and returns the path of its name's first part. */
export async function saveDropped(
  engine: Engine,
  drop: string,
  name: string,
  request: Request,
): Promise<string> {
  const parts = [drop, LOOSE_FILES, ...name.split('/')];
  try {
    if (!parts.every(isPlainName)) throw new ZipleafError('bad-request', { key: 'unusableName' });
    const path = await engine.writeTemporary(parts, boundedBody(request));
    return join(path, ...parts.slice(3).map(() => '..'));
  } catch (error) {
    throw withFileName(name, error);
  }
}
