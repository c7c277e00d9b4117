/** The real decoder, as installed without its optional package. */
import Module from 'node:module';

// `registerHooks` does not reach `require.resolve`.
const resolve = Module._resolveFilename;
Module._resolveFilename = (name, ...rest) =>
  resolve.call(Module, name.replace(/^libheif-js/, './not-installed'), ...rest);

await import('../../src/main/imaging/worker.ts');
