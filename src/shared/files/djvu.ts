import { extensionOf } from './names.ts';

export const DJVU_SIGNATURE_BYTES = 32;
/** In the first byte of a document's list of pages. */
const BUNDLED = { at: 24, flag: 0x80 };

/** A DjVu holds one page, or all its pages, or only their list, with their files beside it. */
export function sniffDjvu(head: Uint8Array): 'page' | 'bundled' | 'index' | null {
  const start = String.fromCharCode(...head.subarray(0, 16));
  const [, type] = /^AT&TFORM.{4}DJV([UM])$/s.exec(start) ?? [];
  if (type !== 'M') return type ? 'page' : null;
  return (head[BUNDLED.at] ?? BUNDLED.flag) & BUNDLED.flag ? 'bundled' : 'index';
}

export function isDjvuName(name: string): boolean {
  return /^djvu?$/.test(extensionOf(name));
}
