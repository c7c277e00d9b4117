import { createWriteStream } from 'node:fs';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import busboy from 'busboy';
import { MAX_TITLE_LENGTH } from '../../../shared/contract/shelf.ts';
import { messageOf, ZipleafError } from '../../../shared/errors.ts';
import { baseName } from '../../../shared/files/names.ts';
import { diskError } from '../../containers/disk-error.ts';

const LIMITS = { files: 1, fields: 8, fieldSize: 4 * MAX_TITLE_LENGTH };

export interface UploadForm {
  title: string;
  /** As the visitor's browser gave it. It is only ever shown. */
  fileName: string;
}

/** Streams the form's file to `path`. When this ends, well or not, the file is closed. */
export async function receiveForm(
  request: Request,
  body: AsyncIterable<Uint8Array>,
  path: string,
): Promise<UploadForm> {
  const form = { title: '', fileName: '' };
  let writing: Promise<unknown> | undefined;
  try {
    const headers = { 'content-type': request.headers.get('Content-Type') ?? '' };
    const parser = busboy({ headers, limits: LIMITS, defParamCharset: 'utf8' });
    parser.on('field', (name, value) => {
      if (name === 'book_title')
        form.title = value
          .replace(/[\s\p{Cc}]+/gu, ' ')
          .trim()
          .slice(0, MAX_TITLE_LENGTH);
    });
    parser.on('file', (name, bytes, { filename = '' }) => {
      if (name !== 'zip_file') return void bytes.on('error', () => undefined).resume();
      form.fileName = baseName(filename);
      const file = createWriteStream(path, { flush: true });
      file.on(
        'error',
        (error: NodeJS.ErrnoException) => error.syscall && parser.destroy(diskError(error)),
      );
      writing = pipeline(bytes, file).then(
        () => null,
        (error: unknown) => error,
      );
    });
    await pipeline(Readable.from(body), parser);
  } catch (error) {
    await writing;
    throw error instanceof ZipleafError
      ? error
      : new ZipleafError('bad-request', { key: 'formUnreadable', detail: messageOf(error) });
  }
  if (!writing) throw new ZipleafError('bad-request', { key: 'formLacksFile' });
  const failure = await writing;
  if (failure) throw diskError(failure);
  return form;
}
