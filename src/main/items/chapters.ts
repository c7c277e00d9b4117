import { archiveTitle, isArchiveName } from '../../shared/files/names.ts';
import type { ContentsEntry } from '../../shared/model/item.ts';

/** Each folder is a chapter, under the one above it. A folder that holds everything is none. */
export function chaptersOf(pageNames: readonly string[]): ContentsEntry[] {
  const paths = pageNames.map((name) => name.split('/').slice(0, -1));
  const first = paths[0] ?? [];
  let shared = 0;
  while (shared < first.length && paths.every((path) => path[shared] === first[shared])) shared++;

  return paths.flatMap((path, index) => {
    const before = paths[index - 1] ?? first.slice(0, shared);
    const parting = path.findIndex((folder, depth) => folder !== before[depth]);
    return path.slice(parting === -1 ? path.length : parting).map((folder, offset) => ({
      title: isArchiveName(folder) ? archiveTitle(folder) : folder,
      level: parting + offset - shared + 1,
      index,
    }));
  });
}
