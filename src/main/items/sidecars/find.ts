/** Finds the files that describe a picture, among those of its item. */
import { extensionOf, isJunk, withoutExtension } from '../../../shared/files/names.ts';
import type { Entry } from '../../containers/container.ts';
import { flickr } from './flickr.ts';
import { icloud } from './icloud.ts';
import { facebook, instagram } from './meta.ts';
import { withoutPartNumbers } from './part-names.ts';
import { byName, type Sidecar, type SidecarFinder, type SidecarReader } from './sidecar.ts';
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
const EXTENSIONS = /\.(?:xmp|json|csv)$/i;

export function isFromService({ name }: Entry): boolean {
  return SERVICES.some(({ accepts }) => accepts(name));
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
