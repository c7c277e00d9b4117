import type { ReadAt } from '../../containers/span.ts';
import type { Blank } from './blanks.ts';

/** Of one piece of metadata, also once it is unpacked. */
export const MAX_HELD_BYTES = 128 * 2 ** 20;

/** One file that is being searched for positions. */
export interface Search {
  size: number;
  read: ReadAt;
  blank: (blank: Blank) => void;
  /** Searches something that the file holds, once it has been unpacked. */
  inner: (bytes: Buffer) => Promise<Blank[] | null>;
}

export type Extent = [start: number, end: number];

/** The file may hold a position that cannot be blanked. */
export class Uncertain extends Error {}

export function giveUp(): never {
  throw new Uncertain();
}

/** What cannot be unpacked may hold anything. */
export async function mayHoldPosition(search: Search, unpack: () => Buffer): Promise<boolean> {
  const bytes = await Promise.try(unpack).catch(() => undefined);
  return !bytes || (await search.inner(bytes))?.length !== 0;
}
