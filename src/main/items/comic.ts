import { setTimeout } from 'node:timers/promises';
import { folderOf, isComicInfoName, isJunk } from '../../shared/files/names.ts';
import type { Container, Entry } from '../containers/container.ts';
import { needsUnpacking } from '../containers/read.ts';
import { chaptersOf } from './chapters.ts';
import { readComicInfo } from './comic-info.ts';
import type { Item } from './item.ts';

/** Long enough for all but a solid archive that keeps its description at the far end. */
const TIMEOUT_MS = 600;

export interface ComicTools {
  /** With it, opening does not wait long for a description, which is passed on when it comes. */
  onLateDescription?: (description: Partial<Item>) => void;
}

async function describe(album: Item, info: Entry): Promise<Partial<Item>> {
  const warnings = [...album.warnings];
  const { metadata, bookmarks } = await readComicInfo(info, warnings);
  const marked = bookmarks.filter(({ index }) => index < album.pages.length);
  return {
    title: metadata.title?.[0] ?? album.title,
    direction: metadata.manga?.[0] === 'YesAndRightToLeft' ? 'rtl' : 'ltr',
    metadata,
    ...(marked.length > 0 && { contents: marked.sort((a, b) => a.index - b.index) }),
    warnings,
  };
}

async function describeInTime(
  album: Item,
  info: Entry,
  { onLateDescription }: ComicTools,
): Promise<Partial<Item> | undefined> {
  const description = describe(album, info);
  if (!onLateDescription || !needsUnpacking(info)) return description;
  const early = await Promise.race([description, setTimeout(TIMEOUT_MS, undefined)]);
  if (!early) void description.then(onLateDescription);
  return early;
}

/** Makes an album a comic if its name or a ComicInfo.xml says that it is one. */
export async function asComic(
  album: Item,
  { entries }: Container,
  isFolder: boolean,
  tools: ComicTools,
): Promise<Item | null> {
  // In an archive it may lie anywhere. In a folder, one in a subfolder is only that subfolder's.
  const coversAll = (name: string): boolean =>
    !isFolder || album.pages.every(({ entry }) => entry.name.startsWith(folderOf(name)));
  const candidates = entries.filter(
    ({ name }) => isComicInfoName(name) && !isJunk(name) && coversAll(name),
  );
  // Several of them, none at the root, describe the chapters and not the whole.
  const info =
    candidates.length === 1 ? candidates[0] : candidates.find(({ name }) => !name.includes('/'));
  if (candidates.length === 0 && !/\.cb\w$/i.test(album.path)) return null;

  return {
    ...album,
    kind: 'comic',
    contents: chaptersOf(album.pages.map(({ entry }) => entry.name)),
    others: album.others.filter((other) => other !== info),
    ...(info && (await describeInTime(album, info, tools))),
  };
}
