/** The list of a DjVu's pages and shared parts, and the way from a page to its chunks. */
import { ZipleafError } from '../../../../shared/errors.ts';
import { DJVU_SIGNATURE_BYTES, sniffDjvu } from '../../../../shared/files/djvu.ts';
import type { EntryBytes } from '../../../containers/read.ts';
import type { ReadAt } from '../../../containers/span.ts';
import { withRanges } from '../../read-range.ts';
import {
  type Chunk,
  CHUNK_HEAD_BYTES,
  FORM_HEAD_BYTES,
  MAGIC,
  orDamaged,
  readForm,
  unpack,
} from './chunks.ts';

const KINDS = ['shared', 'page', 'thumbnails', 'annotations'] as const;
const FLAGS = { isBundled: 0x80, hasName: 0x80, hasTitle: 0x40, kind: 0x3f };
const MAX_CHUNK_BYTES = 16 * 2 ** 20;

export interface Component {
  kind: (typeof KINDS)[number] | undefined;
  /** What pages and the outline call it. */
  id: string;
  /** Of its file, if the document is an index. */
  name: string;
  title: string | undefined;
  /** Where it lies, if the document is bundled. */
  offset: number | undefined;
}

export interface Directory {
  components: Component[];
  pages: Component[];
  /** Still packed. */
  outline: Buffer | undefined;
}

async function readChunk(
  readAt: ReadAt,
  position: number,
  type: string,
): Promise<Buffer | undefined> {
  const head = await readAt(position, CHUNK_HEAD_BYTES);
  if (head.length < CHUNK_HEAD_BYTES || head.toString('latin1', 0, 4) !== type) return undefined;
  return readAt(position + CHUNK_HEAD_BYTES, Math.min(head.readUInt32BE(4), MAX_CHUNK_BYTES));
}

async function componentsIn(chunk: Buffer): Promise<Component[]> {
  const count = orDamaged({ key: 'pageListUnreadable' }, () => chunk.readUInt16BE(1));
  const isBundled = Boolean(chunk.readUInt8(0) & FLAGS.isBundled);
  // Three bytes of size for each, one of flags for each, and then their names.
  const table = await unpack(chunk.subarray(3 + (isBundled ? 4 * count : 0)));
  const names = String(table.subarray(4 * count))
    .split('\0')
    .values();
  const next = (): string => names.next().value ?? '';
  return orDamaged({ key: 'pageListUnreadable' }, () =>
    Array.from({ length: count }, (_, at) => {
      const [flags, id] = [table.readUInt8(3 * count + at), next()];
      return {
        id,
        kind: KINDS[flags & FLAGS.kind],
        name: flags & FLAGS.hasName ? next() : id,
        title: flags & FLAGS.hasTitle ? next() : undefined,
        offset: isBundled ? chunk.readUInt32BE(3 + 4 * at) : undefined,
      };
    }),
  );
}

/** Undefined for a file of one page, which has none. */
export async function readDirectory(readAt: ReadAt): Promise<Directory | undefined> {
  const kind = sniffDjvu(await readAt(0, DJVU_SIGNATURE_BYTES));
  if (!kind) throw new ZipleafError('damaged', { key: 'notDjvu' });
  if (kind === 'page') return undefined;
  const start = MAGIC.length + FORM_HEAD_BYTES;
  const list = await readChunk(readAt, start, 'DIRM');
  if (!list) throw new ZipleafError('damaged', { key: 'pageListMissing' });
  const components = await componentsIn(list);
  const next = start + CHUNK_HEAD_BYTES + list.length + (list.length % 2);
  const pages = components.filter(({ kind }) => kind === 'page');
  return { components, pages, outline: await readChunk(readAt, next, 'NAVM') };
}

/** A process mostly works on one book, and unpacking its directory costs a program's start. */
let latest: { key: string; directory: Directory | undefined } | undefined;

async function directoryOf(source: EntryBytes): Promise<Directory | undefined> {
  const key = JSON.stringify([source.location, source.part?.version]);
  if (latest?.key !== key) latest = { key, directory: await withRanges(source, readDirectory) };
  return latest.directory;
}

function formAt(source: EntryBytes, position = MAGIC.length, maxBytes?: number): Promise<Chunk[]> {
  return withRanges(source, (readAt) => readForm(readAt, position, maxBytes));
}

/** A page's own chunks. The source is the whole of a bundled document, or else the page's file. */
export async function readPage(source: EntryBytes, maxBytes?: number): Promise<Chunk[]> {
  if (source.size === 0) throw new ZipleafError('damaged', { key: 'pageFileEmpty' });
  const directory = await directoryOf(source);
  return formAt(source, directory?.pages[source.part?.index ?? 0]?.offset, maxBytes);
}

export function idsIncludedBy(chunks: readonly Chunk[]): string[] {
  return chunks.flatMap(([type, body]) => (type === 'INCL' ? String(body).trim() : []));
}

/** The chunks of a part that pages share. One that is missing has none, and the page may not need it. */
export async function readShared(source: EntryBytes, id: string): Promise<Chunk[]> {
  const own = source.part?.sharedFiles?.find((file) => file.id === id);
  if (own) return formAt(own);
  const { offset } = (await directoryOf(source))?.components.find((each) => each.id === id) ?? {};
  return offset === undefined ? [] : formAt(source, offset);
}
