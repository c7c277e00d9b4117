import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { about } from '../../shared/causes.ts';
import { isJunk, isPackage } from '../../shared/files/names.ts';
import { addEntry, type Container } from './container.ts';
import { diskError, rethrow } from './disk-error.ts';
import { diskPath, hasEscapedBytes, namesIn } from './disk-names.ts';
import { fileEntry } from './file-entry.ts';
import { fileId } from './file-id.ts';
import { nameDecoderFor, readablePath } from './name-encoding.ts';

/** Enough calls in flight to hide a network drive's latency. */
const STATS_AT_ONCE = 256;

/** Tells whether a file or a folder on disk may be read. */
export type MayRead = (path: string) => Promise<boolean>;

interface Subfolder {
  path: string;
  name: string;
}

/** Whether a name in a folder may be, or hold, something to show. */
export function isWanted(folder: string, name: string): boolean {
  return !isJunk(name) && !isPackage(join(folder, name));
}

/**
 * Lists a folder's files and its subfolders'. Links are followed, loops are not.
 * If the subfolders hold more than `maxBelow` names, they are all left out.
 * So is whatever `mayRead` refuses, without a warning that would name it.
 */
export async function listFolder(
  root: string,
  maxBelow = Infinity,
  encoding?: string,
  { mayRead, signal }: { mayRead?: MayRead; signal?: AbortSignal } = {},
): Promise<Container> {
  const container: Container = { entries: [], warnings: [] };
  const warn = (name: string, error: unknown): void => {
    container.warnings.push(about(readablePath(name), diskError(error).cause));
  };

  async function addFiles(folder: string, prefix: string, names: string[]): Promise<Subfolder[]> {
    const subfolders: Subfolder[] = [];
    const wanted = names.filter((name) => isWanted(folder, name)).sort();
    for (let from = 0; from < wanted.length; from += STATS_AT_ONCE) {
      signal?.throwIfAborted();
      const batch = wanted.slice(from, from + STATS_AT_ONCE).map(async (own) => {
        const [path, name] = [join(folder, own), prefix + own];
        if (mayRead && !(await mayRead(path))) return { path, name };
        return {
          path,
          name,
          stats: await stat(diskPath(path)).catch((error: unknown) => warn(name, error)),
        };
      });
      for (const { path, name, stats } of await Promise.all(batch)) {
        if (stats?.isFile()) addEntry(container.entries, fileEntry(name, path, stats));
        else if (stats?.isDirectory()) subfolders.push({ path, name });
      }
    }
    return subfolders;
  }

  let allowance = maxBelow;
  async function descend(
    subfolders: Subfolder[],
    ancestors: (string | undefined)[],
  ): Promise<void> {
    for (const { path, name } of subfolders) {
      if (allowance <= 0) return;
      const own = await fileId(path);
      if (own && ancestors.includes(own)) continue;
      const names = (await namesIn(path).catch((error: unknown) => warn(name, error))) ?? [];
      allowance -= names.length;
      if (allowance > 0)
        await descend(await addFiles(path, `${name}/`, names), [...ancestors, own]);
    }
  }

  const subfolders = await addFiles(root, '', await namesIn(root).catch(rethrow));
  const top = { entries: [...container.entries], warnings: [...container.warnings] };
  await descend(subfolders, [await fileId(root)]);
  const isShallow = allowance <= 0 && subfolders.length > 0;
  return { ...(await withReadableNames(isShallow ? top : container, encoding)), isShallow };
}

async function withReadableNames(
  { entries, warnings }: Container,
  chosen?: string,
): Promise<Container> {
  const raw = (part: string): Buffer => Buffer.from(diskPath(part));
  const legacy = entries
    .filter(({ name }) => hasEscapedBytes(name))
    .flatMap(({ name }) => name.split('/').map(raw));
  const { encoding, decode } = await nameDecoderFor(legacy, legacy.length > 0 ? chosen : undefined);
  const readable = (part: string): string => (hasEscapedBytes(part) ? decode(raw(part)) : part);
  for (const entry of entries) {
    entry.name = (encoding ? entry.name.split('/').map(readable).join('/') : entry.name).normalize(
      'NFC',
    );
  }
  return { entries, warnings, encoding };
}
