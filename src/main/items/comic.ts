import { setTimeout } from 'node:timers/promises';
import pLimit from 'p-limit';
import type { Cause } from '../../shared/causes.ts';
import { isCancellation } from '../../shared/errors.ts';
import { folderOf, isComicInfoName, isJunk } from '../../shared/files/names.ts';
import { hasUnknownExtension } from '../../shared/files/other-files.ts';
import { SIGNATURE_BYTES, sniffPicture } from '../../shared/files/picture-format.ts';
import type { Fields } from '../../shared/model/item.ts';
import type { Container, Entry } from '../containers/container.ts';
import { readHead, whenUnpacked } from '../containers/read.ts';
import { isPage, makeAlbum } from './album.ts';
import { chaptersOf } from './chapters.ts';
import { isComicBookInfo, readComicBookInfo } from './comic-book-info.ts';
import { readComicInfo } from './comic-info.ts';
import { asEpub } from './epub/epub.ts';
import { type Item, READS_AT_ONCE } from './item.ts';
import { type MeasuringTools, withJoinedSpreads } from './joined-spreads.ts';

/** Long enough for all but a solid archive that keeps its description at the far end. */
const TIMEOUT_MS = 600;

export interface ComicTools extends MeasuringTools {
  /** With it, opening does not wait long for a description, which is passed on when it comes. */
  onLateDescription?: (description: Partial<Item>) => void;
}

function named(album: Item, metadata: Fields, warnings: Cause[]): Partial<Item> {
  return { title: metadata.title?.[0] ?? album.title, metadata, warnings };
}

function describeByComment(album: Item, { comment }: Container): Partial<Item> {
  const warnings = [...album.warnings];
  return named(album, readComicBookInfo(comment, warnings), warnings);
}

async function describe(album: Item, info: Entry, container: Container): Promise<Partial<Item>> {
  const warnings = [...album.warnings];
  const { metadata, bookmarks, ...marks } = await readComicInfo(info, album.pages.length, warnings);
  const isEmpty = Object.keys(metadata).length === 0;
  return {
    ...named(album, isEmpty ? readComicBookInfo(container.comment, warnings) : metadata, warnings),
    ...marks,
    direction: metadata.manga?.[0]?.toLowerCase() === 'yesandrighttoleft' ? 'rtl' : 'ltr',
    ...(bookmarks.length > 0 && { contents: bookmarks }),
  };
}

async function inTime(
  read: () => Promise<Partial<Item>>,
  info: Entry,
  { onLateDescription }: ComicTools,
): Promise<Partial<Item> | undefined> {
  const unpacking = onLateDescription && whenUnpacked(info);
  if (!unpacking) return read();
  // Closing the item ends the wait. Any other failure is met again by `read`, which reports it.
  const description = unpacking.then(read, (error) => (isCancellation(error) ? undefined : read()));
  const early = await Promise.race([description, setTimeout(TIMEOUT_MS, undefined)]);
  if (!early) void description.then((late) => late && onLateDescription(late));
  return early;
}

/** Downloaders save pages under the names in their addresses, which need not end as a picture's do. */
async function withUnnamedPages(album: Item, container: Container): Promise<Item> {
  const unknown = album.others.filter(({ name, size }) => size > 0 && hasUnknownExtension(name));
  if (unknown.length === 0) return album;
  const formats = await pLimit(READS_AT_ONCE).map(unknown, (entry) =>
    readHead(entry, SIGNATURE_BYTES).then(sniffPicture, () => null),
  );
  const found = new Set(unknown.filter((_, at) => formats[at]));
  const pages = container.entries.filter((entry) => found.has(entry) || isPage(entry));
  return { ...makeAlbum(album.path, album.title, pages, container), isListedByContent: true };
}

/**
 * Makes an album a comic if it is an EPUB of pictures, or if its name, a ComicInfo.xml or
 * ComicBookInfo says that it is one. Any other stays an album, but comics are also kept in plain
 * ZIPs and folders, so it has its joined spreads in place.
 */
export async function asComic(
  listed: Item,
  container: Container,
  isFolder: boolean,
  tools: ComicTools,
): Promise<Item> {
  const epub = await asEpub(listed, container, isFolder);
  if (epub) return epub;
  const hasComicName = /\.cb\w$/i.test(listed.path);
  const album = await withJoinedSpreads(
    hasComicName ? await withUnnamedPages(listed, container) : listed,
    tools,
  );

  // In an archive it may lie anywhere. In a folder, one in a subfolder is only that subfolder's.
  const coversAll = (name: string): boolean =>
    !isFolder || album.pages.every(({ entry }) => entry.name.startsWith(folderOf(name)));
  const candidates = container.entries.filter(
    ({ name }) => isComicInfoName(name) && !isJunk(name) && coversAll(name),
  );
  // Several of them, none at the root, describe the chapters and not the whole.
  const info =
    candidates.length === 1 ? candidates[0] : candidates.find(({ name }) => !name.includes('/'));
  if (candidates.length === 0 && !hasComicName && !isComicBookInfo(container.comment)) return album;
  const description = info
    ? await inTime(() => describe(album, info, container), info, tools)
    : describeByComment(album, container);

  return {
    ...album,
    kind: 'comic',
    contents: chaptersOf(album.pages.map(({ entry }) => entry.name)),
    others: album.others.filter((other) => other !== info),
    ...description,
  };
}
