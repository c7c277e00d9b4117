import { fileURLToPath } from 'node:url';
import { test as base } from 'vitest';
import { Scratch } from '../../src/main/containers/scratch.ts';
import { Engine } from '../../src/main/engine/engine.ts';
import { openItem } from '../../src/main/items/open-item.ts';
import { SevenZipProcesses } from '../../src/main/processes/seven-zip.ts';
import { createWorkspace } from './files.ts';

/** Node runs the TypeScript as it is, so these tests need no build. */
export const DECODER = fileURLToPath(new URL('../../src/main/imaging/worker.ts', import.meta.url));
const ARCHIVE_WORKER = fileURLToPath(
  new URL('../../src/main/processes/seven-zip-worker.ts', import.meta.url),
);
const TEXT_WORKER = fileURLToPath(new URL('../../src/main/text/worker.ts', import.meta.url));
export const FAULTY_DECODER = fileURLToPath(new URL('faulty-decoder.ts', import.meta.url));

export const test = base.extend({
  workspace: async ({}, use) => {
    const workspace = createWorkspace();
    await use(workspace);
    workspace.remove();
  },

  /** What listing archives takes. */
  tools: async ({ workspace }, use) => {
    const processes = new SevenZipProcesses({ node: process.execPath, script: ARCHIVE_WORKER });
    await use({ scratch: new Scratch(workspace.home), sevenZip: (job) => processes.run(job) });
    processes.close();
  },

  /** Opens an item without a library. */
  open: ({ tools }, use) =>
    use((paths, options?) => openItem([paths].flat(), { ...tools, ...options })),

  /** Starts a library on the workspace's home. Calling it again stands for a later run. */
  openEngine: async ({ workspace }, use) => {
    const libraries = [];
    await use(({ decoders = {}, ...options } = {}) => {
      const library = new Engine({
        home: { data: workspace.home, cache: workspace.home },
        decoders: { node: process.execPath, script: DECODER, ...decoders },
        textScript: TEXT_WORKER,
        archiveScript: ARCHIVE_WORKER,
        onWarning: (message) => {
          throw new Error(message);
        },
        ...options,
      });
      libraries.push(library);
      return library;
    });
    for (const library of libraries) library.close();
  },
});
