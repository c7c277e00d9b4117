import { baseName, isLitter } from '../../shared/names.ts';
import type { Container } from '../containers/container.ts';
import type { Item } from './item.ts';
import { readFields } from './xml/fields.ts';

function fieldName(element: string): string {
  const name = element.toLowerCase();
  return name === 'writer' ? 'creator' : name;
}

/** Makes an album a comic if its name or a ComicInfo.xml says that it is one. */
export async function asComic(album: Item, { entries }: Container): Promise<Item | null> {
  const candidates = entries.filter(
    ({ name }) => baseName(name).toLowerCase() === 'comicinfo.xml' && !isLitter(name),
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
    warnings,
  };
}
