/** What 7-Zip is asked to do in a process of its own, as it blocks for as long as it runs. */
import { closeSync, openSync, writeSync } from 'node:fs';
import { passwordError, ZipleafError } from '../../../shared/errors.ts';
import { baseName } from '../../../shared/names.ts';
import { checkEntryCount, checkUnpackedSize, type NamedSpan } from '../container.ts';
import { diskError } from '../disk.ts';
import { crypt, type FileSpan, readSpanSync, within } from '../span.ts';
import { tarLengthTracker } from '../tar.ts';
import { type Run, runSevenZip } from './run.ts';

export interface ListedFile {
  name: string;
  size: number;
  checksum: string;
}

export interface Listing {
  files: ListedFile[];
  warnings: string[];
  isSecret: boolean;
}

interface Source {
  parts: NamedSpan[];
  password?: string;
}

export type SevenZipJob =
  | ({ name: 'list' } & Source)
  /** Writes the files end to end, in one pass. Without `files`, it is one compressed tar. */
  | ({ name: 'unpack'; files?: ListedFile[]; target: FileSpan } & Source);

function runOn({ parts, password }: Source): Run {
  const files = parts.map(({ name, span }) => ({
    name: baseName(name),
    size: span.size,
    read: (position: number, length: number) => readSpanSync(within(span, position, length)),
  }));
  return { files, password };
}

/** The technical listing is `Key = value` lines, each file's starting with its Path. */
function parseRecords(lines: string[]): Partial<Record<string, string>>[] {
  const records: Partial<Record<string, string>>[] = [];
  for (const line of lines.slice(lines.indexOf('----------') + 1 || lines.length)) {
    const [, key, value] = /^([A-Z][\w ]*?) = (.*)$/s.exec(line) ?? [];
    if (key === 'Path') checkEntryCount(records.push({}));
    const record = records.at(-1);
    if (key && record) record[key] ??= value;
  }
  return records;
}

function faultsIn(output: string): string[] {
  const missing = /Missing volume : (.*)/.exec(output)?.[1];
  if (missing) return [`its part ${missing} is missing`];
  if (output.includes('Unexpected end of archive')) return ['the archive is cut short'];
  return /Headers Error|Cannot open the file as/.test(output) ? ['the archive is damaged'] : [];
}

export async function list(source: Source): Promise<Listing> {
  const { lines, errors } = await runSevenZip(['l', '-slt'], runOn(source));
  if (errors.includes('Wrong password')) throw passwordError(source.password);
  const records = parseRecords(lines).filter(
    ({ Folder, Attributes = '' }) => Folder !== '+' && !Attributes.startsWith('D'),
  );
  const warnings = faultsIn(`${lines.slice(0, 40).join('\n')}\n${errors}`);
  if (records.length === 0 && errors.trim())
    throw new ZipleafError('damaged', warnings[0] ?? 'the archive cannot be read');

  // With its names in the clear, an archive takes any password until something is unpacked.
  const locked = records.find(({ Encrypted }) => Encrypted === '+');
  if (locked) {
    const tried =
      source.password && (await runSevenZip(['t', '--', locked.Path ?? ''], runOn(source)));
    if (!tried || tried.errors.includes('Wrong password')) throw passwordError(source.password);
  }
  const files = records.map(({ Path = '', Size, CRC = '' }) => ({
    name: Path,
    size: Number(Size) || 0,
    checksum: CRC,
  }));
  return { files, warnings, isSecret: Boolean(locked) };
}

/** Returns how far it wrote. `onProgress` is called now and then, as a sign of life. */
export async function unpack(
  job: Extract<SevenZipJob, { name: 'unpack' }>,
  onProgress: () => void,
): Promise<number> {
  const { files, target } = job;
  const output = openSync(target.path, 'r+');
  let [next, position, end] = [0, 0, files ? 0 : Infinity];
  let failure: ZipleafError | undefined;
  const declaredLength = files ? () => end : tarLengthTracker();

  // A link, or a file that 7-Zip cannot unpack, is never opened; its place is left empty.
  const onFile = (name: string): void => {
    let wanted = next;
    while (files?.[wanted] && baseName(files[wanted]?.name ?? '') !== baseName(name)) wanted++;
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
      position += writeSync(output, crypt(target.key, position, kept), 0, kept.length, position);
      onProgress();
      return kept.length === bytes.length;
    } catch (error) {
      failure = diskError(error);
      return false;
    }
  };
  try {
    await runSevenZip(['e', '-aoa'], { ...runOn(job), onFile, onBytes });
  } finally {
    closeSync(output);
  }
  if (failure) throw failure;
  return position;
}
