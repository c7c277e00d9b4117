import { naming, toFailure, ZipleafError } from '../../shared/errors.ts';
import { GIB, MAX_ARCHIVE_DEPTH, MAX_NESTED_BYTES } from '../../shared/limits.ts';
import { isArchiveName, isLitter } from '../../shared/names.ts';
import { addEntry, type Container, type Entry, type Span } from './container.ts';
import { locateData, readHead } from './read.ts';
import type { Scratch } from './scratch.ts';
import { isTarHeader, listTar } from './tar.ts';

const SIGNATURE_BYTES = 512;

const UNREAD_FORMATS: [signature: string, description: string][] = [
  ['Rar!', 'a RAR archive'],
  ['7z\xbc\xaf', 'a 7z archive'],
  ['\x1f\x8b', 'a gzip file'],
  ['%PDF', 'a PDF'],
];

type Lister = (archive: Span, parent: Entry) => Promise<Container>;

function whyUnsupported(head: string): string {
  if (head === '') return 'the file is empty';
  if (/^\s*<(?:!doctype html|html)/i.test(head)) {
    return 'it is a web page, not an archive; the download may have failed';
  }
  const format = UNREAD_FORMATS.find(([signature]) => head.startsWith(signature))?.[1];
  return format
    ? `it is ${format}, which Zipleaf cannot read`
    : 'it is not a ZIP, a tar or a picture';
}

async function listerFor(head: Buffer): Promise<Lister> {
  if (isTarHeader(head)) return listTar;
  const start = head.toString('latin1');
  if (start.startsWith('PK\x03\x04') || start.startsWith('PK\x05\x06')) {
    return (await import('./zip.ts')).listZip;
  }
  throw new ZipleafError('unsupported', whyUnsupported(start));
}

/** Lists the archives of one item, wherever they lie, and holds them to the limits together. */
export class Archives {
  readonly #scratch: Scratch;
  #unpackedBytes = 0;

  constructor(scratch: Scratch) {
    this.#scratch = scratch;
  }

  /** Goes by content, never by name. An archive stored inside another is read in place. */
  async list(archive: Entry): Promise<Container> {
    const { span, deflated } = await locateData(archive.location);
    if (deflated) this.#count(archive.size);
    const list = await listerFor(await readHead(archive, SIGNATURE_BYTES));
    return list(deflated ? await this.#scratch.spool(archive) : span, archive);
  }

  /** Replaces each archive in a container by its files, as a folder. `depth` archives hold it. */
  async expand(container: Container, depth: number): Promise<Container> {
    const { entries, warnings }: Container = { entries: [], warnings: [...container.warnings] };
    for (const entry of container.entries) {
      if (!isArchiveName(entry.name) || isLitter(entry.name)) {
        addEntry(entries, entry);
        continue;
      }
      if (depth >= MAX_ARCHIVE_DEPTH) {
        const cause = `archives are nested past the limit of ${MAX_ARCHIVE_DEPTH} deep`;
        throw new ZipleafError('too-large', cause);
      }
      try {
        const inner = await this.expand(await this.list(entry), depth + 1);
        for (const file of inner.entries)
          addEntry(entries, { ...file, name: `${entry.name}/${file.name}` });
        warnings.push(...inner.warnings.map((warning) => `${entry.name}: ${warning}`));
      } catch (error) {
        if (toFailure(error).code === 'too-large') throw naming(entry.name, error);
        warnings.push(naming(entry.name, error).message);
      }
    }
    return { entries, warnings };
  }

  #count(bytes: number): void {
    this.#unpackedBytes += bytes;
    if (this.#unpackedBytes <= MAX_NESTED_BYTES) return;
    const limit = `${MAX_NESTED_BYTES / GIB} GiB`;
    throw new ZipleafError('too-large', `compressed inner archives are past the limit of ${limit}`);
  }
}
