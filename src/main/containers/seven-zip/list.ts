/** RAR, 7z and compressed tar. Listing a RAR or 7z unpacks nothing; reading its files does. */
import { isCancellation, toFailure, ZipleafError } from '../../../shared/errors.ts';
import {
  type Container,
  type Entry,
  type Location,
  type NamedSpan,
  normaliseName,
} from '../container.ts';
import { cachedListing, cacheListing } from '../listing-cache.ts';
import { nameDecoderFor } from '../name-encoding.ts';
import type { OpenArchive } from '../open-archive.ts';
import { joined, whileHeld, within } from '../span.ts';
import { listTar } from '../tar.ts';
import type { Fill } from '../unpacking.ts';
import { type Batch, type Plan, planReading, totalSize } from './blocks.ts';
import type { Listing, SevenZipJob, SevenZipOptions, Unpacked } from './jobs.ts';
import type { ListedFile } from './listing.ts';

function rawName({ name }: ListedFile): Buffer {
  return Buffer.from(name, 'latin1');
}

/** The archive may itself lie in scratch, where it must stay for as long as the job runs. */
function run(archive: OpenArchive, job: SevenZipJob, options?: SevenZipOptions): Promise<object> {
  const input = joined(job.parts.map(({ span }) => span));
  return whileHeld(job, input, (held) => archive.sevenZip(held, options), {
    signal: options?.signal,
  });
}

/** A crash, a time limit or a full disk says nothing about the page that waited. */
function asUnreadable(error: unknown): never {
  if (isCancellation(error)) throw error;
  const { code, cause } = toFailure(error);
  throw new ZipleafError(code === 'not-found' ? code : 'unreadable', {
    key: 'unpackingFailed',
    cause,
  });
}

function locate(
  archive: OpenArchive,
  parts: NamedSpan[],
  listing: Listing,
  { alone, batches }: Plan,
): Map<ListedFile, Location> {
  const locations = new Map<ListedFile, Location>();
  for (const file of alone) locations.set(file, { format: '7-zip', parts, name: file.name });

  const addBatch = ({ files, canWait }: Batch): void => {
    const isAll = files.length === listing.files.length;
    const job = { name: 'unpack', parts, password: archive.password, files, isAll } as const;
    const span = archive.unpackLater(totalSize(files), listing.isEncrypted, (target, signal) =>
      run(archive, { ...job, target }, { signal, canWait }).catch(asUnreadable),
    );
    let start = 0;
    for (const file of files) {
      locations.set(file, { format: 'plain', span: within(span, start, file.size) });
      start += file.size;
    }
  };
  batches.forEach(addBatch);
  return locations;
}

export async function listWithSevenZip(archive: OpenArchive): Promise<Container> {
  const { span, password } = archive;
  const parts = [{ name: archive.entry.name, span }, ...(await archive.otherParts())];
  const listing = (await run(archive, { name: 'list', parts, password })) as Listing;
  const { encoding, decode } = await nameDecoderFor(listing.files.map(rawName), archive.encoding);
  const files = listing.files.map((file) => ({
    ...file,
    readableName: normaliseName(decode(rawName(file))),
  }));

  const locations = locate(archive, parts, listing, planReading({ ...listing, files }, archive));
  const entries = files.map((file, at): Entry => ({
    name: file.readableName,
    size: file.size,
    checksum: file.checksum,
    file: archive.entry.file,
    stamp: `${archive.entry.stamp}@${at}`,
    location: locations.get(file) ?? { format: 'plain', span: joined([]) },
  }));
  const { warnings, isEncrypted, isTruncated } = listing;
  return { entries, warnings, encoding, isEncrypted, isTruncated };
}

/** A tar has no list of its files, so all of it is unpacked before it is first listed. */
export async function listCompressedTar(archive: OpenArchive): Promise<Container> {
  const parts = [{ name: 'archive', span: archive.span }];
  let isTruncated = false;
  const fill: Fill = async (target, signal) =>
    ({ isTruncated } = (await run(
      archive,
      { name: 'unpack', parts, target },
      { signal },
    )) as Unpacked);
  const cached = cachedListing(archive, 'contents', (size) =>
    archive.unpackWholeLater(size, (...args) => fill(...args).catch(asUnreadable)),
  );
  if (cached) return cached;
  const span = await archive.unpackWhole(fill);
  if (span.size === 0) throw new ZipleafError('damaged', { key: 'cannotUnpack' });
  const container = await listTar({ ...archive, span });
  // The cut may lie past the tar's own end.
  if (isTruncated) Object.assign(container, { isTruncated, warnings: [{ key: 'tarCutShort' }] });
  cacheListing(archive, 'contents', span, container);
  return container;
}
