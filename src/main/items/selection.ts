import { stat } from 'node:fs/promises';
import { basename, dirname, relative, sep } from 'node:path';
import { causeOf, toFailure, withFileName, ZipleafError } from '../../shared/errors.ts';
import { isPictureName } from '../../shared/files/names.ts';
import { inReadingOrder } from '../../shared/files/order.ts';
import { checkEntryCount, type Container } from '../containers/container.ts';
import { rethrow } from '../containers/disk-error.ts';
import { isWithin } from '../containers/disk-names.ts';
import { fileEntry } from '../containers/file-entry.ts';
import { readableName } from '../containers/name-encoding.ts';
import { makeAlbum } from './album.ts';
import type { Item, Page } from './item.ts';
import { commonExport } from './sidecars/part-names.ts';

function commonFolder(paths: readonly string[]): string {
  let folder = dirname(paths[0] ?? '');
  const holdsAll = (): boolean => paths.every((path) => isWithin(path, folder));
  while (!holdsAll() && dirname(folder) !== folder) folder = dirname(folder);
  return folder;
}

/** Several loose pictures, as one album. */
export async function openSelection(paths: readonly string[]): Promise<Item> {
  const folder = commonFolder(paths);
  const container: Container = { entries: [], warnings: [] };
  const failures: ZipleafError[] = [];
  for (const path of paths) {
    try {
      if (!isPictureName(path)) throw new ZipleafError('unsupported', { key: 'notPicture' });
      const name = relative(folder, path).replaceAll(sep, '/');
      container.entries.push(fileEntry(name, path, await stat(path).catch(rethrow)));
    } catch (error) {
      failures.push(withFileName(basename(path), error));
    }
  }
  if (failures[0] && container.entries.length === 0) throw failures[0];
  container.warnings = failures.map(causeOf);
  return {
    ...makeAlbum(folder, readableName(folder), container.entries, container),
    isSelection: true,
  };
}

function underTitle({ title }: Item, pages: readonly Page[]): Page[] {
  return pages.map((page) => ({
    ...page,
    entry: { ...page.entry, name: `${title.replaceAll('/', ' ')}/${page.entry.name}` },
  }));
}

type Joined = Pick<Item, 'title' | 'pages' | 'films'> & Partial<Item>;

/** A folder may be spread over all the parts of an export, so their files are sorted together. */
function mergedParts(parts: readonly Item[], title: string): Joined {
  const inOrder = (pages: Page[]): Page[] => inReadingOrder(pages, ({ entry }) => entry.name);
  return {
    title,
    pages: inOrder(parts.flatMap(({ pages }) => pages)),
    films: inOrder(parts.flatMap(({ films = [] }) => films)),
    others: inReadingOrder(
      parts.flatMap(({ others }) => others),
      ({ name }) => name,
    ),
  };
}

/** A picture stands for itself here, and not for the folder that it opens. */
function asFolders(items: readonly Item[]): Joined {
  const own = items.map((item) =>
    item.openedAtPicture
      ? {
          ...item,
          pages: item.pages.filter((_, at) => at === item.start),
          films: item.films?.filter((_, at) => item.pages.length + at === item.start),
        }
      : item,
  );
  return {
    title: [...new Set(items.map(({ title }) => title))].join(', '),
    pages: own.flatMap((item) => underTitle(item, item.pages)),
    films: own.flatMap((item) => underTitle(item, item.films ?? [])),
  };
}

/** Several items of any kind as one album. One that fails becomes a warning. */
export async function joinItems(
  paths: readonly string[],
  open: (path: string) => Promise<Item>,
): Promise<Item> {
  const [items, failures]: [Item[], unknown[]] = [[], []];
  for (const path of paths) {
    await open(path).then(
      (item) => items.push(item),
      (error: unknown) => failures.push(error),
    );
  }
  if (items.length === 0) throw failures[0];
  const exported = commonExport(paths.map((path) => basename(path)));
  const joined = exported ? mergedParts(items, exported) : asFolders(items);
  checkEntryCount(joined.pages.length);
  // It is usual for a part to hold only sidecars.
  const warnings = failures
    .filter((failure) => !exported || toFailure(failure).code !== 'no-pages')
    .map(causeOf);
  return {
    ...makeAlbum(commonFolder(paths), joined.title, [], { entries: [], warnings }),
    ...joined,
    isSelection: true,
    isJoined: true,
    isEncrypted: items.some(({ isEncrypted }) => isEncrypted),
  };
}
