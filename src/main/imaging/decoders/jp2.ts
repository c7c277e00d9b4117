/** JPEG 2000, through the OpenJPEG in pdf.js. Its API is internal, so the version is pinned. */
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { JpxImage } from 'pdfjs-dist/image_decoders/pdf.image_decoders.mjs';
import { messageOf, ZipleafError } from '../../../shared/errors.ts';
import type { Decoder } from './decoder.ts';
import {
  closeIfCutShort,
  halvingsFor,
  readJp2Colours,
  readJp2Header,
  readJp2Metadata,
  reducedSize,
} from './jp2-header.ts';
import { dropAlpha, fromPixels } from './pixels.ts';
import { orientationIn } from './tiff-directories.ts';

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
    const hasAlpha = header.components % 2 === (readJp2Colours(bytes).isCmyk ? 1 : 0);
    const { width, height } = reducedSize(header, 0);
    const metadata = readJp2Metadata(bytes);
    const isSideways = (orientationIn(metadata.exif) ?? 1) > 4;
    return Promise.resolve({
      ...(isSideways ? { width: height, height: width } : { width, height }),
      ...metadata,
      hasAlpha,
      bits: header.bits,
      browserType: null,
      isAnimated: false,
    });
  },

  async decode(bytes, scale) {
    const header = readJp2Header(bytes);
    const reducePower = halvingsFor(header, scale);
    // Any count but 0 skips the file's colour conversion, which sYCC needs and grey does not.
    const numComponents = header.components === 2 ? 2 : 0;
    // Without this, a fourth component is overwritten as opaque.
    const smaskInData = header.components === 4;
    const pixels = await JpxImage.instance
      .decode(closeIfCutShort(bytes), { numComponents, reducePower, smaskInData })
      .catch((error: unknown) => {
        const [detail = ''] = messageOf(error).split('\n');
        throw new ZipleafError('damaged', {
          key: 'undecodableBecause',
          format: 'JPEG 2000',
          detail,
        });
      });
    const size = reducedSize(header, reducePower);
    // Three components come with an opaque fourth, which would make scaling a third slower.
    const isPadded = header.components === 3 && pixels.length === 4 * size.width * size.height;
    return fromPixels(isPadded ? dropAlpha(pixels) : pixels, size, {
      ...readJp2Colours(bytes),
      orientation: orientationIn(readJp2Metadata(bytes).exif),
    });
  },
};
