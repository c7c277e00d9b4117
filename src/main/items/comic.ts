import { baseName, folderOf, isLitter } from '../../shared/names.ts';
import type { Container } from '../containers/container.ts';
import type { Item } from './item.ts';
import { readFields } from './xml/fields.ts';

function fieldName(element: string): string {
  const name = element.toLowerCase();
  return name === 'writer' ? 'creator' : name;
}

/** Makes an album a comic if its name or a ComicInfo.xml says that it is one. */
export async function asComic(
  album: Item,
  { entries }: Container,
  isFolder: boolean,
): Promise<Item | null> {
  // In an archive it may lie anywhere. In a folder, one in a subfolder is only that subfolder's.
  const coversAll = (name: string): boolean =>
    !isFolder || album.pages.every(({ entry }) => entry.name.startsWith(folderOf(name)));
  const candidates = entries.filter(
    ({ name }) =>
      baseName(name).toLowerCase() === 'comicinfo.xml' && !isLitter(name) && coversAll(name),
  );
  // Several of them, none at the root, describe the chapters and not the whole.
  const info =
    candidates.length === 1 ? candidates[0] : candidates.find(({ name }) => !name.includes('/'));
  if (candidates.length === 0 && !/\.cb\w$/i.test(album.path)) return null;

  const warnings = [...album.warnings];
  const metadata = info ? await readFields(info, warnings, fieldName) : {};
  return {
    ...album,
    kind: 'comic',
    title: metadata.title?.[0] ?? album.title,
    direction: metadata.manga?.[0] === 'YesAndRightToLeft' ? 'rtl' : 'ltr',
    metadata,
    others: album.others.filter((other) => other !== info),
    warnings,
  };
}
