/** Turns the names in an item, which may be anything, into names of files in one folder. */
import type { PlannedFile } from '../contract/export.ts';
import { baseName, withoutExtension } from './names.ts';

/** File systems allow 255; the rest is room for a number and a browser's temporary suffix. */
const MAX_NAME_BYTES = 220;
const FORBIDDEN = /[<>:"/\\|?*\p{Cc}\p{Cs}\p{Bidi_Control}]/gu;
/** Devices on Windows, whatever the extension. */
const RESERVED = /^(?:con|prn|aux|nul|conin\$|conout\$|(?:com|lpt)[\d¹²³]) *(?:\.|$)/i;

function splitName(name: string): [stem: string, extension: string] {
  const extension = /(?<=.)\.\w{1,8}$/.exec(name)?.[0] ?? '';
  return [name.slice(0, name.length - extension.length), extension];
}

/** A name that is one visible, ordinary file on Linux, macOS and Windows alike. */
export function portableName(name: string): string {
  const [whole, extension] = splitName(name.replace(FORBIDDEN, '_'));
  const room = new Uint8Array(MAX_NAME_BYTES - extension.length);
  const stem = whole.slice(0, new TextEncoder().encodeInto(whole, room).read);
  const visible = `${stem || '_'}${extension}`.replace(/^[. ]|[. ]$/g, '_');
  return RESERVED.test(visible) ? `_${visible}` : visible;
}

/** The name itself, then `name (2)`, `name (3)` and so on. */
export function* alternatives(name: string): Generator<string, never> {
  const [stem, extension] = splitName(name);
  yield name;
  for (let number = 2; ; number++) yield `${stem} (${number})${extension}`;
}

export function sidecarName(picture: string): string {
  return `${picture}.xmp`;
}

/** Many file systems ignore case, and how an accent is composed. */
export function folded(name: string): string {
  return name.normalize('NFC').toLowerCase();
}

function withFolders(name: string): string {
  const parts = name.split('/').filter((part) => !/^\.*$/.test(part));
  return parts.join(' - ');
}

/** Where names repeat from folder to folder, as chapters' do, all take their folders' in front. */
export function planFiles(names: readonly string[]): PlannedFile[] {
  const countDistinct = (spell: (name: string) => string): number =>
    new Set(names.map((name) => folded(spell(name)))).size;
  const spell = countDistinct(withFolders) > countDistinct(baseName) ? withFolders : baseName;
  const taken = new Set<string>();
  // Each name goes on from its last number, so that many equal names are not quadratic.
  const sequences = new Map<string, Generator<string, never>>();
  return names.map((whole) => {
    const wanted = portableName(spell(whole));
    const sequence = sequences.get(wanted) ?? alternatives(wanted);
    sequences.set(wanted, sequence);
    let name = sequence.next().value;
    while (taken.has(folded(name))) name = sequence.next().value;
    taken.add(folded(name));
    return { ownName: baseName(whole), name };
  });
}

/** Neighbours with one stem, such as a Live Photo's two files, share a number and so stay a pair. */
export function numbered(names: readonly string[]): string[] {
  const digits = Math.max(2, String(names.length).length);
  let number = 0;
  return names.map((name, at) => {
    const before = names[at - 1] ?? '';
    if (name === before || withoutExtension(name) !== withoutExtension(before)) number++;
    return `${String(number).padStart(digits, '0')} ${baseName(name)}`;
  });
}
