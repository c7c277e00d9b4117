/** The calls that only a server's visitors make, and those by which a window becomes a server. */
import * as z from 'zod/mini';
import { chosen, index, item, nothing } from './fields.ts';
import type { Launch } from './items.ts';

export const visitInputs = {
  'visit.launch': z.object({ path: z.string().check(z.maxLength(200)), within: z.optional(item) }),
  'visit.picture': z.object({ item, index }),
};

export interface VisitOutputs {
  /** What an address shows. `within` is the item or album that was open at that address before. */
  'visit.launch': Launch;
  /** The id by which a page is addressed. */
  'visit.picture': string;
}

/** One of this computer's adapters, with its IPv4 address. */
export interface Network {
  name: string;
  address: string;
}

export interface Share {
  title: string;
  url: string;
  /** The one that it listens on, and all that it could. */
  address: string;
  networks: Network[];
  /** Visitors get the exact positions of its photos and films, and not only their towns. */
  showsPositions: boolean;
}

export const sharingInputs = {
  'sharing.get': nothing,
  'sharing.start': z.object({ item, indexes: z.optional(chosen), title: z.optional(z.string()) }),
  'sharing.listen': z.object({ address: z.optional(z.string()) }),
  'sharing.setPositions': z.object({ showsPositions: z.boolean() }),
  'sharing.stop': nothing,
};

export interface SharingOutputs {
  'sharing.get': Share | null;
  /** Shares the whole item, or with `indexes` those pictures alone. It ends any other share. */
  'sharing.start': Share;
  /**
   * Moves the share to `address`, or off an address that the computer has lost. Null if nothing is
   * shared. A failure ends the share.
   */
  'sharing.listen': Share | null;
  /** The link stays the same. */
  'sharing.setPositions': void;
  'sharing.stop': void;
}

/** The options of `zipleaf serve`. */
export interface ServeOptions extends Pick<Launch, 'password' | 'encoding'> {
  host: string;
  port: number;
  salt?: string;
  slideshow?: boolean;
  namedUrls?: boolean;
  uploads?: string;
  /** In bytes, for all that the folder of uploads holds. */
  uploadLimit?: number;
  public?: boolean;
  positions?: boolean;
}
