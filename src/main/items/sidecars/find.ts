/** Finds the files that describe a picture, among those of its item. */
import { extensionOf, isJunk, withoutExtension } from '../../../shared/files/names.ts';
import { withoutPartNumbers } from '../../../shared/files/part-names.ts';
import type { Entry } from '../../containers/container.ts';
import { flickr, flickrAlbums } from './flickr.ts';
import { icloud, icloudAlbums } from './icloud.ts';
import { facebook, facebookAlbums, instagram } from './meta.ts';
import {
  type AlbumFinder,
  type AlbumReader,
  byName,
  type Sidecar,
  type SidecarFinder,
  type SidecarReader,
} from './sidecar.ts';
import { takeoutAlbums } from './takeout-albums.ts';
import { ente, takeout } from './takeout.ts';

const keyOf = (name: string): string => withoutPartNumbers(name).toLowerCase();

const xmp: SidecarReader = {
  accepts: (name) => extensionOf(name) === 'xmp',
  finder: byName(
    (file) => keyOf(withoutExtension(file)),
    (picture) => [picture, withoutExtension(picture)].map(keyOf),
    async (text) => (await import('../../imaging/metadata/xmp.ts')).parseXmp(text),
  ),
};

const SERVICES = [takeout, ente, flickr, icloud, facebook, instagram];
/** Best first: XMP is what the user's own programs write. */
const READERS = [xmp, ...SERVICES];
const ALBUM_READERS: AlbumReader[] = [
  { accepts: takeout.accepts, read: takeoutAlbums },
  ...[icloudAlbums, facebookAlbums, flickrAlbums],
];
const SERVICES_FILES = [...SERVICES, ...ALBUM_READERS];
const EXTENSIONS = /\.(?:xmp|json|csv)$/i;

export function isFromService({ name }: Entry): boolean {
  return SERVICES_FILES.some(({ accepts }) => accepts(name));
}

export async function albumFinder(entries: readonly Entry[]): Promise<AlbumFinder> {
  const finders: AlbumFinder[] = [];
  for (const { accepts, read } of ALBUM_READERS) {
    const files = entries.filter(({ name }) => accepts(name) && !isJunk(name));
    if (files.length > 0) finders.push(await read(files));
  }
  return async (picture, supplements) => {
    const titles = [];
    for (const find of finders) titles.push(...(await find(picture, supplements)));
    return [...new Set(titles)].filter(Boolean);
  };
}

export function sidecarFinder(entries: readonly Entry[]): SidecarFinder {
  const candidates = entries.filter(({ name }) => EXTENSIONS.test(name) && !isJunk(name));
  const finders = READERS.flatMap(({ accepts, finder }) => {
    const files = candidates.filter(({ name }) => accepts(name));
    return files.length > 0 ? [finder(files)] : [];
  });
  return (name) => finders.flatMap((find) => find(name));
}

/** Each file once. Many pictures share the files of a table. */
export function sidecarFiles(pages: readonly { sidecars?: Sidecar[] }[]): Entry[] {
  const lists = new Set(pages.flatMap(({ sidecars = [] }) => sidecars.map(({ files }) => files)));
  return [...new Set([...lists].flat())];
}
