import { fileURLToPath } from 'node:url';

const source = (path) => fileURLToPath(new URL(`../../src/main/${path}`, import.meta.url));

/** Node runs the TypeScript as it is, so an engine with these needs no build. */
export const WORKERS = {
  decoders: { node: process.execPath, script: source('imaging/worker.ts') },
  textScript: source('text/worker.ts'),
  archiveScript: source('processes/seven-zip-worker.ts'),
};
