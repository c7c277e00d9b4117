/** Runs a job of 7-Zip's. That takes a process of its own, as it blocks for as long as it runs. */
import { closeSync, openSync, readFileSync, writeSync } from 'node:fs';
import { passwordError, ZipleafError } from '../../../shared/errors.ts';
import { baseName } from '../../../shared/files/names.ts';
import { checkUnpackedSize } from '../container.ts';
import { diskError } from '../disk-error.ts';
import { crypt, readSpanSync, type Span } from '../span.ts';
import { BLOCK as TAR_BLOCK, tarLengthTracker } from '../tar.ts';
import { limitFile } from '../unpacking.ts';
import { gunzip } from './gunzip.ts';
import { hasEncryptedNames } from './header.ts';
import type { Listing, Source, Unpacked, UnpackJob } from './jobs.ts';
import { asUtf8, faultsIn, type ListedFile, parseListing } from './listing.ts';
import { inputFiles, type Run, runSevenZip } from './run.ts';

/** How long to wait for a file that cannot be read, as when a network drive reconnects. */
const READ_TIMEOUT_MS = 5000;
const READ_RETRY_MS = 100;
const PAUSE_MS = 15;

/** A name that 7-Zip is sure to list as it is stored. It lists a line break as `_`. */
const PLAIN_NAME = /^[a-z\d-]+(?:[ ./][a-z\d-]+)*$/i;
const MAX_NAMES_TRIED = 1000;

function sleep(ms: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
}

/** Once it has given up, it fails at once, as 7-Zip goes on to try each of the other files. */
function retryingReader(onRead?: () => void): (span: Span) => Buffer {
  let deadline: number | undefined;
  return (span) => {
    onRead?.();
    for (;;) {
      try {
        const bytes = readSpanSync(span);
        deadline = undefined;
        return bytes;
      } catch (error) {
        if (Date.now() >= (deadline ??= Date.now() + READ_TIMEOUT_MS)) throw error;
        sleep(READ_RETRY_MS);
      }
    }
  };
}

function runOn({ parts, password }: Source, onRead?: () => void): Run {
  return { files: inputFiles(parts, retryingReader(onRead)), password };
}

async function canSelectByName(source: Source, files: readonly ListedFile[]): Promise<boolean> {
  const all = new Set(files.map(({ name }) => name));
  if (all.size < files.length) return false;
  const names = [...all].filter((name) => !PLAIN_NAME.test(name)).slice(0, MAX_NAMES_TRIED);
  if (names.length === 0) return true;
  const { lines } = await runSevenZip(['l', '-slt'], { ...runOn(source), names });
  const found = parseListing(lines);
  return found.length === names.length && found.every(({ name }, at) => name === names[at]);
}

export async function list(source: Source): Promise<Listing> {
  const { lines, errors } = await runSevenZip(['l', '-slt'], runOn(source));
  if (errors.includes('Wrong password')) throw passwordError(source.password);
  const files = parseListing(lines);
  const faults = faultsIn(`${asUtf8(lines.slice(0, 40).join('\n'))}\n${errors}`);
  if (files.length === 0 && errors.trim()) {
    // A short list of names is not compressed, and 7-Zip then aborts on a wrong password.
    if (runOn(source).files.slice(0, 1).some(hasEncryptedNames))
      throw passwordError(source.password);
    throw new ZipleafError('damaged', faults.warnings[0] ?? { key: 'archiveDamaged' });
  }

  // With its names in the clear, an archive takes any password until something is unpacked.
  const locked = files.find(({ isEncrypted }) => isEncrypted);
  if (locked) {
    const tried =
      source.password && (await runSevenZip(['t'], { ...runOn(source), names: [locked.name] }));
    if (!tried || tried.errors.includes('Wrong password')) throw passwordError(source.password);
  }
  const isEncrypted = Boolean(locked);
  return { files, ...faults, isEncrypted, canSelectByName: await canSelectByName(source, files) };
}

/** Pauses at the limit that the engine sets. `onProgress` is called often, as a sign of life. */
export async function unpack(job: UnpackJob, onProgress: () => void): Promise<Unpacked> {
  const { target, files } = job;
  const output = openSync(target.path, 'r+');
  let [next, position, end] = [0, 0, files ? 0 : Infinity];
  let limit = 0;
  let failure: ZipleafError | undefined;
  let errors = '';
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
        throw new ZipleafError('unsupported', { key: 'notTar' });
      }
      checkUnpackedSize(Math.max(declared, position + bytes.length));
      while (position >= limit) {
        limit = Number(readFileSync(limitFile(target.path), 'latin1'));
        if (position >= limit) sleep(PAUSE_MS);
        onProgress();
      }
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
    const run = { ...runOn(job, onProgress), onFile, onBytes };
    const [input] = run.files;
    if (files || !input || !(await gunzip(input, onBytes))) {
      position = 0;
      const names = job.isAll ? undefined : files?.map(({ name }) => name);
      ({ errors } = await runSevenZip(['e', '-aoa'], { ...run, names }));
    }
  } finally {
    closeSync(output);
  }
  if (failure) throw failure;
  if (!files && position > 0 && position < TAR_BLOCK)
    throw new ZipleafError('unsupported', { key: 'notTar' });
  return { isTruncated: errors.includes('Unexpected end of') };
}
