/** JPEG XL, through libjxl, which gives the picture upright and in sRGB. */
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import decodeJxl, { init } from '@jsquash/jxl/decode.js';
import { ZipleafError } from '../../../shared/errors.ts';
import type { Decoder } from './decoder.ts';
import { readJxlHeader } from './jxl-header.ts';
import { dropAlpha, fromPixels } from './pixels.ts';

const wasmPath = createRequire(import.meta.url).resolve('@jsquash/jxl/codec/dec/jxl_dec.wasm');
// Without a compiled module, the package would fetch one.
const wasm = await WebAssembly.compile(await readFile(wasmPath));
/** The package's types leave out the first parameter. */
const start = init as unknown as (module: WebAssembly.Module) => Promise<unknown>;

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
    // A new instance each time: its memory never shrinks, and a failure leaves it unusable.
    await start(wasm);
    const { data, width, height } = await decodeJxl(bytes as unknown as ArrayBuffer).catch(() => {
      throw new ZipleafError('damaged', 'the JPEG XL data cannot be decoded');
    });
    return fromPixels(readJxlHeader(bytes).hasAlpha ? data : dropAlpha(data), { width, height });
  },
};
