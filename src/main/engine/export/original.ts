/** What is saved for a page: its own file's bytes, or a PNG where it has no file. */
import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { crc32 } from 'node:zlib';
import { withFileName, ZipleafError } from '../../../shared/errors.ts';
import { withoutExtension } from '../../../shared/files/names.ts';
import type { Entry } from '../../containers/container.ts';
import { diskPath, fileEntry, rethrow } from '../../containers/disk.ts';
import { readEntry } from '../../containers/read.ts';
import type { LoadedItem } from '../item/loaded-item.ts';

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

function recordedCrc({ location, checksum }: Entry): number | undefined {
  if (location.format !== 'zip')
    return checksum && /^[\da-f]{8}$/i.test(checksum) ? parseInt(checksum, 16) : undefined;
  // With AES the field may be left at zero.
  return location.lock?.aesStrength && location.crc32 === 0 ? undefined : location.crc32;
}

/** A viewer shows what there is of a damaged file, but a copy of it must not pass for whole. */
async function readWhole(listed: Entry): Promise<Buffer> {
  const entry = isLoose(listed)
    ? fileEntry(listed.name, listed.file, await stat(diskPath(listed.file)).catch(rethrow))
    : listed;
  const bytes = await readEntry(entry);
  if (bytes.length < entry.size) throw new ZipleafError('damaged', 'it is cut short');
  const crc = recordedCrc(entry);
  if (crc !== undefined && crc !== crc32(bytes))
    throw new ZipleafError('damaged', 'it does not match its checksum');
  return bytes;
}

/** Errors name the page. */
export async function readOriginal(loaded: LoadedItem, index: number): Promise<Buffer> {
  const entry = loaded.index.entry(index);
  if (entry.part)
    return (await loaded.images.export(index, { box: {}, rotation: 0, format: 'png' })).bytes;
  return readWhole(entry).catch((error: unknown) => {
    throw withFileName(entry.name, error);
  });
}
