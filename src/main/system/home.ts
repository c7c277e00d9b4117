import { rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import envPaths from 'env-paths';

/** Where Zipleaf keeps its own files. Everything under `cache` can be deleted. */
export interface Home {
  data: string;
  cache: string;
}

export function findHome(env: NodeJS.ProcessEnv): Home {
  if (env.ZIPLEAF_HOME)
    return { data: resolve(env.ZIPLEAF_HOME), cache: resolve(env.ZIPLEAF_HOME) };
  const { data, cache } = envPaths('zipleaf', { suffix: '' });
  return { data, cache };
}

/** Chromium keeps titles, paths and thumbnails of its own, and cannot delete those of one item. */
export async function removeWindowTraces({ data, cache }: Home): Promise<void> {
  for (const folder of [join(cache, 'browser'), join(data, 'electron/Session Storage')])
    await rm(folder, { recursive: true, force: true, maxRetries: 2 });
}
