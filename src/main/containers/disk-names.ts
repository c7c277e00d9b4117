/** Paths whose names on disk may not be UTF-8, held as strings. */
import { isUtf8 } from 'node:buffer';
import { type Dirent, readdirSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { basename, dirname, join, resolve, sep } from 'node:path';

/** Private-use characters, as SQLite and URLs would turn lone surrogates into U+FFFD. */
const ESCAPE_BASE = 0x10fe00;
const ESCAPED_BYTE = /([\u{10fe80}-\u{10feff}])/u;

export function hasEscapedBytes(path: string): boolean {
  return ESCAPED_BYTE.test(path);
}

/** A name on disk need not be UTF-8. If it is not, each byte outside ASCII is escaped. */
function nameOnDisk(bytes: Buffer): string {
  if (isUtf8(bytes) && !hasEscapedBytes(String(bytes))) return String(bytes);
  return String.fromCodePoint(
    ...[...bytes].map((byte) => (byte < 0x80 ? byte : ESCAPE_BASE + byte)),
  );
}

/** What to give the file system for a path that may hold such names. */
export function diskPath(path: string): string | Buffer {
  if (!hasEscapedBytes(path)) return path;
  const parts = path.split(ESCAPED_BYTE);
  return Buffer.concat(
    parts.map((part, at) =>
      at % 2 ? Buffer.of((part.codePointAt(0) ?? 0) - ESCAPE_BASE) : Buffer.from(part),
    ),
  );
}

/**
 * Makes a path absolute. In an argument, Node has replaced the bytes that are not UTF-8 with U+FFFD,
 * so such a name stands for the one file in its folder that reads the same.
 */
export function resolveGiven(given: string): string {
  const path = resolve(given);
  if (!path.includes('\ufffd') || dirname(path) === path) return path;
  const [folder, name] = [resolveGiven(dirname(path)), basename(path)];
  try {
    const names = readdirSync(diskPath(folder), { encoding: 'buffer' });
    const [only, another] = names.filter((bytes) => String(bytes) === name);
    return join(folder, only && !another ? nameOnDisk(only) : name);
  } catch {
    // Opening the path reports the cause.
    return join(folder, name);
  }
}

/** Whether `path` is `folder`, or lies below it. A drive's root already ends with a separator. */
export function isWithin(path: string, folder: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
}

export async function namesIn(folder: string): Promise<string[]> {
  return (await readdir(diskPath(folder), { encoding: 'buffer' })).map(nameOnDisk);
}

/** Like `namesIn`, with the type of each. */
export async function childrenOf(
  folder: string,
): Promise<{ name: string; type: Dirent<Buffer> }[]> {
  const children = await readdir(diskPath(folder), { encoding: 'buffer', withFileTypes: true });
  return children.map((type) => ({ name: nameOnDisk(type.name), type }));
}
