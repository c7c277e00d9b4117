import { fileURLToPath } from 'node:url';
import { test as base } from 'vitest';
import { ScratchFolder } from '../../src/main/containers/scratch-folder.ts';
import { Scratch } from '../../src/main/containers/scratch.ts';
import { createServices } from '../../src/main/engine/engine.ts';
import { openItem } from '../../src/main/items/open-item.ts';
import { SevenZipProcesses } from '../../src/main/processes/seven-zip.ts';
import { inEnglish } from '../../src/shared/causes.ts';
import { engineWithParts } from './engine-parts.ts';
import { createWorkspace } from './files.ts';
import { WORKERS } from './workers.ts';

export const FAULTY_DECODER = fileURLToPath(new URL('faulty-decoder.ts', import.meta.url));

export const test = base.extend({
  workspace: async ({}, use) => {
    const workspace = createWorkspace();
    await use(workspace);
    await workspace.remove();
  },

  /** What listing archives takes. */
  tools: async ({ workspace }, use) => {
    const processes = new SevenZipProcesses({
      node: process.execPath,
      script: WORKERS.archiveScript,
    });
    await use({
      scratch: new Scratch(new ScratchFolder(workspace.home)),
      sevenZip: (job, options) => processes.run(job, options),
    });
    processes.close();
  },

  /** Opens an item without a library. */
  open: ({ tools }, use) =>
    use((paths, options?) => openItem([paths].flat(), { ...tools, ...options })),

  /** Starts an engine on the workspace's home. Calling it again stands for a later run. */
  openEngine: async ({ workspace }, use) => {
    const engines = [];
    await use(({ decoders = {}, ...options } = {}) => {
      const services = createServices({
        home: { data: workspace.home, cache: workspace.home },
        ...WORKERS,
        decoders: { ...WORKERS.decoders, ...decoders },
        onWarning: (warning) => {
          throw new Error(inEnglish(warning));
        },
        ...options,
      });
      const engine = engineWithParts(services);
      engines.push(engine);
      return engine;
    });
    for (const engine of engines) engine.close();
  },
});
