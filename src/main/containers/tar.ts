/**
 * Lists a tar (ustar, GNU or pax) by hopping from header to header. The tar libraries stream the
 * whole archive to list it, which for a scanned book is a gigabyte before the first page.
 */
import { addEntry, type Container, type Entry, normaliseName } from './container.ts';
import { nameDecoderFor } from './name-encoding.ts';
import type { OpenArchive } from './open-archive.ts';
import { type Span, within, withSpan } from './span.ts';

export const BLOCK = 512;
const MAX_EXTENDED_HEADER_BYTES = 1 << 20;
const FILE_TYPES = ['0', '', '7'];

interface Header {
  name: string;
  size: number;
  type: string;
  /** For a hard link, the earlier entry that holds its bytes. */
  target: string;
}

/** One character a byte: names are decoded later, all together. */
function text(bytes: Buffer, start = 0, length = bytes.length): string {
  const field = bytes.subarray(start, start + length);
  const end = field.indexOf(0);
  return field.toString('latin1', 0, end === -1 ? length : end);
}

/** Octal, or with the top bit set big-endian binary, as GNU tar writes sizes from 8 GiB. */
function number(block: Buffer, start: number, length: number): number {
  const field = block.subarray(start, start + length);
  if (field[0] === 0x80) return field.subarray(1).reduce((value, byte) => value * 256 + byte, 0);
  return parseInt(text(field).trim() || '0', 8);
}

export function isTarHeader(block: Buffer): boolean {
  if (block.length < BLOCK) return false;
  // The checksum counts its own eight bytes, at 148, as spaces.
  const sum = block
    .subarray(0, BLOCK)
    .reduce((total, byte, at) => total + (at >= 148 && at < 156 ? 0x20 : byte), 0);
  return sum === number(block, 148, 8) && number(block, 124, 12) >= 0;
}

/**
 * Follows a tar as it streams by. Returns the length that its headers so far declare, which is 0
 * for what is no tar. The stream may start again, and a header may lie across chunks.
 */
export function tarLengthTracker(): (chunk: Buffer, position: number) => number {
  let [next, wanted, isOver] = [0, BLOCK, false];
  let held = Buffer.alloc(0);
  let paxSize: number | undefined;
  return (chunk, position) => {
    while (!isOver) {
      const from = next + held.length - position;
      held = Buffer.concat([held, chunk.subarray(from, from + wanted - held.length)]);
      if (held.length < wanted) return next + wanted;
      if ((isOver = !isTarHeader(held))) break;
      const { type, size } = parseHeader(held);
      // A size that does not fit in a header is in a pax record before it.
      const paxBytes = type === 'x' ? Math.min(size, MAX_EXTENDED_HEADER_BYTES) : 0;
      if ((wanted = BLOCK + paxBytes) > held.length) continue;
      next += BLOCK + Math.ceil((type in EXTENSIONS ? size : (paxSize ?? size)) / BLOCK) * BLOCK;
      paxSize = type in EXTENSIONS ? (parsePax(held.subarray(BLOCK)).size ?? paxSize) : undefined;
      [held, wanted] = [Buffer.alloc(0), BLOCK];
    }
    return next;
  };
}

function parseHeader(block: Buffer): Header {
  const prefix = text(block, 257, 6) === 'ustar' ? text(block, 345, 155) : '';
  return {
    name: (prefix && `${prefix}/`) + text(block, 0, 100),
    size: number(block, 124, 12),
    type: text(block, 156, 1),
    target: text(block, 157, 100),
  };
}

/** Pax records are `LENGTH key=value\n`, where LENGTH counts the whole record's bytes. */
function parsePax(body: Buffer): Partial<Header> {
  const overrides: Partial<Header> = {};
  for (let at = 0, length; (length = parseInt(text(body, at, 20), 10)) > 0; at += length) {
    const [, key, value = ''] = /^\d+ (\w+)=(.*)\n$/s.exec(text(body, at, length)) ?? [];
    if (key === 'path') overrides.name = value;
    if (key === 'linkpath') overrides.target = value;
    if (key === 'size' && /^\d+$/.test(value)) overrides.size = Number(value);
  }
  return overrides;
}

/** The headers that describe the next entry rather than hold one. */
const EXTENSIONS: Partial<Record<string, (body: Buffer) => Partial<Header>>> = {
  x: parsePax,
  L: (body) => ({ name: text(body) }),
  K: (body) => ({ target: text(body) }),
};

function listRawNames(archive: Span, { file, stamp }: Entry): Promise<Container> {
  return withSpan(archive, async (readAt) => {
    const entries: Entry[] = [];
    const byName = new Map<string, Entry>();
    let overrides: Partial<Header> = {};
    const cutShort: Container = { entries, warnings: [{ key: 'tarCutShort' }], isTruncated: true };

    for (let at = 0; ;) {
      const block = await readAt(at, BLOCK);
      // Only the two empty blocks at its end tell a whole tar from one that is cut between entries.
      if (block.length < BLOCK) return cutShort;
      if (block.every((byte) => byte === 0))
        return at + 2 * BLOCK > archive.size ? cutShort : { entries, warnings: [] };
      if (!isTarHeader(block)) return { entries, warnings: [{ key: 'tarDamaged', number: at }] };

      const own = parseHeader(block);
      const extension = EXTENSIONS[own.type];
      const header = extension ? own : { ...own, ...overrides };
      const body = at + BLOCK;
      at = body + Math.ceil(header.size / BLOCK) * BLOCK;
      if (body + header.size > archive.size) return cutShort;

      if (extension) {
        const length = Math.min(header.size, MAX_EXTENDED_HEADER_BYTES);
        overrides = { ...overrides, ...extension(await readAt(body, length)) };
        continue;
      }
      overrides = {};

      const { name } = header;
      const linked = header.type === '1' && byName.get(header.target);
      if (linked) addEntry(entries, { ...linked, name });
      if (FILE_TYPES.includes(header.type) && !name.endsWith('/')) {
        const span = within(archive, body, header.size);
        const location = { format: 'plain', span } as const;
        const entry = { name, size: span.size, file, stamp: `${stamp}@${body}`, location };
        addEntry(entries, entry);
        byName.set(name, entry);
      }
    }
  });
}

export async function listTar(archive: OpenArchive): Promise<Container> {
  const { entries, warnings, isTruncated } = await listRawNames(archive.span, archive.entry);
  const raw = ({ name }: Entry): Buffer => Buffer.from(name, 'latin1');
  const { encoding, decode } = await nameDecoderFor(entries.map(raw), archive.encoding);
  for (const entry of entries) entry.name = normaliseName(decode(raw(entry)));
  return { entries, warnings, encoding, isTruncated };
}
