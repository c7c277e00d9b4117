/** JPEG XL, through libjxl, which gives the picture upright and in sRGB. */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { ZipleafError } from '../../../shared/errors.ts';
import type { Decoder } from './decoder.ts';
import { readJxlHeader } from './jxl-header.ts';
import { dropAlpha, fromPixels } from './pixels.ts';

const wasmPath = createRequire(import.meta.url).resolve('@jsquash/jxl/codec/dec/jxl_dec.wasm');
// Without a compiled module, the package would fetch one.
const wasm = new WebAssembly.Module(readFileSync(wasmPath));
/** The package's types leave out the first parameter. */
type Init = (module: WebAssembly.Module) => Promise<unknown>;

const MAX_PIXELS_WITH_ALPHA = 36e6;

export const jxlDecoder: Decoder = {
  isCostly: true,
  // libjxl holds the picture several times over as floats, in WebAssembly's 2 GiB.
  maxPixels: 50e6,

  readHeader(bytes) {
    const header = readJxlHeader(bytes);
    const maxPixels = header.hasAlpha ? MAX_PIXELS_WITH_ALPHA : undefined;
    return Promise.resolve({ ...header, maxPixels, browserType: null, isAnimated: false });
  },

  async decode(bytes) {
    // The package is an ES module, whose default export a static import loses in a CommonJS build.
    const { default: decodeJxl, init } = await import('@jsquash/jxl/decode.js');
    // A new instance each time: its memory never shrinks, and a failure leaves it unusable.
    await (init as unknown as Init)(wasm);
    const { data, width, height } = await decodeJxl(bytes as unknown as ArrayBuffer).catch(() => {
      throw new ZipleafError('damaged', { key: 'undecodable', format: 'JPEG XL' });
    });
    return fromPixels(readJxlHeader(bytes).hasAlpha ? data : dropAlpha(data), { width, height });
  },
};
