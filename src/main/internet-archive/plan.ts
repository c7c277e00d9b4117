/** Chooses an item's files by the reader's own rules, so that what is fetched is what is read. */
import { ZipleafError } from '../../shared/errors.ts';
import { findCompanions } from '../items/ia/companions.ts';
import { findDocuments } from '../items/ia/documents.ts';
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
  refused: string[];
}

function forReading(
  identifier: string,
  files: readonly RemoteFile[],
): { needed: RemoteFile[]; documents: RemoteFile[]; hasStack: boolean } {
  const meta = files.find(({ name }) => name === `${identifier}_meta.xml`);
  const { marc, dublinCore } = findCompanions(files, identifier, meta);
  const volumes = findVolumes(files);
  const ofVolumes = volumes.flatMap(({ prefix, archive, leaves }) => {
    const { scandata, pageNumbers, ofVolume } = findCompanions(files, prefix, meta);
    const ocr = OCR_SUFFIXES_BEST_FIRST.map(ofVolume).find(Boolean);
    return [archive, ...leaves, scandata, pageNumbers, ocr];
  });
  const documents = volumes.length > 0 ? [] : findDocuments(files);
  const needed = [meta, marc, dublinCore, ...ofVolumes, ...documents].filter((file) => !!file);
  return { needed: [...new Set(needed)], documents, hasStack: volumes.length > 0 };
}

function restricted(): ZipleafError {
  const cause = 'it is restricted: the Archive does not offer it for download';
  return new ZipleafError('unreadable', cause);
}

function whyRefused({ name, isPrivate }: RemoteFile): string | undefined {
  if (!staysInside(name)) return `${name}: its name leads out of the item's folder`;
  return isPrivate ? `${name}: it is restricted` : undefined;
}

/** Throws for an item of which nothing useful can be had. */
export function planItem(record: ItemRecord, takesAll: boolean): Candidate {
  const { identifier } = record;
  if (record.isRestricted) throw restricted();
  if (record.isCollection) throw new ZipleafError('unsupported', 'it is a collection, not a book');

  const offered = record.files.filter((file) => !whyRefused(file));
  const { needed, documents, hasStack } = forReading(identifier, offered);
  const ideal = forReading(identifier, record.files);
  if (!hasStack && documents.length === 0) {
    const [obstacle] = ideal.needed.flatMap((file) => whyRefused(file) ?? []);
    if (ideal.needed.some(({ isPrivate }) => isPrivate)) throw restricted();
    if (!takesAll) throw new ZipleafError('no-pages', obstacle ?? 'it has no scans, PDF or comic');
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
    readable: hasStack ? [''] : placed(documents).map(({ path }) => path),
    refused: (takesAll ? record.files : ideal.needed).flatMap((file) => whyRefused(file) ?? []),
  };
}
