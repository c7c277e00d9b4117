import { bundledNode } from '../../../bin/bundled-node.js';
import { builtWorkers } from '../library/library.ts';
import { outsideAsar } from '../library/outside-asar.ts';

/** The workers and the real Node that runs them, in a checkout or in an installed app. */
export function findWorkers(
  appFolder: string,
  env: NodeJS.ProcessEnv,
): ReturnType<typeof builtWorkers> {
  const folder = outsideAsar(appFolder);
  return builtWorkers(folder, env.ZIPLEAF_NODE ?? bundledNode(folder) ?? 'node');
}
