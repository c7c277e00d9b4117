/** What 7-Zip is asked to do in a process of its own, as it blocks for as long as it runs. */
import { closeSync, openSync, writeSync } from 'node:fs';
import { passwordError, ZipleafError } from '../../../shared/errors.ts';
import { baseName } from '../../../shared/files/names.ts';
import { checkUnpackedSize, type NamedSpan } from '../container.ts';
import { diskError } from '../disk.ts';
import { crypt, type FileSpan, readSpanSync, type Span, within } from '../span.ts';
import { tarLengthTracker } from '../tar.ts';
import { hasEncryptedNames } from './header.ts';
import { asUtf8, faultsIn, type ListedFile, type ParsedListing, parseListing } from './listing.ts';
import { type Run, runSevenZip } from './run.ts';

/** How long to wait for a file that cannot be read, as when a network drive reconnects. */
const READ_TIMEOUT_MS = 5000;
const READ_RETRY_MS = 100;

export interface Listing extends ParsedListing {
  warnings: string[];
  isTruncated?: boolean;
  isEncrypted: boolean;
}

interface Source {
  parts: NamedSpan[];
  password?: string;
}

/** Each list is in stored order. */
interface Unpacked {
  first: ListedFile[];
  rest: ListedFile[];
}

export type SevenZipJob =
  | ({ name: 'list' } & Source)
  /** Writes the files end to end. Without `files`, it is one compressed tar. */
  | ({ name: 'unpack'; files?: Unpacked; target: FileSpan } & Source);

/** Once it has given up, it fails at once, as 7-Zip goes on to try each of the other files. */
function retryingReader(): (span: Span) => Buffer {
  let deadline: number | undefined;
  return (span) => {
    for (;;) {
      try {
        const bytes = readSpanSync(span);
        deadline = undefined;
        return bytes;
      } catch (error) {
        if (Date.now() >= (deadline ??= Date.now() + READ_TIMEOUT_MS)) throw error;
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, READ_RETRY_MS);
      }
    }
  };
}

function runOn({ parts, password }: Source): Run {
  const read = retryingReader();
  const files = parts.map(({ name, span }) => ({
    name: baseName(name),
    size: span.size,
    read: (position: number, length: number) => read(within(span, position, length)),
  }));
  return { files, password };
}

export async function list(source: Source): Promise<Listing> {
  const { lines, errors } = await runSevenZip(['l', '-slt'], runOn(source));
  if (errors.includes('Wrong password')) throw passwordError(source.password);
  const { files, isSolid } = parseListing(lines);
  const faults = faultsIn(`${asUtf8(lines.slice(0, 40).join('\n'))}\n${errors}`);
  if (files.length === 0 && errors.trim()) {
    // A short list of names is not compressed, and 7-Zip then aborts on a wrong password.
    if (runOn(source).files.slice(0, 1).some(hasEncryptedNames))
      throw passwordError(source.password);
    throw new ZipleafError('damaged', faults.warnings[0] ?? 'the archive is damaged');
  }

  // With its names in the clear, an archive takes any password until something is unpacked.
  const locked = files.find(({ isEncrypted }) => isEncrypted);
  if (locked) {
    const tried =
      source.password && (await runSevenZip(['t', '--', asUtf8(locked.name)], runOn(source)));
    if (!tried || tried.errors.includes('Wrong password')) throw passwordError(source.password);
  }
  return { files, isSolid, ...faults, isEncrypted: Boolean(locked) };
}

/** 7-Zip's arguments for each run that it takes to unpack some files ahead of the rest. */
function passesFor(files: Unpacked | undefined): string[][] {
  const first = files?.first.map(({ name }) => asUtf8(name)) ?? [];
  return [
    ...(first.length > 0 ? [['--', ...first]] : []),
    ...(files?.rest.length === 0 ? [] : [first.map((name) => `-x!${name}`)]),
  ];
}

/** Returns how far it wrote. `onProgress` is called now and then, as a sign of life. */
export async function unpack(
  job: Extract<SevenZipJob, { name: 'unpack' }>,
  onProgress: () => void,
): Promise<number> {
  const { target } = job;
  const files = job.files && [...job.files.first, ...job.files.rest];
  const output = openSync(target.path, 'r+');
  let [next, position, end] = [0, 0, files ? 0 : Infinity];
  let failure: ZipleafError | undefined;
  const declaredLength = files ? () => end : tarLengthTracker();

  // A link, or a file that 7-Zip cannot unpack, is never opened; its place is left empty.
  const onFile = (name: string): void => {
    let wanted = next;
    while (files?.[wanted] && baseName(asUtf8(files[wanted]?.name ?? '')) !== baseName(name))
      wanted++;
    for (const { size } of files?.slice(next, (files[wanted] ? wanted : next) + 1) ?? []) {
      [position, end, next] = [end, end + size, next + 1];
    }
  };
  const onBytes = (bytes: Uint8Array): boolean => {
    try {
      const declared = declaredLength(
        Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length),
        position,
      );
      if (!files && declared === 0) {
        throw new ZipleafError('unsupported', 'it is compressed, but what it holds is not a tar');
      }
      checkUnpackedSize(Math.max(declared, position + bytes.length));
      const kept = bytes.subarray(0, end - position);
      const stored = crypt(target.key, position, kept);
      // A disk that fills takes what fits, and only the next write fails.
      for (let done = 0; done < stored.length;)
        done += writeSync(output, stored, done, stored.length - done, position + done);
      position += stored.length;
      onProgress();
      return kept.length === bytes.length;
    } catch (error) {
      failure = diskError(error);
      return false;
    }
  };
  try {
    for (const pass of passesFor(job.files))
      await runSevenZip(['e', '-aoa', ...pass], { ...runOn(job), onFile, onBytes });
  } finally {
    closeSync(output);
  }
  if (failure) throw failure;
  return position;
}
