import { Readable } from 'node:stream';
import { ZipFile } from 'yazl';

/** Resolves when the file's turn has come, so that no more than two are in memory. */
function append(zip: ZipFile, name: string, size: number, content: Buffer[]): Promise<void> {
  return new Promise((resolve) =>
    // Pictures are compressed already.
    zip.addReadStreamLazy(name, { compress: false, size }, (give) => {
      // Taken out of the list, as yazl keeps this function until the end.
      give(null, Readable.from(content.splice(0)));
      resolve();
    }),
  );
}

/** A ZIP that is made as fast as it is read. A failure of `files` ends it with that error. */
export async function* zipStream(
  files: AsyncIterable<{ name: string; bytes: Buffer }>,
): AsyncGenerator<Buffer> {
  const zip = new ZipFile();
  const feed = async (): Promise<void> => {
    for await (const { name, bytes } of files) await append(zip, name, bytes.length, [bytes]);
    zip.end();
  };
  feed().catch((error: Error) => zip.outputStream.destroy(error));
  yield* zip.outputStream;
}
