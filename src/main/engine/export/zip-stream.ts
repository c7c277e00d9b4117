import { Readable } from 'node:stream';
import { ZipFile } from 'yazl';
import type { Original } from './original.ts';

/** Resolves when the file's turn has come, so that no more than two are in memory. */
function append(zip: ZipFile, name: string, size: number, content: Original[]): Promise<void> {
  return new Promise((resolve) =>
    // Pictures and films are compressed already.
    zip.addReadStreamLazy(name, { compress: false, size }, (give) => {
      // Taken out of the list, as yazl keeps this function until the end.
      const stream = Readable.from(content.pop()?.chunks() ?? []);
      give(
        null,
        stream.on('error', (error) => zip.outputStream.destroy(error)),
      );
      resolve();
    }),
  );
}

/** A ZIP that is made as fast as it is read. A failure of `files` ends it with that error. */
export async function* zipStream(
  files: AsyncIterable<Original & { name: string }>,
): AsyncGenerator<Buffer> {
  const zip = new ZipFile();
  const feed = async (): Promise<void> => {
    for await (const file of files) await append(zip, file.name, file.size, [file]);
    zip.end();
  };
  feed().catch((error: Error) => zip.outputStream.destroy(error));
  yield* zip.outputStream;
}
