declare module 'pdfjs-dist/image_decoders/pdf.image_decoders.mjs' {
  export class JpxImage {
    static readonly instance: JpxImage;
    static setOptions(options: {
      useWasm: boolean;
      useWorkerFetch: boolean;
      getHandler: () => { sendWithPromise: () => Promise<Uint8Array> };
    }): void;
    decode(
      bytes: Uint8Array,
      options: { numComponents: number; reducePower: number; smaskInData: boolean },
    ): Promise<Uint8ClampedArray>;
  }
}
