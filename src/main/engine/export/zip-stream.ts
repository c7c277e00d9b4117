import { Readable } from 'node:stream';
import { ZipFile } from 'yazl';
import type { Copy } from './copy.ts';

type Named = Copy & { name: string };

/** Resolves when the file's turn has come, so that no more than two are in memory. */
function append(zip: ZipFile, content: [Named]): Promise<void> {
  const [{ name, size, modified }] = content;
  // yazl cannot write a time before 1970.
  const mtime = modified && new Date(Math.max(0, modified.getTime()));
  return new Promise((resolve) =>
    // Pictures and films are compressed already.
    zip.addReadStreamLazy(name, { compress: false, size, mtime }, (give) => {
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
export async function* zipStream(files: AsyncIterable<Named>): AsyncGenerator<Buffer> {
  const zip = new ZipFile();
  const feed = async (): Promise<void> => {
    for await (const file of files) await append(zip, [file]);
    zip.end();
  };
  feed().catch((error: Error) => zip.outputStream.destroy(error));
  yield* zip.outputStream;
}
