/** What the engine can ask of a 7-Zip process. */
import type { Cause } from '../../../shared/causes.ts';
import type { NamedSpan } from '../container.ts';
import type { FileSpan } from '../span.ts';
import type { ListedFile } from './listing.ts';

export interface Listing {
  files: ListedFile[];
  /** Whether each name finds its own file and no other. */
  canSelectByName: boolean;
  warnings: Cause[];
  isTruncated?: boolean;
  isEncrypted: boolean;
}

export interface Source {
  parts: NamedSpan[];
  password?: string;
}

export interface UnpackJob extends Source {
  name: 'unpack';
  /** They are written end to end, in stored order. Without them, it is one compressed tar. */
  files?: ListedFile[];
  /** They are all of the archive's files. */
  isAll?: boolean;
  target: FileSpan;
}

export interface Unpacked {
  isTruncated: boolean;
}

export type SevenZipJob = ({ name: 'list' } & Source) | UnpackJob;

export interface SevenZipOptions {
  signal?: AbortSignal;
  /** The user is not waiting for it. */
  canWait?: boolean;
}
