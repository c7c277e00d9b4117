/** What is saved for a page: its own file's bytes, or a PNG where it has no file. */
import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { crc32 } from 'node:zlib';
import { withFileName, ZipleafError } from '../../../shared/errors.ts';
import { withoutExtension } from '../../../shared/files/names.ts';
import { isFilmName } from '../../../shared/model/films.ts';
import type { Entry } from '../../containers/container.ts';
import { rethrow } from '../../containers/disk-error.ts';
import { diskPath } from '../../containers/disk-names.ts';
import { fileEntry } from '../../containers/file-entry.ts';
import { checkSize, isStreamed, readEntry, streamEntry } from '../../containers/read.ts';
import type { PdfImage } from '../../imaging/jobs.ts';
import { blankedStream } from '../../imaging/positions/blanks.ts';
import { ifPositionStuck } from '../../imaging/positions/stuck.ts';
import type { LoadedItem } from '../item/loaded-item.ts';

/** A larger file, such as a film, is read twice: once to check it, and once to write it. */
const MAX_HELD_BYTES = 32 * 2 ** 20;

/** Where pages are read from. */
export interface Source {
  loaded: LoadedItem;
  /** The item's own, or ones that are hidden for this job alone. */
  positions: LoadedItem['positions'];
}

export interface Original {
  size: number;
  chunks: () => Iterable<Buffer> | AsyncIterable<Buffer>;
}

/** Whether the entry is a file of its own on disk, rather than a part of one. */
export function isLoose({ location, file, part }: Entry): boolean {
  if (part || location.format !== 'plain' || 'parts' in location.span) return false;
  return location.span.path === file && location.span.start === 0;
}

/** A document's pages are numbered to one width, so that they sort in any program. */
export function originalName({ name, part, file }: Entry, pageCount: number): string {
  if (!part) return name;
  const number = String(part.index + 1).padStart(String(pageCount).length, '0');
  return `${withoutExtension(basename(file))} ${number}.png`;
}

/** A smaller picture is a JPEG, and a film stays as it is. */
export function smallerName(name: string): string {
  return isFilmName(name) || /\.jpe?g$/i.test(name) ? name : `${withoutExtension(name)}.jpg`;
}

function recordedCrc({ location, checksum }: Entry): number | undefined {
  if (location.format !== 'zip')
    return checksum && /^[\da-f]{8}$/i.test(checksum) ? parseInt(checksum, 16) : undefined;
  // With AES the field may be left at zero.
  return location.lock?.aesStrength && location.crc32 === 0 ? undefined : location.crc32;
}

/** A viewer shows what there is of a damaged file, but a copy of it must not pass for whole. */
async function checkWhole(entry: Entry, chunks: ReturnType<Original['chunks']>): Promise<void> {
  let [length, crc] = [0, 0];
  for await (const chunk of chunks) [length, crc] = [length + chunk.length, crc32(chunk, crc)];
  if (length < entry.size) throw new ZipleafError('damaged', { key: 'cutShort' });
  if (crc !== (recordedCrc(entry) ?? crc))
    throw new ZipleafError('damaged', { key: 'wrongChecksum' });
}

export function inMemory(bytes: Buffer): Original {
  return { size: bytes.length, chunks: () => [bytes] };
}

async function ownFile({ positions }: Source, listed: Entry): Promise<Original> {
  const entry = isLoose(listed)
    ? fileEntry(listed.name, listed.file, await stat(diskPath(listed.file)).catch(rethrow))
    : listed;
  const original =
    entry.size > MAX_HELD_BYTES && isStreamed(entry)
      ? { size: entry.size, chunks: () => streamEntry(entry) }
      : inMemory(await readEntry(entry));
  await checkWhole(entry, original.chunks());
  const blanks = await positions.blanksOf(entry);
  return { ...original, chunks: () => blankedStream(original.chunks(), blanks) };
}

async function asPng({ images }: LoadedItem, index: number): Promise<Original> {
  return inMemory((await images.export(index, { box: {}, rotation: 0, format: 'png' })).bytes);
}

/** Errors name the page. */
export async function readOriginal(source: Source, index: number): Promise<Original> {
  const { loaded } = source;
  const entry = await loaded.index.source(index);
  if (entry.part) return asPng(loaded, index);
  return ownFile(source, entry).catch((error: unknown) => {
    throw withFileName(entry.name, error);
  });
}

/** For a page that has a file of its own. It is a PNG if a hidden position cannot be taken out. */
export async function readWholeOriginal(source: Source, index: number): Promise<Buffer> {
  const { loaded } = source;
  const entry = await loaded.index.source(index);
  try {
    checkSize(entry);
    const file = await ownFile(source, entry).catch(ifPositionStuck(() => asPng(loaded, index)));
    const chunks = await Array.fromAsync(file.chunks());
    return chunks.length === 1 && chunks[0] ? chunks[0] : Buffer.concat(chunks);
  } catch (error) {
    throw withFileName(entry.name, error);
  }
}

/** A page as a PDF holds it. A JPEG or a JPEG 2000 may be a file's own bytes, position and all. */
export async function readPdfImage(
  { loaded, positions }: Source,
  index: number,
  isSmaller: boolean,
): Promise<PdfImage> {
  const image = await loaded.images.forPdf(index, isSmaller);
  const isFile = !isSmaller && ['jpeg', 'jp2'].includes(image.encoding);
  if (!isFile || positions === loaded.positions) return image;
  return positions.cleaned(image.bytes).then(
    (bytes) => ({ ...image, bytes }),
    ifPositionStuck(() => loaded.images.forPdf(index, true)),
  );
}
