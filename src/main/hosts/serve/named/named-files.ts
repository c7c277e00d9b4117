/** The sources by path, as the two older protocols address them. */
import type { Stats } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename, dirname, join, relative, sep } from 'node:path';
import { isJunk } from '../../../../shared/files/names.ts';
import type { Entry } from '../../../containers/container.ts';
import { isWithin } from '../../../containers/disk-names.ts';
import type { Engine, ItemHandle, OpenOptions } from '../../../engine/engine.ts';
import { exportStamp } from '../../../items/export-parts.ts';
import type { Item } from '../../../items/item.ts';
import { withoutNames } from '../../../items/kept-apart.ts';
import { notFound } from '../../http/responses.ts';
import type { CatalogBuilder } from '../catalog-builder.ts';
import { ServedLibrary } from '../served-library.ts';
import { confinedTo, type Source } from '../sources.ts';

export interface NamedFile {
  path: string;
  stats: Stats;
}

/** `index` is -1 for an entry that is no picture. */
export interface Member {
  entry: Entry;
  index: number;
}

export interface NamedFilesParts {
  engine: Engine;
  catalogs: CatalogBuilder;
  library: ServedLibrary;
  how: Pick<OpenOptions, 'password' | 'encoding'>;
}

/** A served folder answers to its own name too, as an item's path ends in its identifier. */
function candidatesIn({ path, isFolder }: Source, parts: string[]): string[] {
  const isNamed = parts[0] === basename(path);
  if (!isFolder) return isNamed && parts.length === 1 ? [path] : [];
  return [join(path, ...parts), ...(isNamed ? [join(path, ...parts.slice(1))] : [])];
}

export class NamedFiles {
  readonly #parts: NamedFilesParts;
  readonly #members = new WeakMap<Item, Map<string, Member>>();

  constructor(parts: NamedFilesParts) {
    this.#parts = parts;
  }

  /** Null for anything outside the sources. */
  async find(name: string): Promise<NamedFile | null> {
    const { catalogs } = this.#parts;
    await catalogs.current();
    const parts = name.split('/').filter((part) => part !== '' && part !== '.');
    if (parts.some((part) => part === '..' || /[\0\\]/.test(part) || isJunk(part))) return null;
    for (const path of catalogs.sources.flatMap((source) => candidatesIn(source, parts))) {
      const stats = await stat(path).catch(() => null);
      if (stats && (await this.isServed(path))) return { path, stats };
    }
    return null;
  }

  isServed(path: string): Promise<boolean> {
    return confinedTo(this.#parts.catalogs.sources)(path);
  }

  /** The name under which `find` finds a path. */
  nameOf(path: string): string {
    const source = this.#parts.catalogs.sources.find((each) => isWithin(path, each.path));
    if (!source) throw notFound();
    return `/${relative(source.isFolder ? source.path : dirname(path), path).replaceAll(sep, '/')}`;
  }

  async open(
    { path, stats }: NamedFile,
    options: Pick<OpenOptions, 'asStored' | 'volume'>,
  ): Promise<ItemHandle> {
    const { engine, catalogs, library, how } = this.#parts;
    return library.load({
      id: JSON.stringify([path, stats.size, stats.mtimeMs, await exportStamp(path), options]),
      open: async () => {
        const item = await engine.list(path, { ...how, ...options, mayRead: catalogs.mayRead });
        return withoutNames(item, await engine.keptApart(item));
      },
    });
  }

  /** `volume` counts only in an item that has several. */
  async book(name: string, volume: string | null): Promise<ItemHandle> {
    const file = await this.find(name);
    if (!file) throw notFound();
    const first = await this.open(file, {});
    if (first.item.openedAtPicture) throw notFound();
    return volume && first.item.volumes.length > 0 ? this.open(file, { volume }) : first;
  }

  /** An archive as it is stored, or the pictures in a folder. */
  async archive(name: string): Promise<ItemHandle> {
    const file = await this.find(name);
    if (!file) throw notFound();
    return this.open(file, { asStored: true });
  }

  async member(loaded: ItemHandle, name: string): Promise<Member> {
    const { path, pages, others } = loaded.item;
    let members = this.#members.get(loaded.item);
    if (!members) {
      const all = [
        ...pages.map(({ entry }, index) => ({ entry, index })),
        // A folder's other files are not served.
        ...others.filter(({ file }) => file === path).map((entry) => ({ entry, index: -1 })),
      ];
      // Of equal names, the first wins.
      members = new Map(all.reverse().map((member) => [member.entry.name, member]));
      this.#members.set(loaded.item, members);
    }
    const member = members.get(name.normalize('NFC'));
    if (!member) throw notFound();
    const { file, part } = member.entry;
    // The files that a DjVu's index names belong to it, also where it is served alone.
    const isAllowed =
      part?.format === 'djvu'
        ? this.#parts.catalogs.mayRead(file)
        : file === path || this.isServed(file);
    if (!(await isAllowed)) throw notFound();
    return member;
  }
}
