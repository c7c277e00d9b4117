/** What every source of sidecars provides, and the two shapes that they come in. */
import { about, type Cause } from '../../../shared/causes.ts';
import { causeOf, isCancellation, toFailure } from '../../../shared/errors.ts';
import { MAX_SIDECAR_BYTES, MAX_TABLE_BYTES, MAX_TABLES_BYTES } from '../../../shared/limits.ts';
import type { Supplement } from '../../../shared/model/item.ts';
import { checkBytes, checkEntryCount, type Entry } from '../../containers/container.ts';
import { decodeText } from '../../containers/decode-text.ts';
import { readText } from '../../containers/read-text.ts';
import { readAsListed } from '../../containers/read.ts';

export type Warn = (warning: Cause) => void;

/** An archive may hold any number of files of one name, and as many pictures. */
export const MAX_NAMESAKES = 8;

/** What some files say of one picture. */
export interface Sidecar {
  files: readonly Entry[];
  /** The files list many pictures, and perhaps not this one. */
  isTable?: boolean;
  /** Best first. A warning names its file. */
  read: (warn: Warn) => Promise<Supplement[]>;
}

/** Gives the sidecars of the picture or film of this name. */
export type SidecarFinder = (name: string) => Sidecar[];

/** One program's or service's way of describing pictures. Finding reads no file, so it never delays an opening. */
export interface SidecarReader {
  accepts: (name: string) => boolean;
  /** `files` are all those that it accepts. */
  finder: (files: readonly Entry[]) => SidecarFinder;
}

/** Gives the titles of the albums that hold a picture, of which its sidecars say this much. */
export type AlbumFinder = (
  picture: string,
  supplements: readonly Supplement[],
) => string[] | Promise<string[]>;

/** How a service lists its albums, where that is apart from what it says of each picture. */
export interface AlbumReader {
  accepts: SidecarReader['accepts'];
  read: (files: readonly Entry[]) => Promise<AlbumFinder>;
}

/** Refuses a text that has more of these characters than an item may have entries. */
export function checkCountOf(text: string, characters: string): void {
  let count = 0;
  for (const character of characters)
    for (let at = -1; (at = text.indexOf(character, at + 1)) !== -1;) checkEntryCount(++count);
}

async function textOf(file: Entry, limit: number, warn: Warn): Promise<string> {
  checkBytes(file.size, limit);
  return decodeText(await readAsListed(file), (warning) => warn(about(file.name, warning)));
}

/** A file about albums. One that cannot be read costs only its albums. */
export async function readList<T>(
  file: Entry,
  parse: (text: string) => T | Promise<T>,
): Promise<T | undefined> {
  try {
    return await parse(await readText(file, MAX_TABLE_BYTES));
  } catch (error) {
    if (isCancellation(error)) throw error;
    return undefined;
  }
}

type ListedAlbum = [title: string, keys: string[]];

/** For albums that list their pictures by a key, such as a name. */
export function byMembers(
  albumsIn: (text: string, file: string) => ListedAlbum[] | Promise<ListedAlbum[]>,
  keysOf: (picture: string) => string[],
): AlbumReader['read'] {
  return async (files) => {
    const titles = new Map<string, Set<string>>();
    let bytes = 0;
    for (const file of files) {
      if ((bytes += Math.min(file.size, MAX_TABLE_BYTES)) > MAX_TABLES_BYTES) break;
      for (const [title, keys] of (await readList(file, (text) => albumsIn(text, file.name))) ?? [])
        for (const key of keys) titles.set(key, (titles.get(key) ?? new Set<string>()).add(title));
    }
    return (picture) => keysOf(picture).flatMap((key) => [...(titles.get(key) ?? [])]);
  };
}

/**
 * A file about one picture. It is read afresh each time, as it changes apart from the picture. Any
 * file of a matching name is tried, so sound JSON that `parse` refuses is taken for no sidecar.
 */
export function fileSidecar(
  file: Entry,
  parse: (text: string) => Supplement | Promise<Supplement>,
): Sidecar {
  const read: Sidecar['read'] = async (warn) => {
    try {
      return [await parse(await textOf(file, MAX_SIDECAR_BYTES, warn))];
    } catch (error) {
      const { code, cause } = toFailure(error);
      if (code === 'too-large' || cause.key === 'notJson') warn(about(file.name, cause));
      return [];
    }
  };
  return { files: [file], read };
}

/** Finds the files that are named after their picture, or after a part of its name. */
export function byName(
  keyOf: (file: string) => string,
  keysOf: (picture: string) => string[],
  parse: Parameters<typeof fileSidecar>[1],
): SidecarReader['finder'] {
  return (files) => {
    const named = Map.groupBy(files, ({ name }) => keyOf(name));
    return (picture) =>
      [...new Set(keysOf(picture))]
        .flatMap((key) => named.get(key)?.slice(0, MAX_NAMESAKES) ?? [])
        .map((file) => fileSidecar(file, parse));
  };
}

export type Row = [key: string, supplement: Supplement];

export interface TableFormat {
  rowsIn: (text: string, file: string) => Row[] | Promise<Row[]>;
  /** Chooses among the rows, which are looked up by their key. */
  find: (picture: string, rows: (key: string) => Supplement[]) => Supplement[];
}

interface Table {
  rows: Map<string, Supplement[]>;
  warnings: Cause[];
}

/** A picture may be in an album, a post and a list of covers. */
const MAX_ROWS_PER_KEY = 8;
/** Each is compared with the item's other warnings, for every picture. */
const MAX_WARNINGS = 4;

async function readTable(files: readonly Entry[], { rowsIn }: TableFormat): Promise<Table> {
  const { rows, warnings }: Table = { rows: new Map(), warnings: [] };
  const warn: Warn = (warning) => void warnings.push(warning);
  let [bytes, count] = [0, 0];
  for (const file of files) {
    try {
      checkEntryCount(count);
      if (file.size <= MAX_TABLE_BYTES) checkBytes((bytes += file.size), MAX_TABLES_BYTES);
      const text = await textOf(file, MAX_TABLE_BYTES, warn);
      const own = text.trim() ? await rowsIn(text, file.name) : [];
      count += own.length;
      for (const [key, row] of own)
        rows.set(key, [...(rows.get(key) ?? []), row].slice(0, MAX_ROWS_PER_KEY));
    } catch (error) {
      if (isCancellation(error)) throw error;
      warn(about(file.name, causeOf(error)));
    }
  }
  return { rows, warnings: warnings.slice(0, MAX_WARNINGS) };
}

/** Files that each describe many pictures. They are read once, when the first picture asks. */
export function inTables(format: TableFormat): SidecarReader['finder'] {
  return (files) => {
    let reading: Promise<Table> | undefined;
    const read = async (picture: string, warn: Warn): Promise<Supplement[]> => {
      const table = await (reading ??= readTable(files, format)).catch(() => (reading = undefined));
      table?.warnings.forEach((warning) => warn(warning));
      return format.find(picture, (key) => table?.rows.get(key) ?? []);
    };
    return (picture) => [{ files, isTable: true, read: (warn) => read(picture, warn) }];
  };
}

export async function readAll(sidecars: readonly Sidecar[], warn: Warn): Promise<Supplement[]> {
  const supplements: Supplement[] = [];
  for (const { read } of sidecars) supplements.push(...(await read(warn)));
  return supplements;
}

/** `supplements` come best first. */
export function statusOf(supplements: readonly Supplement[]): Supplement['status'] {
  return supplements.find(({ status }) => status)?.status;
}
