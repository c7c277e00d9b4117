/** Downloads one file into a partial file, resuming until it is complete. */
import { open, readFile, rm } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import { about, type Cause } from '../../shared/causes.ts';
import { ZipleafError } from '../../shared/errors.ts';
import { bodyOf, refusal, TemporaryError } from './answers.ts';
import type { Connection } from './connection.ts';
import { type ItemFolder, md5Of } from './item-folder.ts';
import type { WantedFile } from './plan.ts';

/** Bounds a file whose size the item's record does not give, or gives wrongly. */
const MAX_DESCRIPTION_BYTES = 64 * 2 ** 20;

export interface Download {
  connection: Connection;
  folder: ItemFolder;
  identifier: string;
  file: WantedFile;
  /** `held` is the size of the part, and `fresh` how much of that has just arrived. */
  onBytes: (held: number, fresh: number) => void;
  onWarning: (warning: Cause) => void;
}

/** The Archive rewrites it at every edit, and its list of files can lag behind. */
function isMeta({ identifier, file }: Download): boolean {
  return file.name === `${identifier}_meta.xml`;
}

/** Where in the file an answer starts. A server that ignores Range sends all of it. */
async function startOf(response: IncomingMessage): Promise<number> {
  if (response.statusCode === 200) return 0;
  if (response.statusCode !== 206) throw await refusal(response);
  return Number(/^bytes (\d+)-/.exec(response.headers['content-range'] ?? '')?.[1]);
}

async function append(
  download: Download,
  response: IncomingMessage,
  start: number,
): Promise<number> {
  const { folder, file, onBytes } = download;
  const part = folder.partPath(file);
  const limit = isMeta(download) ? MAX_DESCRIPTION_BYTES : (file.size ?? Infinity);
  if (start === 0) await rm(part, { force: true });
  const handle = await open(part, start === 0 ? 'wx' : 'r+');
  let held = start;
  try {
    for await (const chunk of bodyOf(response)) {
      if (held + chunk.length > limit) return Infinity;
      for (let written = 0; written < chunk.length;) {
        const rest = chunk.length - written;
        written += (await handle.write(chunk, written, rest, held + written)).bytesWritten;
      }
      held += chunk.length;
      onBytes(held, chunk.length);
    }
    await handle.sync();
    return held;
  } finally {
    await handle.close();
  }
}

/** Asks for what the part lacks. Returns its size then, or Infinity if it cannot be the file. */
async function transfer(download: Download): Promise<number> {
  const { connection, folder, identifier, file, onBytes } = download;
  // With no checksum to prove the join, a file is always taken from its start.
  const held = file.md5 && !isMeta(download) ? await folder.partSize(file) : 0;
  onBytes(held, 0);
  if (held > 0 && held === file.size) return held;

  const path = [identifier, ...file.name.toWellFormed().split('/')]
    .map(encodeURIComponent)
    .join('/');
  const response = await connection.get(
    // This keeps the download out of the item's count of views.
    `download/${path}?cnt=0`,
    held ? { range: `bytes=${held}-` } : {},
  );
  try {
    // Nothing lies past the part, so it is whole or wrong, and its checksum tells which.
    if (response.statusCode === 416 && held > 0) return held;
    const start = await startOf(response);
    if (!(start <= held)) return Infinity;
    // An error page under HTTP 200 must not replace what has been downloaded.
    const total = isMeta(download) ? 0 : (file.size ?? 0);
    const offered = Number(response.headers['content-length'] ?? NaN);
    if (start === 0 && offered < total)
      throw new TemporaryError({ key: 'offersLess', number: offered, total });
    const size = await append(download, response, start);
    if (size < total) throw new TemporaryError({ key: 'endedEarly', number: size, total });
    return size;
  } finally {
    response.destroy();
  }
}

/** Returns the MD5 of the whole part. A part that is wrong is deleted; one that is short is kept. */
export async function downloadPart(download: Download): Promise<string> {
  const { connection, folder, identifier, file, onWarning } = download;
  const part = folder.partPath(file);
  let furthest = 0;
  const onBytes: Download['onBytes'] = (held, fresh) => {
    furthest = Math.max(furthest, held);
    download.onBytes(held, fresh);
  };

  const takeWhole = async (): Promise<string | null> => {
    const size = await connection.persist(
      `${identifier}: ${file.name}`,
      () => transfer({ ...download, onBytes }),
      () => furthest,
    );
    // Read back from the disk, which also proves the bytes that an earlier run left.
    return size === Infinity ? null : md5Of(part, connection.signal);
  };
  const isRight = (md5: string | null): md5 is string => md5 !== null && md5 === (file.md5 ?? md5);

  const first = await takeWhole();
  if (isRight(first)) return first;
  await rm(part, { force: true });
  const second = await takeWhole();
  if (isRight(second)) return second;

  const isSteadyMeta = isMeta(download) && first !== null && first === second;
  if (isSteadyMeta && /<\/metadata>\s*$/.test(await readFile(part, 'utf8'))) {
    onWarning(about(file.name, { key: 'keptUnverified' }));
    return first;
  }
  await rm(part, { force: true });
  throw new ZipleafError(
    'damaged',
    second === null ? { key: 'wrongSize' } : { key: 'wrongDigest', name: 'MD5' },
  );
}
