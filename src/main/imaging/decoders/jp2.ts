/** JPEG 2000, through the OpenJPEG in pdf.js. Its API is internal, so the version is pinned. */
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { JpxImage } from 'pdfjs-dist/image_decoders/pdf.image_decoders.mjs';
import sharp from 'sharp';
import { messageOf, ZipleafError } from '../../../shared/errors.ts';
import type { Decoder } from './decoder.ts';
import { halvingsFor, readJp2Header, reducedSize } from './jp2-header.ts';

const wasmPath = createRequire(import.meta.url).resolve('pdfjs-dist/wasm/openjpeg.wasm');

JpxImage.setOptions({
  useWasm: true,
  useWorkerFetch: false,
  getHandler: () => ({ sendWithPromise: () => readFile(wasmPath) }),
});

export const jp2Decoder: Decoder = {
  isCostly: true,
  // OpenJPEG holds four bytes a sample, in WebAssembly's 2 GiB.
  maxPixels: 120e6,

  readHeader(bytes) {
    const header = readJp2Header(bytes);
    const hasAlpha = header.components % 2 === 0;
    const size = reducedSize(header, 0);
    return Promise.resolve({ ...size, hasAlpha, browserType: null, isAnimated: false });
  },

  async decode(bytes, scale) {
    const header = readJp2Header(bytes);
    const reducePower = halvingsFor(header, scale);
    // Any other `numComponents` skips the file's own colour conversion, and sYCC comes out wrong.
    const pixels = await JpxImage.instance
      .decode(bytes, { numComponents: 0, reducePower })
      .catch((error: unknown) => {
        const cause = messageOf(error).split('\n')[0];
        throw new ZipleafError('damaged', `the JPEG 2000 data cannot be decoded (${cause})`);
      });
    const size = reducedSize(header, reducePower);
    const channels = pixels.length / (size.width * size.height);
    if (channels !== 1 && channels !== 2 && channels !== 3 && channels !== 4) {
      throw new ZipleafError('unsupported', 'this kind of JPEG 2000 cannot be shown');
    }
    return sharp(pixels, { raw: { ...size, channels }, limitInputPixels: false });
  },
};
