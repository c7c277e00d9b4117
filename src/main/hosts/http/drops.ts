/** A browser gives a dropped file's bytes but not its path, so they are copied to scratch. */
import { sep } from 'node:path';
import { withFileName, ZipleafError } from '../../../shared/errors.ts';
import { GIB, MAX_UPLOAD_BYTES } from '../../../shared/limits.ts';
import type { Scratch } from '../../containers/scratch.ts';

/** Loose pictures take their title from the folder that they lie in. */
const LOOSE_FILES = 'Pictures';

function isPlainName(part: string): boolean {
  const forbidden = sep === '/' ? /[\0/]/ : /[\0/\\:]/;
  return part !== '' && part !== '.' && part !== '..' && !forbidden.test(part);
}

function checkUploadSize(bytes: number): void {
  if (bytes <= MAX_UPLOAD_BYTES) return;
  const limit = MAX_UPLOAD_BYTES / GIB;
  throw new ZipleafError(
    'too-large',
    `it is past the limit of ${limit} GiB for a file that is sent`,
  );
}

export async function* boundedBody(request: Request): AsyncGenerator<Uint8Array> {
  checkUploadSize(Number(request.headers.get('Content-Length')));
  let total = 0;
  for await (const chunk of request.body ?? []) {
    checkUploadSize((total += chunk.length));
    yield chunk;
  }
}

/** Stores one file of a drop, and returns the path of its name's first part. */
export async function saveDropped(
  scratch: Scratch,
  drop: string,
  name: string,
  request: Request,
): Promise<string> {
  const parts = [drop, LOOSE_FILES, ...name.split('/')];
  try {
    if (!parts.every(isPlainName)) throw new ZipleafError('bad-request', 'it is not a usable name');
    await scratch.write(parts, boundedBody(request));
    return scratch.path(...parts.slice(0, 3));
  } catch (error) {
    throw withFileName(name, error);
  }
}
