/** The part of yazl that is used. It ships no types. */
declare module 'yazl' {
  import type { PassThrough, Readable } from 'node:stream';

  export class ZipFile {
    outputStream: PassThrough;
    addReadStreamLazy(
      name: string,
      options: { compress: boolean; size: number; mtime?: Date },
      open: (give: (error: null, stream: Readable) => void) => void,
    ): void;
    end(): void;
  }
}
