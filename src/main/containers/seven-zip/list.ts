/** RAR, 7z and compressed tar. They can only be read in order, so they are unpacked once, to scratch. */
import { ZipleafError } from '../../../shared/errors.ts';
import { type Container, type Entry, normaliseName, type OpenArchive } from '../container.ts';
import { whenWritten, within } from '../span.ts';
import { listTar } from '../tar.ts';
import type { Listing } from './jobs.ts';

/** Answers as soon as the names are known. Each page can be read once the unpacking reaches it. */
export async function listWithSevenZip(archive: OpenArchive): Promise<Container> {
  const { entry, span, password, sevenZip } = archive;
  const parts = [{ name: entry.name, span }, ...(await archive.otherParts())];
  for (const part of parts) await whenWritten(part.span);
  const { files, warnings, isSecret } = (await sevenZip({
    name: 'list',
    parts,
    password,
  })) as Listing;

  const size = files.reduce((total, file) => total + file.size, 0);
  const unpacked = await archive.unpackTo(size, isSecret, (target) =>
    sevenZip({ name: 'unpack', parts, password, files, target }),
  );
  let offset = 0;
  const entries = files.map(({ name, size, checksum }, at): Entry => {
    const location = { format: 'plain', span: within(unpacked.span, offset, size) } as const;
    offset += size;
    return {
      name: normaliseName(name),
      size,
      checksum,
      file: entry.file,
      stamp: `${entry.stamp}@${at}`,
      location,
    };
  });
  return { entries, warnings, isSecret };
}

/** A tar has no list of its files, so all of it is unpacked before it can be listed. */
export async function listCompressedTar(archive: OpenArchive): Promise<Container> {
  const parts = [{ name: 'archive', span: archive.span }];
  await whenWritten(archive.span);
  const { span, written } = await archive.unpackTo(0, false, (target) =>
    archive.sevenZip({ name: 'unpack', parts, target }),
  );
  const size = await written;
  if (size === 0) throw new ZipleafError('damaged', 'it cannot be unpacked');
  return listTar({ ...archive, span: { ...span, size } });
}
