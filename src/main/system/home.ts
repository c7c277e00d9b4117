import { chmodSync, readdirSync, statSync } from 'node:fs';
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

/** For a file that no other account may read. */
export const PRIVATE_MODE = 0o600;

const OWN_NAME =
  /^(?:(?:library|library-backup|library-damaged-\w+|cache)\.db.*|library-(?:reserve|unsaved-.+)|electron|languages|scratch|browser-window)$/;

/** Shuts other accounts out of Zipleaf's files. `ZIPLEAF_HOME` may be a folder with more in it. */
export function makePrivate({ data, cache }: Home): void {
  for (const folder of new Set([data, cache])) {
    try {
      const names = readdirSync(folder);
      const own = names.filter((name) => OWN_NAME.test(name)).map((name) => join(folder, name));
      for (const path of own.length === names.length ? [folder, ...own] : own) {
        const { mode = 0 } = statSync(path, { throwIfNoEntry: false }) ?? {};
        if (mode & 0o077) chmodSync(path, mode & 0o700);
      }
    } catch {
      // It has yet to be made, or its drive is read-only or has no permissions.
    }
  }
}

export function desktopProfile({ data }: Home): string {
  return join(data, 'electron');
}
