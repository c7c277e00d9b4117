import { DJVU_SIGNATURE_BYTES, isDjvuName, sniffDjvu } from '../../shared/files/djvu.ts';
import { folderOf } from '../../shared/files/names.ts';
import type { Entry } from '../containers/container.ts';
import { readHead } from '../containers/read.ts';

/** An index takes about ten bytes a page, and its outline. */
const MAX_INDEX_BYTES = 2 ** 20;

async function kindOf(file: Entry): Promise<ReturnType<typeof sniffDjvu>> {
  return readHead(file, DJVU_SIGNATURE_BYTES).then(sniffDjvu, () => null);
}

/** The DjVu files that are no books of their own: single pages that lie beside an index. */
export async function findDjvuPages(files: readonly Entry[]): Promise<Set<Entry>> {
  const pages = new Set<Entry>();
  const named = files.filter(({ name }) => isDjvuName(name));
  for (const together of Map.groupBy(named, ({ name }) => folderOf(name)).values()) {
    if (together.length < 2 || together.every(({ size }) => size > MAX_INDEX_BYTES)) continue;
    const kinds: Awaited<ReturnType<typeof kindOf>>[] = [];
    for (const file of together) kinds.push(await kindOf(file));
    if (!kinds.includes('index')) continue;
    for (const [at, file] of together.entries())
      if (kinds[at] !== 'index' && kinds[at] !== 'bundled') pages.add(file);
  }
  return pages;
}
