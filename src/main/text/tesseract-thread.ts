/**
 * The entry of tesseract.js's own thread, kept from its cores for relaxed SIMD: those lack the
 * function that a floating-point model needs, and abort. It has no option for choosing a core.
 */
import { createRequire } from 'node:module';

const load = createRequire(createRequire(import.meta.url).resolve('tesseract.js'));
Object.assign(load('wasm-feature-detect') as object, { relaxedSimd: () => Promise.resolve(false) });
load('./worker-script/node/index.js');
