import type { Stats } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { isLitter } from '../../shared/names.ts';
import { addEntry, type Container } from './container.ts';
import { diskError, fileEntry, rethrow } from './disk.ts';

/** Enough calls in flight to hide a network drive's latency. */
const STATS_AT_ONCE = 256;

interface Subfolder {
  path: string;
  name: string;
  stats: Stats;
}

function identity({ dev, ino }: Stats): string {
  return `${dev}:${ino}`;
}

/** Lists a folder's files, and with `deep` its subfolders'. Links are followed, loops are not. */
export async function listFolder(root: string, { deep = true } = {}): Promise<Container> {
  const container: Container = { entries: [], warnings: [] };
  const warn = (name: string, error: unknown): void => {
    container.warnings.push(`${name}: ${diskError(error).message}`);
  };

  async function addFiles(folder: string, prefix: string, names: string[]): Promise<Subfolder[]> {
    const subfolders: Subfolder[] = [];
    // Electron's fs shows an .asar file as a folder.
    const wanted = names.filter((name) => !isLitter(name) && !name.endsWith('.asar')).sort();
    for (let from = 0; from < wanted.length; from += STATS_AT_ONCE) {
      const batch = wanted.slice(from, from + STATS_AT_ONCE).map(async (own) => {
        const [path, name] = [join(folder, own), prefix + own];
        return { path, name, stats: await stat(path).catch((error: unknown) => warn(name, error)) };
      });
      for (const { path, name, stats } of await Promise.all(batch)) {
        if (stats?.isFile()) addEntry(container.entries, fileEntry(name, path, stats));
        else if (stats?.isDirectory()) subfolders.push({ path, name, stats });
      }
    }
    return subfolders;
  }

  async function descend(subfolders: Subfolder[], ancestors: string[]): Promise<void> {
    for (const { path, name, stats } of subfolders) {
      // Some network drives give every folder the inode 0.
      if (stats.ino !== 0 && ancestors.includes(identity(stats))) continue;
      const names = await readdir(path).catch((error: unknown) => warn(name, error));
      const below = await addFiles(path, `${name}/`, names ?? []);
      await descend(below, [...ancestors, identity(stats)]);
    }
  }

  const subfolders = await addFiles(root, '', await readdir(root).catch(rethrow));
  if (deep) await descend(subfolders, [identity(await stat(root).catch(rethrow))]);
  return container;
}
