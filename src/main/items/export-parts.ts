/** A photo service's export comes in parts, and a picture's sidecar may lie in any of them. */
import { randomUUID } from 'node:crypto';
import { readdir, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { inReadingOrder } from '../../shared/files/order.ts';
import { exportKey, parsePartName } from '../../shared/files/part-names.ts';
import { MAX_SIDECAR_BYTES } from '../../shared/limits.ts';
import type { Supplement } from '../../shared/model/item.ts';
import { Archives, type ArchiveTools } from '../containers/archive.ts';
import type { Entry } from '../containers/container.ts';
import { diskPath } from '../containers/disk-names.ts';
import { fileEntry } from '../containers/file-entry.ts';
import { listFolder, type MayRead } from '../containers/folder.ts';
import { readHead } from '../containers/read.ts';
import type { Scratch } from '../containers/scratch.ts';
import { pagesAndFilms } from './films.ts';
import type { Item, Page } from './item.ts';
import { albumFinder, isFromService, sidecarFiles, sidecarFinder } from './sidecars/find.ts';
import {
  type AlbumFinder,
  readAll,
  type Sidecar,
  type SidecarFinder,
  type Warn,
} from './sidecars/sidecar.ts';

/** Which they are is not known until the parts are listed. */
const NO_FILES: readonly Entry[] = [];

/** The one before and the one after. */
const NEARBY_PARTS = 2;

interface ListedPart {
  files: Entry[];
  find: SidecarFinder;
}

interface PartTools extends Pick<ArchiveTools, 'scratch' | 'sevenZip'> {
  mayRead?: MayRead;
}

/**
 * The paths of all the parts of the export that `path` is a part of, in order and with `path` among
 * them. Empty if it is no part of an export. Archives go with archives, and folders with folders.
 */
export async function exportParts(path: string, mayRead?: MayRead): Promise<string[]> {
  const [own, key] = [parsePartName(path), exportKey(path)];
  if (!own) return [];
  const parts = new Map([[own.number, path]]);
  const names = await readdir(dirname(path)).catch((): string[] => []);
  // Of a part that was downloaded twice, the first download counts.
  for (const name of names.sort((a, b) => a.length - b.length)) {
    const [part, other] = [parsePartName(name), join(dirname(path), name)];
    if (!part || exportKey(other) !== key) continue;
    if (!parts.has(part.number) && (!mayRead || (await mayRead(other))))
      parts.set(part.number, other);
  }
  return inReadingOrder([...parts], ([number]) => number).map(([, part]) => part);
}

/** Those of these paths that are there. */
export async function partEntries(paths: readonly string[]): Promise<Entry[]> {
  const found = paths.map(async (path) => {
    const stats = await stat(diskPath(path)).catch(() => null);
    return stats?.isFile() || stats?.isDirectory() ? fileEntry(basename(path), path, stats) : [];
  });
  return (await Promise.all(found)).flat();
}

/** Copies sidecars end to end into one scratch file, so that their archive can be let go. */
async function copySidecars(sidecars: readonly Entry[], scratch: Scratch): Promise<Entry[]> {
  const kept: { sidecar: Entry; start: number; size: number }[] = [];
  async function* contents(): AsyncGenerator<Buffer> {
    let start = 0;
    for (const sidecar of sidecars.filter(({ size }) => size <= MAX_SIDECAR_BYTES)) {
      const bytes = await readHead(sidecar, MAX_SIDECAR_BYTES).catch(() => Buffer.alloc(0));
      kept.push({ sidecar, start, size: bytes.length });
      start += bytes.length;
      yield bytes;
    }
  }
  const path = await scratch.folder.write([`sidecars-${randomUUID()}`], contents());
  return kept.map(({ sidecar, start, size }) => ({
    ...sidecar,
    size,
    location: { format: 'plain', span: { path, start, size } },
  }));
}

/** Those that its service has put in its own part. */
function ownSidecars(sidecars: readonly Sidecar[] = []): Sidecar[] {
  return sidecars.filter(({ files }) => files.some(isFromService));
}

function keyOf({ file, stamp }: Entry): string {
  return `${file} ${stamp}`;
}

/** Changes when a part of the export at `path` comes, goes or changes. Empty for any other path. */
export async function exportStamp(path: string): Promise<string> {
  return (await partEntries(await exportParts(path))).map(keyOf).join();
}

/** Finds sidecars in the other parts of an export. A part is listed once, when it is first needed. */
export class PartSidecars {
  readonly #tools: PartTools;
  readonly #listed = new Map<string, Promise<ListedPart>>();
  /** The same, as every picture may ask of every part. */
  readonly #byEntry = new WeakMap<Entry, Promise<ListedPart>>();
  #albums: { parts: string; finder: Promise<AlbumFinder> } | undefined;

  constructor({ scratch, sevenZip, mayRead }: PartTools) {
    // No password is passed on, since what is read here may reach the index.
    this.#tools = { scratch, sevenZip, mayRead };
  }

  /** The albums of the whole export, or of an item that is in one piece. */
  async albumsIn(item: Item): Promise<AlbumFinder> {
    if (!item.otherParts)
      return albumFinder([...item.others, ...sidecarFiles(pagesAndFilms(item))]);
    const all = await partEntries(await exportParts(item.path));
    const read = async (): Promise<AlbumFinder> => {
      const files = [];
      for (const part of all) files.push((await this.#listOnce(part)).files);
      return albumFinder(files.flat());
    };
    const parts = all.map(keyOf).join();
    if (this.#albums?.parts !== parts) this.#albums = { parts, finder: read() };
    return this.#albums.finder;
  }

  /** Of these pages, some whose sidecars can be read without listing all the parts: `count`, if the nearest have as many. */
  async describedNearby(item: Item, pages: readonly Page[], count: number): Promise<Set<Page>> {
    const found = new Set(pages.filter((page) => ownSidecars(page.sidecars).length > 0));
    for (const part of item.otherParts?.slice(0, NEARBY_PARTS) ?? []) {
      if (found.size >= count) break;
      const { find } = await this.#listOnce(part);
      for (const page of pages) if (find(page.entry.name).length > 0) found.add(page);
    }
    return found;
  }

  /** The other parts of the export at `path`, in the order in which a sidecar is looked for. */
  async besides(path: string): Promise<Entry[]> {
    const paths = await exportParts(path, this.#tools.mayRead);
    const own = paths.indexOf(path);
    // A sidecar is most often in the next part or the one before.
    const nearestFirst = [...paths.entries()]
      .filter(([at]) => at !== own)
      .sort(([a], [b]) => Math.abs(a - own) - Math.abs(b - own));
    return partEntries(nearestFirst.map(([, each]) => each));
  }

  /** Lets the pages that their own part does not describe look in the others. */
  async addTo(item: Item): Promise<Item> {
    const otherParts = await this.besides(item.path);
    if (otherParts.length === 0) return item;
    const looking = (page: Page): Page => ({
      ...page,
      sidecars: this.lookingIn(otherParts, page.entry.name, page.sidecars),
    });
    return { ...item, pages: item.pages.map(looking), films: item.films?.map(looking), otherParts };
  }

  /** A picture's sidecars, and one that asks these parts if its service's are not among them. */
  lookingIn(parts: readonly Entry[], picture: string, sidecars: Sidecar[] = []): Sidecar[] {
    const own = ownSidecars(sidecars);
    if (own.some(({ isTable }) => !isTable)) return sidecars;
    const read = async (warn: Warn): Promise<Supplement[]> =>
      (await readAll(own, warn)).length > 0 ? [] : this.#read(picture, parts, warn);
    return [...sidecars, { files: NO_FILES, read }];
  }

  async #read(picture: string, parts: readonly Entry[], warn: Warn): Promise<Supplement[]> {
    for (const part of parts) {
      const sidecars = (await this.#listOnce(part)).find(picture);
      const found = sidecars.length > 0 ? await readAll(sidecars, warn) : [];
      if (found.length > 0) return found;
    }
    return [];
  }

  #listOnce(part: Entry): Promise<ListedPart> {
    const known = this.#byEntry.get(part);
    if (known) return known;
    const key = keyOf(part);
    // A part that is damaged, locked or still downloading has no sidecars.
    const listing =
      this.#listed.get(key) ??
      this.#list(part)
        .catch((): Entry[] => [])
        .then((files) => ({ files, find: sidecarFinder(files) }));
    this.#listed.set(key, listing);
    this.#byEntry.set(part, listing);
    return listing;
  }

  async #list(part: Entry): Promise<Entry[]> {
    const { scratch, mayRead } = this.#tools;
    const sidecarsIn = async (tools: PartTools): Promise<Entry[]> => {
      const container = parsePartName(part.name)?.isArchive
        ? await new Archives(tools).list(part)
        : await listFolder(part.file, Infinity, undefined, { mayRead });
      return container.entries.filter(isFromService);
    };
    const isCompressedTar = /gz$/i.test(part.name);
    if (!isCompressedTar) return sidecarsIn(this.#tools);
    // It is listed by unpacking all of it, and a whole export would fill the disk.
    const temporary = scratch.part(`part-${randomUUID()}`);
    try {
      return await copySidecars(await sidecarsIn({ ...this.#tools, scratch: temporary }), scratch);
    } finally {
      await temporary.remove();
    }
  }
}
