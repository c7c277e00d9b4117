/** Chooses an item's files by the reader's own rules, so that what is fetched is what is read. */
import { about, type Cause } from '../../shared/causes.ts';
import { ZipleafError } from '../../shared/errors.ts';
import { isArchiveName, isJunk, isPictureName, leadingPart } from '../../shared/files/names.ts';
import { isFilmName } from '../../shared/model/films.ts';
import { findCompanions } from '../items/ia/companions.ts';
import { documentPrefix, documentsWithoutStack, findDocuments } from '../items/ia/documents.ts';
import { OCR_SUFFIXES_BEST_FIRST } from '../items/ia/ocr-files.ts';
import { findVolumes } from '../items/ia/volumes.ts';
import { localNames, staysInside } from './local-names.ts';
import type { ItemRecord, RemoteFile } from './record.ts';

export interface WantedFile extends RemoteFile {
  /** Inside the item's folder, with `/`. */
  path: string;
}

export interface Candidate {
  identifier: string;
  /** The smallest first, so that a stack never lies there without its description. */
  files: WantedFile[];
  /** What there is to open, inside the item's folder. An empty path is the folder itself. */
  readable: string[];
  /** The files that were asked for and cannot be had, each with the cause. */
  refused: Cause[];
  /** Uploaded pictures and archives that lie beside the item's books, and are not fetched. */
  leftOut: string[];
}

/** Kinds of item whose pictures are only their covers, and whose archives hold other things. */
const NOT_PICTURES = ['audio', 'etree', 'movies', 'software', 'web'];
/** The Archive's own pictures and packages, also where they are listed as originals. */
const NOT_CONTENT =
  /(?:__ia_thumb\.jpg|_itemimage\.\w+|_thumb\.jpg|scandata\.zip|_(?:jp2|tif|daisy|abbyy)\.(?:zip|tar))$/;
/** A volume's scans as they are uploaded. The Archive makes its stack from them, sooner or later. */
const UPLOADED_SCANS = /^(.+)_images\.(?:zip|tar)$/;

interface Reading {
  needed: RemoteFile[];
  /** The files that open by themselves. */
  documents: RemoteFile[];
  /** Whether the item's folder opens: as a book of its stacks, or as an album. */
  opensAsFolder: boolean;
}

/** For an item that is no book: its loose pictures with their films, and its archives. */
function looseContent({ mediaType = '' }: ItemRecord, files: readonly RemoteFile[]): Reading {
  const own = NOT_PICTURES.includes(mediaType)
    ? []
    : files.filter(
        ({ name, isOriginal }) => isOriginal && !NOT_CONTENT.test(name) && !isJunk(name),
      );
  const opensAsFolder = own.some(({ name }) => isPictureName(name));
  const album = own.filter(
    ({ name }) => opensAsFolder && (isPictureName(name) || isFilmName(name)),
  );
  const parts = own.filter(({ name }) => isArchiveName(leadingPart(name)));
  return {
    needed: [...album, ...parts],
    documents: parts.filter(({ name }) => leadingPart(name) === name),
    opensAsFolder,
  };
}

function volumePrefixes(files: readonly RemoteFile[]): string[] {
  return [
    ...findVolumes(files).map(({ prefix }) => prefix),
    ...findDocuments(files).map(documentPrefix),
  ];
}

/** Volume by volume: its stack if it has one, else its best document, else its uploaded scans. */
function forReading(record: ItemRecord, files: readonly RemoteFile[]): Reading {
  const { identifier } = record;
  const meta = files.find(({ name }) => name === `${identifier}_meta.xml`);
  const { marc, dublinCore } = findCompanions(files, identifier, meta);
  const volumes = findVolumes(files);
  const ofVolumes = volumes.flatMap(({ prefix, archive, leaves }) => {
    const { scandata, pageNumbers, ofVolume } = findCompanions(files, prefix, meta);
    const ocr = OCR_SUFFIXES_BEST_FIRST.map(ofVolume).find(Boolean);
    return [archive, ...leaves, scandata, pageNumbers, ocr];
  });
  const prefixes = new Set(volumePrefixes(files));
  const scans = files.filter(({ name }) => {
    const prefix = UPLOADED_SCANS.exec(name)?.[1];
    return prefix && !prefixes.has(prefix);
  });
  const documents = [...documentsWithoutStack(files), ...scans];
  const content =
    prefixes.size > 0
      ? { needed: [...ofVolumes, ...documents], documents, opensAsFolder: volumes.length > 0 }
      : looseContent(record, files);
  const needed = [meta, marc, dublinCore, ...content.needed].filter((file) => !!file);
  return { ...content, needed: [...new Set(needed)] };
}

/** A file that is named after a volume, or after the item, is only another copy of it. */
function leftOutOf(
  record: ItemRecord,
  files: readonly RemoteFile[],
  needed: readonly RemoteFile[],
): string[] {
  const [taken, prefixes] = [new Set(needed), [record.identifier, ...volumePrefixes(files)]];
  const isCopy = (name: string): boolean =>
    prefixes.some((prefix) => name.startsWith(`${prefix}_`) || name.startsWith(`${prefix}.`));
  return looseContent(record, files)
    .needed.filter((file) => !taken.has(file) && !isCopy(file.name))
    .map(({ name }) => name);
}

function restricted(): ZipleafError {
  return new ZipleafError('unreadable', { key: 'notOffered' });
}

function whyRefused({ name, isPrivate }: RemoteFile): Cause | undefined {
  if (!staysInside(name)) return about(name, { key: 'nameLeadsOut' });
  return isPrivate ? about(name, { key: 'restricted' }) : undefined;
}

/** Throws for an item of which nothing useful can be had. */
export function planItem(record: ItemRecord, takesAll: boolean): Candidate {
  const { identifier } = record;
  if (record.isRestricted) throw restricted();
  if (record.isCollection) throw new ZipleafError('unsupported', { key: 'collection' });

  const offered = record.files.filter((file) => !whyRefused(file));
  const { needed, documents, opensAsFolder } = forReading(record, offered);
  const ideal = forReading(record, record.files);
  // A cover that is public does not stand in for a book that is not.
  const isBook = (files: readonly RemoteFile[]): boolean =>
    findVolumes(files).length + findDocuments(files).length > 0;
  if ((!opensAsFolder && documents.length === 0) || (isBook(record.files) && !isBook(offered))) {
    const [obstacle] = ideal.needed.flatMap((file) => whyRefused(file) ?? []);
    if (ideal.needed.some(({ isPrivate }) => isPrivate)) throw restricted();
    if (!takesAll) throw new ZipleafError('no-pages', obstacle ?? { key: 'nothingToShow' });
  }

  // Every file is given its path, so that a later run for all of them moves nothing.
  const safe = record.files.filter(({ name }) => staysInside(name));
  const prefixes = [identifier, ...findVolumes(safe).map(({ prefix }) => prefix)];
  const paths = localNames(
    safe.map(({ name }) => name),
    prefixes,
  );
  const placed = (files: RemoteFile[]): WantedFile[] =>
    files.flatMap((file) => {
      const path = paths.get(file.name);
      return path ? [{ ...file, path }] : [];
    });
  return {
    identifier,
    files: placed(takesAll ? offered : needed).sort((a, b) => (a.size ?? 0) - (b.size ?? 0)),
    readable: [...(opensAsFolder ? [''] : []), ...placed(documents).map(({ path }) => path)],
    refused: (takesAll ? record.files : ideal.needed).flatMap((file) => whyRefused(file) ?? []),
    leftOut: takesAll ? [] : leftOutOf(record, offered, needed),
  };
}
