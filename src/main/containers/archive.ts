import { availableParallelism } from 'node:os';
import pLimit from 'p-limit';
import { about, type Cause } from '../../shared/causes.ts';
import { toFailure, withFileName, ZipleafError } from '../../shared/errors.ts';
import {
  cutPartName,
  isArchiveName,
  isCutUp,
  isJunk,
  leadingPart,
} from '../../shared/files/names.ts';
import { inReadingOrder } from '../../shared/files/order.ts';
import { MAX_ARCHIVE_DEPTH } from '../../shared/limits.ts';
import {
  addEntry,
  checkUnpackedSize,
  type Container,
  type Entry,
  MAX_STUB_BYTES,
  type NamedSpan,
} from './container.ts';
import { cachedListing, cacheListing } from './listing-cache.ts';
import type { OpenArchive } from './open-archive.ts';
import { spanInPlace } from './read.ts';
import type { Scratch } from './scratch.ts';
import { joined, type Span, whenWritten, within, withSpan, writersOf } from './span.ts';
import { isTarHeader, listTar } from './tar.ts';

const SIGNATURE_BYTES = 512;
/** Room for the first picture or two. */
const HEAD_BYTES = 16 * 2 ** 20;
const LISTED_AT_ONCE = Math.min(4, availableParallelism());
/* eslint-disable no-control-regex -- signatures are bytes */
const RAR_OR_7Z = /Rar!\x1a\x07(?:\0|\x01\0)|7z\xbc\xaf\x27\x1c\0/;
const PROGRAM = /^(?:MZ|\x7fELF)/;
const COMPRESSED = /^(?:\x1f\x8b|BZh[1-9]|\xfd7zXZ\0|\x28\xb5\x2f\xfd)/;
/* eslint-enable no-control-regex */

/** The tools and options for reading one item's archives. */
export interface ArchiveTools extends Pick<
  OpenArchive,
  'sevenZip' | 'password' | 'encoding' | 'coverOnly' | 'describesLate' | 'listings'
> {
  scratch: Scratch;
  signal?: AbortSignal;
  /** Names an archive that is being unpacked in order to be listed, or the first of several. */
  onSlowListing?: (archive: Entry) => void;
}

type Siblings = () => Promise<readonly Entry[]>;

function isInnerArchive({ name }: Entry): boolean {
  return isArchiveName(name) && !isJunk(name) && leadingPart(name) === name;
}

function whyUnsupported(head: string): Cause {
  if (head === '') return { key: 'emptyFile' };
  return /^\s*<(?:!doctype html|html)/i.test(head) ? { key: 'webPage' } : { key: 'unknownFormat' };
}

/** Each format is loaded on first use. */
async function listByContent(archive: OpenArchive): Promise<Container> {
  const bytes = await withSpan(archive.span, (readAt) => readAt(0, SIGNATURE_BYTES));
  const head = bytes.toString('latin1');
  if (isTarHeader(bytes)) return { ...(await listTar(archive)), format: 'tar' };
  if (head.search(RAR_OR_7Z) === 0) {
    const container = await (await import('./seven-zip/list.ts')).listWithSevenZip(archive);
    return { ...container, format: head.startsWith('Rar!') ? 'rar' : '7z' };
  }
  if (COMPRESSED.test(head))
    return (await import('./seven-zip/list.ts')).listCompressedTar(archive);
  // A ZIP is known by its end, as anything may come before it.
  const zip = await (await import('./zip/list.ts')).listZip(archive);
  if (zip) return head.startsWith('PK') ? { ...zip, format: 'zip' } : zip;
  if (PROGRAM.test(head)) {
    const stub = await withSpan(archive.span, (readAt) => readAt(0, MAX_STUB_BYTES));
    // 7-Zip finds the archive behind the program by itself.
    if (RAR_OR_7Z.test(stub.toString('latin1')))
      return (await import('./seven-zip/list.ts')).listWithSevenZip(archive);
  }
  throw new ZipleafError('unsupported', whyUnsupported(head));
}

/** An archive that lies in scratch must be unpacked to be listed, unless it has been listed before. */
async function listUnlessCached(archive: OpenArchive): Promise<Container> {
  const { span } = archive;
  if ('parts' in span || !span.writer) return listByContent(archive);
  const cached = cachedListing(archive, 'itself', () => span);
  if (cached) return cached;
  const container = await listByContent(archive);
  cacheListing(archive, 'itself', span, container);
  return container;
}

/** Lists all the archives of one item, and applies the size limits to their total. */
export class Archives {
  readonly #tools: ArchiveTools;
  #unpackedBytes = 0;
  /** Whether anything was opened with the password. */
  isEncrypted = false;
  /** Whether any of them ends too soon. */
  isTruncated = false;
  /** The code page that names were read in, if any had to be. */
  encoding: string | null = null;
  /** The error of an inner archive that needed a password. */
  lockedOut: ZipleafError | undefined;

  constructor(tools: ArchiveTools) {
    this.#tools = tools;
  }

  /** Goes by content, never by name. `siblings` are searched for its other parts. */
  async list(entry: Entry, siblings: Siblings = () => Promise.resolve([])): Promise<Container> {
    return this.#note(await this.#list(entry, siblings));
  }

  /** The files at the start of an archive, without unpacking the rest of it. */
  async listHead(entry: Entry): Promise<Container> {
    const archive = await this.#open(entry, () => Promise.resolve([]));
    const { span, unpackWholeLater } = archive;
    return listByContent({
      ...archive,
      span: writersOf(span).length > 0 ? within(span, 0, HEAD_BYTES) : span,
      listings: undefined,
      unpackWhole: (fill) => Promise.resolve(unpackWholeLater(HEAD_BYTES, fill)),
    });
  }

  /** Replaces each archive in a container by its files, as a folder. `depth` archives hold it. */
  async expand(container: Container, depth: number): Promise<Container> {
    const archives = container.entries.filter(isInnerArchive);
    if (archives.length > 0 && depth >= MAX_ARCHIVE_DEPTH) {
      throw new ZipleafError('too-large', { key: 'nestedTooDeep', limit: MAX_ARCHIVE_DEPTH });
    }
    const [first] = inReadingOrder(archives, ({ name }) => name);
    if (first) this.#tools.onSlowListing?.(first);
    const limit = pLimit(LISTED_AT_ONCE);
    const siblings: Siblings = () => Promise.resolve(container.entries);
    const listings = new Map(
      archives.map((entry) => [entry, limit(() => this.#list(entry, siblings))]),
    );
    // Each failure is dealt with below, in its turn.
    void Promise.allSettled(listings.values());

    const { entries, warnings }: Container = { entries: [], warnings: [...container.warnings] };
    for (const entry of container.entries) {
      const listing = listings.get(entry);
      if (!listing) {
        addEntry(entries, entry);
        continue;
      }
      try {
        const inner = await this.expand(this.#note(await listing), depth + 1);
        for (const file of inner.entries)
          addEntry(entries, { ...file, name: `${entry.name}/${file.name}` });
        warnings.push(...inner.warnings.map((warning) => about(entry.name, warning)));
      } catch (error) {
        const failure = withFileName(entry.name, error);
        if (failure.code === 'too-large' || failure.code === 'cancelled') {
          limit.clearQueue();
          throw failure;
        }
        if (failure.code.startsWith('password')) this.lockedOut ??= failure;
        warnings.push(failure.cause);
        addEntry(entries, entry);
      }
    }
    return { ...container, entries, warnings };
  }

  async #list(entry: Entry, siblings: Siblings): Promise<Container> {
    this.#tools.signal?.throwIfAborted();
    const archive = await this.#open(entry, siblings);
    const container = await (isCutUp(entry.name) ? listCutUp(archive) : listUnlessCached(archive));
    // The other parts that were found have been added to its stamp.
    const isInParts =
      isCutUp(entry.name) ||
      archive.entry.stamp !== entry.stamp ||
      container.warnings.some(({ key }) => key === 'partMissing');
    return isInParts ? { ...container, format: undefined } : container;
  }

  async #open(entry: Entry, siblings: Siblings): Promise<OpenArchive> {
    const otherParts = async (): Promise<NamedSpan[]> => {
      const parts = (await siblings()).filter(
        ({ name }) => name !== entry.name && leadingPart(name) === entry.name,
      );
      const spans = await Promise.all(
        parts.map(async (part) => ({ name: part.name, span: await this.#spanOf(part) })),
      );
      // A part that arrives later changes what the archive holds.
      archive.entry = { ...entry, stamp: [entry, ...parts].map(({ stamp }) => stamp).join('+') };
      return spans;
    };
    const archive: OpenArchive = {
      ...this.#tools,
      entry,
      span: await this.#spanOf(entry),
      otherParts,
      unpackLater: (size, isEncrypted, fill) => {
        checkUnpackedSize(size);
        return this.#tools.scratch.fillLater(size, isEncrypted || this.isEncrypted, fill);
      },
      unpackWhole: (fill) => {
        this.#tools.onSlowListing?.(entry);
        return this.#tools.scratch.fillWhole(archive.entry, this.isEncrypted, fill);
      },
      unpackWholeLater: (size, fill) =>
        this.#tools.scratch.fillLater(size, this.isEncrypted, fill, { isCostly: true }),
    };
    return archive;
  }

  #note(container: Container): Container {
    this.isEncrypted ||= container.isEncrypted ?? false;
    this.isTruncated ||= container.isTruncated ?? false;
    this.encoding ??= container.encoding ?? null;
    return container;
  }

  /** The same entry, placed where it can be read at any offset. */
  async seekable(entry: Entry): Promise<Entry> {
    const span = await this.#spanOf(entry);
    // Here rather than in a decoder, whose time would run out.
    await whenWritten(span);
    return { ...entry, checksum: undefined, location: { format: 'plain', span } };
  }

  /** An archive stored inside another is read in place; a compressed one is unpacked when read. */
  async #spanOf(entry: Entry): Promise<Span> {
    const inPlace = await spanInPlace(entry.location);
    if (inPlace) return inPlace;
    checkUnpackedSize((this.#unpackedBytes += entry.size));
    return this.#tools.scratch.spool(entry, this.isEncrypted);
  }
}

/**
 * Joins the parts up to the first missing one. If the archive is then truncated, that part is
 * named.
 */
async function listCutUp(archive: OpenArchive): Promise<Container> {
  const others = await archive.otherParts();
  const spans = [archive.span];
  const nextName = (): string => cutPartName(archive.entry.name, spans.length + 1);
  for (let next; (next = others.find(({ name }) => name === nextName()));) spans.push(next.span);

  const missing: Cause = { key: 'partMissing', name: nextName() };
  try {
    const container = await listByContent({
      ...archive,
      span: joined(spans),
      otherParts: () => Promise.resolve([]),
    });
    const { isTruncated, warnings } = container;
    return isTruncated ? { ...container, warnings: warnings.with(0, missing) } : container;
  } catch (error) {
    throw toFailure(error).code === 'damaged' ? new ZipleafError('damaged', missing) : error;
  }
}
