/** RAR, 7z and compressed tar. They can only be read in order, so they are unpacked once, to scratch. */
import { isUtf8 } from 'node:buffer';
import { ZipleafError } from '../../../shared/errors.ts';
import { isComicInfoName, isJunk, isPictureName } from '../../../shared/files/names.ts';
import { inReadingOrder } from '../../../shared/files/order.ts';
import { type Container, type Entry, normaliseName, type OpenArchive } from '../container.ts';
import { nameDecoderFor } from '../name-encoding.ts';
import { type Span, whenWritten, within } from '../span.ts';
import { listTar } from '../tar.ts';
import type { Listing } from './jobs.ts';
import type { ListedFile } from './listing.ts';

type NamedFile = ListedFile & { readableName: string };

function rawName({ name }: ListedFile): Buffer {
  return Buffer.from(name, 'latin1');
}

/** What the first screen and the shelf need: the cover and the description. */
function leadingFiles(files: readonly NamedFile[]): NamedFile[] {
  const kept = files.filter(({ readableName }) => !isJunk(readableName));
  const pictures = kept.filter(({ readableName }) => isPictureName(readableName));
  const cover = inReadingOrder(pictures, ({ readableName }) => readableName)[0];
  const leading = kept.filter(
    ({ name, readableName }) => name === cover?.name || isComicInfoName(readableName),
  );
  // 7-Zip can only be given a name that is Unicode.
  return cover && leading.every((file) => isUtf8(rawName(file))) ? leading : [];
}

/** Starts unpacking, and returns where each file will lie. */
async function unpackFiles(
  archive: OpenArchive,
  { files, isSolid, isEncrypted }: Omit<Listing, 'files'> & { files: NamedFile[] },
  parts: { name: string; span: Span }[],
): Promise<Map<ListedFile, Span>> {
  const { password, sevenZip, coverOnly } = archive;
  const first = coverOnly || !isSolid ? leadingFiles(files) : [];
  const rest = coverOnly && first.length > 0 ? [] : files.filter((file) => !first.includes(file));
  const size = [...first, ...rest].reduce((total, file) => total + file.size, 0);
  const { span } = await archive.unpackTo(size, isEncrypted, (target) =>
    sevenZip({ name: 'unpack', parts, password, files: { first, rest }, target }),
  );
  let end = 0;
  return new Map(
    [...first, ...rest].map((file) => [
      file,
      within(span, (end += file.size) - file.size, file.size),
    ]),
  );
}

/** Answers as soon as the names are known. Each page can be read once the unpacking reaches it. */
export async function listWithSevenZip(archive: OpenArchive): Promise<Container> {
  const { span, password, sevenZip } = archive;
  const parts = [{ name: archive.entry.name, span }, ...(await archive.otherParts())];
  for (const part of parts) await whenWritten(part.span);
  const listing = (await sevenZip({ name: 'list', parts, password })) as Listing;
  const { encoding, decode } = await nameDecoderFor(listing.files.map(rawName), archive.encoding);
  const files = listing.files.map((file) => ({
    ...file,
    readableName: normaliseName(decode(rawName(file))),
  }));

  const spans = await unpackFiles(archive, { ...listing, files }, parts);
  const entries = files.map((file, at): Entry => ({
    name: file.readableName,
    size: file.size,
    checksum: file.checksum,
    file: archive.entry.file,
    stamp: `${archive.entry.stamp}@${at}`,
    location: { format: 'plain', span: spans.get(file) ?? within(span, 0, 0) },
  }));
  const { warnings, isEncrypted, isTruncated } = listing;
  return { entries, warnings, encoding, isEncrypted, isTruncated };
}

/** A tar has no list of its files, so all of it is unpacked before it can be listed. */
export async function listCompressedTar(archive: OpenArchive): Promise<Container> {
  const parts = [{ name: 'archive', span: archive.span }];
  await whenWritten(archive.span);
  const span = await archive.unpackWhole((target) =>
    archive.sevenZip({ name: 'unpack', parts, target }),
  );
  if (span.size === 0) throw new ZipleafError('damaged', 'it cannot be unpacked');
  return listTar({ ...archive, span });
}
