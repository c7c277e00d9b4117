/** Reads what 7-Zip prints for `l -slt`. Lines hold one character a byte, as names may be in any code page. */
import type { Cause } from '../../../shared/causes.ts';
import { checkEntryCount } from '../container.ts';

export interface ListedFile {
  /** One character a byte. */
  name: string;
  size: number;
  checksum: string;
  isEncrypted: boolean;
  /** A file can only be reached by unpacking those before it in its block. */
  block: number;
}

const FILES_BEGIN = '----------';

/** Each file is a run of `Key = value` lines that starts with its Path. */
function parseRecords(lines: readonly string[]): Partial<Record<string, string>>[] {
  const records: Partial<Record<string, string>>[] = [];
  for (const line of lines) {
    const [, key, value] = /^([A-Z][\w ]*?) = (.*)$/s.exec(line) ?? [];
    if (key === 'Path') checkEntryCount(records.push({}));
    const record = records.at(-1);
    if (key && record) record[key] ??= value;
  }
  return records;
}

export function parseListing(lines: readonly string[]): ListedFile[] {
  const start = lines.indexOf(FILES_BEGIN) + 1 || lines.length;
  // A 7z numbers its blocks. A RAR says of each file whether it continues the one before.
  let rarBlock = 0;
  return parseRecords(lines.slice(start))
    .filter(({ Folder, Attributes = '' }) => Folder !== '+' && !Attributes.startsWith('D'))
    .map(({ Path = '', Size = '', CRC = '', Encrypted, Block, Solid }) => {
      const size = /^\d+$/.test(Size) ? Number(Size) : 0;
      if (Solid === '-' && size > 0) rarBlock++;
      const block = Block ? Number(Block) : rarBlock;
      return { name: Path, size, checksum: CRC, isEncrypted: Encrypted === '+', block };
    });
}

export function asUtf8(bytes: string): string {
  return Buffer.from(bytes, 'latin1').toString();
}

/** 7-Zip has no codes for these, so they are read from what it prints. */
export function faultsIn(output: string): { warnings: Cause[]; isTruncated?: boolean } {
  const missing = /Missing volume : (.*)/.exec(output)?.[1];
  if (missing) return { warnings: [{ key: 'partMissing', name: missing }] };
  if (output.includes('Unexpected end of archive'))
    return { warnings: [{ key: 'archiveCutShort' }], isTruncated: true };
  // A type in brackets is only what the name or a stub suggested, before the right one was found.
  const isDamaged = /Headers Error|Cannot open the file as (?!\[)/.test(output);
  return { warnings: isDamaged ? [{ key: 'archiveDamaged' }] : [] };
}
